// Times a lane of `live` on a DPDK ring port, and holds its findings against the workload.
#pragma once

#include "jobs/lane_log.hpp"
#include "ports/ring_port.hpp"
#include "ports/workload.hpp"

namespace wiresum::jobs {

// A lane as `live` runs it, with its health figures and its log of failures.
class CheckedLane {
 public:
  CheckedLane(ports::Queue& queue, const ports::Workload& workload, bool fcs_only);

  // As ports::time_one_pass(). Throws std::runtime_error if the findings are not the workload's.
  uint64_t pass(ports::Feeder& feeder);
  const Tally& tally() noexcept { return lane_.inspector().tally(); }

 private:
  bool has_right_findings() noexcept;

  const ports::Workload& workload_;
  bool fcs_only_;
  LaneLog log_;
  ports::Lane lane_;
  uint64_t passes_ = 0;
  uint64_t handed_over_ns_ = 0;
};

// Frames a second.
struct Rate {
  double median = 0;  // of the passes
  double low = 0;     // a tenth of them were slower
  double high = 0;    // and a tenth faster

  Rate& operator+=(const Rate& other) noexcept;
};

// Repeats a pass over a workload, which gives its nanoseconds, for about that long.
Rate measure_rate(const std::function<uint64_t()>& pass, double seconds);

}  // namespace wiresum::jobs
