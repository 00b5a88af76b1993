// One receive queue and its inspector. A burst runs to completion before the next is taken.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "capture/filter.hpp"
#include "inspect/inspector.hpp"
#include "ports/port.hpp"

namespace wiresum::ports {

struct LaneOptions {
  InspectorSettings inspector;
  std::string filter;
  bool forwards = false;
  // Called on the lane's thread, for the frames that an Observer would get.
  std::function<void(const Queue&, const InspectedFrame&)> observe;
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

  Queue& queue() const noexcept { return queue_; }
  StagedInspector& inspector() noexcept { return inspector_; }
  const Forwarding& forwarding() const noexcept { return forwarding_; }

 private:
  void observe(const InspectedFrame& inspected) override;
  void stamp(std::span<Frame> burst) noexcept;
  std::span<Frame> allowed(std::span<Frame> frames) noexcept;
  void forward(size_t count) noexcept;

  Queue& queue_;
  LaneOptions options_;
  std::atomic<uint64_t>* allowance_;
  std::optional<capture::Filter> filter_;
  StagedInspector inspector_;
  bool stamps_ = false;
  uint64_t first_number_ = 0;  // of the burst
  uint64_t failed_ = 0;        // a bit for each of its frames
  Forwarding forwarding_;
};

}  // namespace wiresum::ports
