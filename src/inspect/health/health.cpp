#include "inspect/health/health.hpp"

#include <cmath>

namespace wiresum {

void FailureGaps::fail() noexcept { *this += {.failures = 1}; }

FailureGaps& FailureGaps::operator+=(const FailureGaps& later) noexcept {
  if (later.failures == 0) {
    since_last += later.since_last;
    return *this;
  }
  const uint64_t between = since_last + later.before_first;
  const double gap = failures == 0 ? 0 : static_cast<double>(between);
  if (failures == 0) before_first = between;
  failures += later.failures;
  since_last = later.since_last;
  sum += gap + later.sum;
  sum_of_squares += gap * gap + later.sum_of_squares;
  return *this;
}

// Independent failures leave exponential gaps, whose variance is the square of their mean. The
// ratio strays by 2 over the root of their number, and further upwards (Greenwood's statistic).
std::optional<bool> FailureGaps::come_in_bursts() const noexcept {
  if (failures < 10) return std::nullopt;
  const auto count = static_cast<double>(failures);
  const auto around = static_cast<double>(before_first + since_last);  // the two ends make one more
  const double ratio = count * (sum_of_squares + around * around) / std::pow(sum + around, 2) - 1;
  return ratio > std::max(1.5, 1 + 10 / std::sqrt(count));
}

Health& Health::operator+=(const Health& later) {
  timeline += later.timeline;
  line += later.line;
  gaps += later.gaps;
  senders += later.senders;
  return *this;
}

CountsBy<Warning, warning_count> warnings_of(const Tally& tally, const LineErrors& line) {
  auto warnings = tally.warnings;
  warnings[Warning::one_bit_lane] = line.bit_lane().value_or(BitLane{}).frames;
  return warnings;
}

}  // namespace wiresum
