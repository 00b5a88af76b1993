#include "jobs/ring_bench.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "jobs/live.hpp"
#include "ports/clock.hpp"

namespace wiresum::jobs {

using ports::Workload;

CheckedLane::CheckedLane(ports::Queue& queue, const Workload& workload, bool fcs_only)
    : workload_(workload),
      fcs_only_(fcs_only),
      log_(queue.name, false),
      lane_(queue, {.inspector = live_settings({.fcs_only = fcs_only}),
                    .observer_for = [this](const ports::Queue&) { return &log_; }}) {}

uint64_t CheckedLane::pass(ports::Feeder& feeder) {
  const uint64_t now = ports::now_ns();
  const uint64_t time = ports::time_one_pass(feeder, [&] {
    while (lane_.step() != 0) {
    }
    if (now - handed_over_ns_ < live_tick_ns) return;
    handed_over_ns_ = now;
    lane_.hand_over();
  });
  lane_.inspector().flush();
  ++passes_;
  if (has_right_findings()) return time;
  throw std::runtime_error(fmt::format(
      "the pipeline found {} of {} frames bad where {} are damaged: this is a fault in wiresum, or "
      "in this machine",
      tally().bad_frames, tally().frames, passes_ * workload_.damage().frames(fcs_only_)));
}

bool CheckedLane::has_right_findings() noexcept {
  const Workload::Damage& damage = workload_.damage();
  const auto& statuses = tally().statuses;
  const uint64_t frames = passes_ * Workload::frame_count;
  const uint64_t damaged = passes_ * damage.frames(fcs_only_);
  const uint64_t right_fcs = workload_.has_fcs() ? frames - passes_ * damage.wrong_fcs : 0;
  const uint64_t right_payloads =
      statuses[Check::udp][Status::good] + statuses[Check::roce_icrc][Status::good];
  // A frame that has lost just its FCS is a warning, and no failure.
  return tally().frames == frames && statuses[Check::eth_fcs][Status::good] == right_fcs &&
         (damage.changes_sizes ? tally().bad_frames <= damaged : tally().bad_frames == damaged) &&
         (fcs_only_ ||
          std::min(statuses[Check::ipv4][Status::good], right_payloads) >= frames - damaged);
}

Rate& Rate::operator+=(const Rate& other) noexcept {
  median += other.median;
  low += other.low;
  high += other.high;
  return *this;
}

Rate measure_rate(const std::function<uint64_t()>& pass, double seconds) {
  std::vector<uint64_t> times;
  const uint64_t start = ports::now_ns();
  // The first few hundred frames of a link are all dissected, to learn how its frames end.
  pass();
  while (times.empty() || ports::in_seconds(ports::now_ns() - start) < seconds)
    times.push_back(pass());
  std::ranges::sort(times);
  const auto rate_at = [&](size_t tenths) {
    return Workload::frame_count / ports::in_seconds(times[times.size() * tenths / 10]);
  };
  return {rate_at(5), rate_at(9), rate_at(1)};
}

}  // namespace wiresum::jobs
