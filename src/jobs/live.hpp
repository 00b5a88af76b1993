// Checks the traffic on a port, until its limit is reached or a stop is asked.
#pragma once

#include "jobs/assessment.hpp"
#include "ports/clock.hpp"
#include "ports/pipeline.hpp"

namespace wiresum::jobs {

// How often the lanes hand over their counts.
inline constexpr uint64_t live_tick_ns = 50 * ports::millisecond;

struct LivePlan {
  ports::PortOptions port;
  std::string forward_port;  // empty for none
  InspectorSettings inspector;
  std::string filter;
  uint64_t count = 0;  // 0 for no limit
  double duration = 0;
};

struct WatchedPort : ports::PortStatus {
  uint64_t link_losses = 0;
  bool was_ever_up = false;
};

struct LiveState {
  ports::Pipeline::Totals totals;
  std::vector<WatchedPort> ports;
  double seconds = 0;
  HealthFigures health;  // as of the start of this second
  bool forwards = false;
  std::optional<uint64_t> frames_before_change;  // of any port's settings

  // Frames that are known to have arrived and were never inspected.
  uint64_t dropped() const noexcept;
  bool loss_is_known() const noexcept;
  std::optional<uint64_t> nic_crc_errors() const noexcept;
};

// Hears of the ports, on the thread that called live(). What it throws ends the job.
class PortListener {
 public:
  virtual ~PortListener() = default;

  virtual void opened(const LiveState& state) = 0;
  virtual void started(const LiveState& state) = 0;
  virtual void link_changed(const WatchedPort& port) = 0;
  virtual void setting_changed(const WatchedPort& port, const std::string& change) = 0;
  // Twenty times a second.
  virtual void counted(const LiveState& state) = 0;
};

struct LiveResult {
  Summary summary;
  LiveState state;
  std::vector<ports::Pipeline::QueueResult> queues;
  bool listener_failed = false;  // in the middle of a frame

  // Brings the summary's counts, and the state's health, up to date.
  void assess();
  // Fills in the summary from the state and the queues, once they are final.
  void summarise();
  // Makes a fault of what `step` throws, so that one output that fails does not stop the others.
  void attempt(const std::function<void()>& step);
  void add_fault(const std::string& message);
  // The link went down, the port failed, or an output could not be written.
  bool is_incomplete() const noexcept;
};

// Throws std::runtime_error if it cannot start.
LiveResult live(ports::Backend& backend, const LivePlan& options, FrameListener& frames,
                PortListener& ports);

}  // namespace wiresum::jobs
