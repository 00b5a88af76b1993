#include "inspect/tally.hpp"

#include <algorithm>

namespace wiresum {

std::string_view name(Conclusion conclusion) noexcept {
  return word_for(conclusion, std::to_array<std::string_view>(
                                  {"passed", "doubtful", "nothing-verified", "failed"}));
}

Conclusion Tally::conclusion() const noexcept {
  const auto is_verified = [](const auto& by_status) { return by_status[Status::good] != 0; };
  return conclude(bad_frames != 0, std::ranges::any_of(statuses.values, is_verified),
                  warnings != decltype(warnings){});
}

Tally& Tally::operator+=(const Tally& other) noexcept {
  frames += other.frames;
  bytes += other.bytes;
  bad_frames += other.bad_frames;
  statuses += other.statuses;
  causes += other.causes;
  reasons += other.reasons;
  skipped += other.skipped;
  warnings += other.warnings;
  unknown_links += other.unknown_links;
  passed_over += other.passed_over;
  better_labels += other.better_labels;
  return *this;
}

}  // namespace wiresum
