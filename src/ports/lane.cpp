#include "ports/lane.hpp"

#include <algorithm>
#include <bit>

#include "ports/clock.hpp"

namespace wiresum::ports {
namespace {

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
      inspector_(inspector_options(options), this),
      observer_(options.observer_for ? options.observer_for(queue) : nullptr) {
  if (!options.filter.empty()) filter_.emplace(options.filter);
}

size_t Lane::step() {
  Burst& received = queue_.receive();
  const size_t count = received.count;
  if (count == 0) return 0;
  first_number_ = received.first.number;
  failed_ = 0;
  // A polled port gives no time. Its frames get that of their burst.
  if (options_.inspector.keeps_health && received.described == nullptr)
    received.first.time_ns = now_ns(CLOCK_REALTIME);
  Burst& burst = filter_ ? marked(received) : received;
  if (allowance_ != nullptr) burst.count = allowed(burst);
  inspector_.inspect(burst);
  if (options_.forwards) {
    forward(burst.count);
  } else {
    queue_.discard();
  }
  return count;
}

Health Lane::hand_over() {
  if (observer_ != nullptr) observer_->publish();
  return inspector_.take_health();
}

// The same frames, with those that the filter leaves out marked so.
Burst& Lane::marked(const Burst& burst) {
  const std::span frames(marked_frames_.data(), burst.count);
  for (size_t n = 0; n < burst.count; ++n) frames[n] = burst.frame(n);
  filter_->mark(frames);
  marked_.assign(frames);
  return marked_;
}

// How many of its frames are within the count.
size_t Lane::allowed(const Burst& burst) noexcept {
  const fastpath::FrameSet selected =
      !filter_ ? burst.all()
               : fastpath::where(burst.all(), [&](size_t n) { return is_selected(burst.like(n)); });
  const uint64_t wanted = fastpath::size_of(selected);
  uint64_t left = allowance_->load();
  while (!allowance_->compare_exchange_weak(left, left - std::min(left, wanted))) {
  }
  if (left > wanted) return burst.count;
  size_t size = 0;
  while (left != 0) left -= fastpath::has(selected, size++);
  return size;
}

void Lane::forward(size_t count) noexcept {
  const uint64_t sound = ~failed_ & fastpath::first_frames(count);
  const size_t sent = queue_.forward(sound);
  forwarding_.sent += sent;
  forwarding_.blocked += std::popcount(failed_);
  forwarding_.lost += std::popcount(sound) - sent;
}

void Lane::observe(const InspectedFrame& inspected) {
  if (inspected.failed && !inspected.revisited) note_failure(inspected.frame.number);
  if (observer_ != nullptr) observer_->observe(inspected);
}

bool Lane::only_counts_line_errors() const noexcept {
  return observer_ == nullptr || observer_->only_counts_line_errors();
}

void Lane::count(const LineError& error) {
  note_failure(error.number);
  if (observer_ != nullptr) observer_->count(error);
}

// A frame that was held may be of an earlier burst.
void Lane::note_failure(uint64_t number) noexcept {
  if (number - first_number_ < burst_size) failed_ |= fastpath::just(number - first_number_);
}

}  // namespace wiresum::ports
