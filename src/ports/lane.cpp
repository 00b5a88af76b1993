#include "ports/lane.hpp"

#include <algorithm>
#include <bit>

#include "ports/clock.hpp"

namespace wiresum::ports {
namespace {

static_assert(burst_size <= 64, "a burst's frames are the bits of one word");

InspectorSettings inspector_options(const LaneOptions& options) noexcept {
  InspectorSettings chosen = options.inspector;
  if (options.forwards) chosen.look_ahead = false;
  return chosen;
}

bool is_selected(const Frame& frame) noexcept { return (frame.flags & Frame::unselected) == 0; }

}  // namespace

Lane::Lane(Queue& queue, const LaneOptions& options, std::atomic<uint64_t>* allowance)
    : queue_(queue),
      options_(options),
      allowance_(allowance),
      inspector_(inspector_options(options), this) {
  if (!options.filter.empty()) filter_.emplace(options.filter);
}

size_t Lane::step() {
  const std::span<Frame> burst = queue_.receive();
  if (burst.empty()) return 0;
  first_number_ = burst[0].number;
  failed_ = 0;
  if (options_.inspector.keeps_health) stamp(burst);
  if (filter_) filter_->mark(burst);
  const std::span<Frame> frames = allowance_ != nullptr ? allowed(burst) : burst;
  inspector_.inspect(frames);
  if (options_.forwards) {
    forward(frames.size());
  } else {
    queue_.discard();
  }
  return burst.size();
}

// A polled port gives no time. Its frames get that of their burst.
void Lane::stamp(std::span<Frame> burst) noexcept {
  stamps_ |= burst[0].time_ns == 0;
  if (!stamps_) return;
  const uint64_t now = now_ns(CLOCK_REALTIME);
  for (Frame& frame : burst) frame.time_ns = now;
}

std::span<Frame> Lane::allowed(std::span<Frame> frames) noexcept {
  const auto wanted = static_cast<uint64_t>(std::ranges::count_if(frames, is_selected));
  uint64_t left = allowance_->load();
  while (!allowance_->compare_exchange_weak(left, left - std::min(left, wanted))) {
  }
  size_t size = 0;
  while (size < frames.size() && left != 0) left -= is_selected(frames[size++]);
  return frames.first(size);
}

void Lane::forward(size_t count) noexcept {
  const uint64_t sound = ~failed_ & (count == 64 ? UINT64_MAX : (uint64_t{1} << count) - 1);
  const size_t sent = queue_.forward(sound);
  forwarding_.sent += sent;
  forwarding_.blocked += std::popcount(failed_);
  forwarding_.lost += std::popcount(sound) - sent;
}

void Lane::observe(const InspectedFrame& inspected) {
  const uint64_t index = inspected.frame.number - first_number_;
  if (inspected.failed && !inspected.revisited && index < burst_size) {
    failed_ |= uint64_t{1} << index;
  }
  if (options_.observe) options_.observe(queue_, inspected);
}

}  // namespace wiresum::ports
