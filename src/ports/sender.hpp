// Sends frames on a port as they fall due, and accounts for every one.
#pragma once

#include <array>
#include <functional>

#include "ports/pacing.hpp"
#include "ports/port.hpp"

namespace wiresum::ports {

enum class NotSent : uint8_t { not_ethernet, snapped, too_short, too_long, refused, link_down };
inline constexpr size_t not_sent_count = static_cast<size_t>(NotSent::link_down) + 1;

struct SendReport {
  uint64_t frames = 0;
  uint64_t bytes = 0;
  double seconds = 0;  // from the start until the last frame was taken
  uint64_t last_size = 0;
  std::array<uint64_t, not_sent_count> not_sent{};
  size_t longest_not_sent = 0;

  uint64_t all_not_sent() const noexcept;
  // N frames have N - 1 gaps, so the last is left out. 0 for fewer than two.
  double frames_per_second() const noexcept;
  double bits_per_second() const noexcept;
};

// Throws std::runtime_error if the port fails; the report then holds what happened until then.
class Sender {
 public:
  // With a `duration` in seconds, nothing is sent after it. The clock starts at the first frame.
  Sender(Port& port, const Pace& pace, double duration = 0, StopTest is_stopped = {});

  // Waits until the frame is due, and copies it. False, and not counted, if the run is over first.
  bool send(Bytes frame, double capture_ns = 0);
  void skip(NotSent reason) noexcept { ++report_.not_sent[static_cast<size_t>(reason)]; }
  // Before anything that may take long.
  void flush();
  void finish();

  bool is_stopped() const { return says_stop(is_stopped_); }
  const SendReport& report() const noexcept { return report_; }
  std::function<void()> on_tick;  // ten times a second

 private:
  bool wait_until(uint64_t due);
  void read_clock();
  void require_link();

  Port& port_;
  Pace pace_;
  StopTest is_stopped_;
  uint64_t duration_ns_;
  uint64_t start_ns_ = 0;
  uint64_t elapsed_ns_ = 0;  // when the clock was last read
  uint64_t next_tick_ns_ = 0;
  Position position_;
  std::vector<uint8_t> bytes_;
  std::vector<wiresum_frame> waiting_;
  unsigned refused_in_a_row_ = 0;
  SendReport report_;
};

}  // namespace wiresum::ports
