// What a NIC has counted, in terms that are the same for every driver.
#pragma once

#include <algorithm>

#include "ports/port.hpp"

namespace wiresum::ports {

// No frame is in two of them.
struct NicCounts {
  uint64_t overflowed = 0;
  bool loss_is_known = false;
  std::optional<uint64_t> crc_errors;
  uint64_t length_errors = 0;
  uint64_t other_errors = 0;  // may be CRC errors, where those have no counter
};

// The errors in a total that the counters of particular kinds do not account for.
constexpr uint64_t unexplained(uint64_t total, uint64_t explained) noexcept {
  return total - std::min(total, explained);
}

// Adds up what a NIC counts during a run.
class NicTally {
 public:
  explicit NicTally(const NicCounts& start = {}) noexcept : latest_(start) {}

  void update(const NicCounts& now, bool admits_bad_frames) noexcept {
    const uint64_t faulty_before = faulty();
    total_.overflowed += rise(std::exchange(latest_.overflowed, now.overflowed), now.overflowed);
    total_.loss_is_known = now.loss_is_known;
    if (now.crc_errors) {
      const uint64_t before = std::exchange(latest_.crc_errors, now.crc_errors).value_or(0);
      total_.crc_errors = total_.crc_errors.value_or(0) + rise(before, *now.crc_errors);
    }
    // These are differences of counters that are not read at one instant, so they can fall a
    // little.
    for (const auto count : {&NicCounts::length_errors, &NicCounts::other_errors}) {
      total_.*count =
          unexplained(total_.*count + now.*count, std::exchange(latest_.*count, now.*count));
    }
    if (!admits_bad_frames) rejected_ = unexplained(rejected_ + faulty(), faulty_before);
  }

  uint64_t length_errors() const noexcept { return total_.length_errors; }

  void add_to(PortStatus& status) const noexcept {
    status.overflowed += total_.overflowed;
    status.rejected += rejected_;
    status.loss_is_known = total_.loss_is_known;
    status.nic_crc_errors = total_.crc_errors;
    status.nic_other_errors = total_.other_errors;
  }

 private:
  // A counter that falls was reset, as some drivers do with the link.
  static uint64_t rise(uint64_t before, uint64_t now) noexcept {
    return now < before ? now : now - before;
  }

  uint64_t faulty() const noexcept {
    return total_.crc_errors.value_or(0) + total_.length_errors + total_.other_errors;
  }

  NicCounts latest_;
  NicCounts total_;
  uint64_t rejected_ = 0;
};

}  // namespace wiresum::ports
