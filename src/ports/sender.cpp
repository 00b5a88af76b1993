#include "ports/sender.hpp"

#include <fmt/format.h>

#include <numeric>
#include <stdexcept>

#include "framers/link/ethernet.hpp"

namespace wiresum::ports {
namespace {

constexpr uint64_t tick_ns = 100 * millisecond;
// A sleep can overrun by about this much, so the end of each wait is spent reading the clock.
constexpr uint64_t spin_ns = 200'000;
// A port that takes nothing for this long will not take that frame.
constexpr uint64_t patience_ns = 250 * millisecond;
constexpr unsigned most_refused_in_a_row = 8;

}  // namespace

uint64_t SendReport::all_not_sent() const noexcept {
  return std::accumulate(not_sent.begin(), not_sent.end(), uint64_t{0});
}

double SendReport::frames_per_second() const noexcept {
  return frames < 2 || seconds == 0 ? 0 : static_cast<double>(frames - 1) / seconds;
}

double SendReport::bits_per_second() const noexcept {
  return frames < 2 || seconds == 0 ? 0 : 8 * static_cast<double>(bytes - last_size) / seconds;
}

Sender::Sender(Port& port, const Pace& pace, double duration, StopTest is_stopped)
    : port_(port),
      pace_(pace),
      is_stopped_(std::move(is_stopped)),
      duration_ns_(duration == 0 ? UINT64_MAX : static_cast<uint64_t>(duration * 1e9)),
      next_tick_ns_(tick_ns) {
  require_link();
}

// The kernel reports frames as sent while there is no carrier.
void Sender::require_link() {
  if (const PortStatus status = port_.status(); !status.link_up) {
    throw std::runtime_error(link_advice(status.name));
  }
}

void Sender::read_clock() {
  elapsed_ns_ = now_ns() - start_ns_;
  if (elapsed_ns_ < next_tick_ns_) return;
  next_tick_ns_ = elapsed_ns_ + tick_ns;
  require_link();
  if (on_tick) on_tick();
}

bool Sender::wait_until(uint64_t due) {
  if (due > elapsed_ns_) read_clock();
  if (due > elapsed_ns_) flush();
  const uint64_t until = std::min(due, duration_ns_);
  for (; elapsed_ns_ < until && !is_stopped(); read_clock()) {
    const uint64_t left = until - elapsed_ns_;
    if (left > spin_ns) sleep_ns(std::min(left - spin_ns, tick_ns));
  }
  return elapsed_ns_ < duration_ns_ && !is_stopped();
}

bool Sender::send(Bytes frame, double capture_ns) {
  if (start_ns_ == 0) start_ns_ = now_ns();
  if (frame.size() < ethernet::header_size) {
    skip(NotSent::too_short);
    return true;
  }
  if (!fits({frame.data(), frame.size()}, port_.longest_frame())) {
    report_.longest_not_sent = std::max(report_.longest_not_sent, frame.size());
    skip(NotSent::too_long);
    return true;
  }
  position_.capture_ns = capture_ns;
  if (!wait_until(due_ns(pace_, position_))) return false;
  ++position_.frames;
  position_.bytes += frame.size();
  bytes_.insert(bytes_.end(), frame.begin(), frame.end());
  waiting_.push_back({nullptr, frame.size()});
  if (waiting_.size() == burst_size) flush();
  return true;
}

void Sender::flush() {
  const uint8_t* next = bytes_.data();
  for (wiresum_frame& frame : waiting_) frame.data = std::exchange(next, next + frame.size);
  std::span<const wiresum_frame> left = waiting_;
  try {
    for (uint64_t stuck_since = 0; !left.empty();) {
      const size_t taken = port_.send(left);
      for (const wiresum_frame& frame : left.first(taken)) {
        report_.bytes += report_.last_size = frame.size;
      }
      report_.frames += taken;
      left = left.subspan(taken);
      if (taken != 0) {
        report_.seconds = in_seconds(now_ns() - start_ns_);
        stuck_since = refused_in_a_row_ = 0;
      } else if (stuck_since == 0) {
        stuck_since = now_ns();
      } else if (now_ns() - stuck_since > patience_ns) {
        skip(NotSent::refused);
        left = left.subspan(1);
        stuck_since = 0;
        if (++refused_in_a_row_ == most_refused_in_a_row) {
          throw std::runtime_error(
              fmt::format("{} takes no frames: check that the other end is up, is receiving and "
                          "has as large an "
                          "MTU",
                          port_.status().name));
        }
      }
      read_clock();
    }
  } catch (const std::runtime_error&) {
    const NotSent reason = port_.status().link_up ? NotSent::refused : NotSent::link_down;
    report_.not_sent[static_cast<size_t>(reason)] += left.size();
    waiting_.clear();
    throw;
  }
  waiting_.clear();
  bytes_.clear();
}

void Sender::finish() {
  flush();
  const uint64_t lost = std::min(port_.finish_sending(), report_.frames);
  report_.frames -= lost;
  report_.not_sent[static_cast<size_t>(NotSent::refused)] += lost;
  require_link();
}

}  // namespace wiresum::ports
