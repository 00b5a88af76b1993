#include "ports/ring_bench.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <stdexcept>

#include "ports/clock.hpp"

namespace wiresum::ports {

std::vector<std::string> ring_eal_arguments() {
  return {"--no-huge",   "--no-pci",
          "--no-shconf", "--no-telemetry",
          "-m",          "128",
          "--vdev",      "net_ring0",
          "--lcores",    fmt::format("0@{}", std::max(sched_getcpu(), 0))};
}

uint64_t time_one_pass(Feeder& feeder, const std::function<void()>& receive) {
  uint64_t total = 0;
  while (feeder.feed() != 0) {
    const uint64_t start = now_ns();
    receive();
    total += now_ns() - start;
  }
  return total;
}

CheckedLane::CheckedLane(Queue& queue, const Workload& workload, bool fcs_only)
    : lane_(queue, {.inspector = {.fcs_only = fcs_only}}),
      faults_(workload.faults()),
      fcs_only_(fcs_only) {}

uint64_t CheckedLane::pass(Feeder& feeder) {
  const uint64_t time = time_one_pass(feeder, [&] {
    while (lane_.step() != 0) {
    }
    lane_.inspector().flush();
  });
  ++passes_;
  const uint64_t frames = passes_ * Workload::frame_count;
  const uint64_t faults = passes_ * faults_;
  const auto& statuses = tally().statuses;
  const uint64_t bad_frames = fcs_only_ ? faults : 2 * faults;
  const auto& payloads =
      statuses[statuses[Check::udp][Status::absent] != 0 ? Check::roce_icrc : Check::udp];
  const bool sums_are_counted = statuses[Check::ipv4][Status::good] >= frames &&
                                payloads[Status::good] >= frames - faults &&
                                payloads[Status::bad] >= faults;
  if (tally().bad_frames == bad_frames && statuses[Check::eth_fcs][Status::bad] == faults &&
      statuses[Check::eth_fcs][Status::good] == frames - faults &&
      (fcs_only_ || sums_are_counted)) {
    return time;
  }
  throw std::runtime_error(
      fmt::format("the pipeline found {} of {} frames bad where {} of {} are: this is a fault in "
                  "wiresum, or in this machine",
                  tally().bad_frames, tally().frames, bad_frames, frames));
}

RingResult measure_lane(Queue& queue, Feeder& feeder, const Workload& workload, bool fcs_only,
                        double seconds) {
  CheckedLane lane(queue, workload, fcs_only);
  std::vector<uint64_t> times;
  const uint64_t start = now_ns();
  while (times.empty() || in_seconds(now_ns() - start) < seconds)
    times.push_back(lane.pass(feeder));
  const auto median = times.begin() + static_cast<ptrdiff_t>(times.size() / 2);
  std::ranges::nth_element(times, median);
  return {Workload::frame_count / in_seconds(*median), lane.tally().frames,
          lane.tally().bad_frames};
}

}  // namespace wiresum::ports
