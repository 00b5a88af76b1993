// Makes up for what the net_af_packet driver hides or alters.
#pragma once

#include <vector>

#include "ports/port.hpp"

namespace wiresum::ports::dpdk {

class AfPacket {
 public:
  AfPacket(unsigned interface_index, size_t slot_size, size_t ring_frames);

  size_t ring_frames() const noexcept { return ring_frames_; }
  size_t longest_received() const noexcept;
  size_t longest_sent() const noexcept;
  size_t slot_size() const noexcept { return slot_size_; }

  // Frames that found the ring full, if the driver's sockets could be found. One thread at a time.
  std::optional<uint64_t> overflowed() noexcept;
  // Sends what the kernel had no room for when the driver last asked.
  void kick() const noexcept;
  // From any thread. The frames' bytes must be writable.
  void mend(Burst& frames) const noexcept;

 private:
  size_t slot_size_;
  size_t ring_frames_;
  std::vector<int> sockets_;  // the driver's
  uint64_t overflowed_ = 0;
};

}  // namespace wiresum::ports::dpdk
