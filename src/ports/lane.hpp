// One receive queue and its inspector. A burst runs to completion before the next is taken.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "capture/filter.hpp"
#include "inspect/inspector.hpp"
#include "ports/port.hpp"

namespace wiresum::ports {

// Called on a lane's thread.
class LaneObserver : public Observer {
 public:
  // The lane is handing over its counts.
  virtual void publish() {}
};

struct LaneOptions {
  InspectorSettings inspector;
  std::string filter;
  bool forwards = false;
  // Asked once for each lane, as it is made.
  std::function<LaneObserver*(const Queue&)> observer_for;
};

struct Forwarding {
  uint64_t sent = 0;
  uint64_t blocked = 0;  // failed a check
  uint64_t lost = 0;     // sound, but the other port did not take them

  Forwarding& operator+=(const Forwarding& other) noexcept {
    sent += other.sent;
    blocked += other.blocked;
    lost += other.lost;
    return *this;
  }
};

// Serves one thread.
class Lane : private Observer {
 public:
  // Lanes that share `allowance` inspect that many frames between them.
  Lane(Queue& queue, const LaneOptions& options, std::atomic<uint64_t>* allowance = nullptr);

  // Says how many frames came.
  size_t step();
  // Gives the health counts since the last call, and has the observer publish its own.
  Health hand_over();

  Queue& queue() const noexcept { return queue_; }
  StagedInspector& inspector() noexcept { return inspector_; }
  const Forwarding& forwarding() const noexcept { return forwarding_; }

 private:
  void observe(const InspectedFrame& inspected) override;
  bool only_counts_line_errors() const noexcept override;
  void count(const LineError& error) override;
  void note_failure(uint64_t number) noexcept;
  Burst& marked(const Burst& burst);
  size_t allowed(const Burst& burst) noexcept;
  void forward(size_t count) noexcept;

  Queue& queue_;
  LaneOptions options_;
  std::atomic<uint64_t>* allowance_;
  std::optional<capture::Filter> filter_;
  StagedInspector inspector_;
  LaneObserver* observer_;
  std::array<Frame, burst_size> marked_frames_;
  Burst marked_;
  uint64_t first_number_ = 0;  // of the burst
  uint64_t failed_ = 0;        // a bit for each of its frames
  Forwarding forwarding_;
};

}  // namespace wiresum::ports
