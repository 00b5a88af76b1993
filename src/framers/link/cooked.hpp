// The header that Linux's "any" device puts in place of the link's: LINKTYPE_LINUX_SLL and SLL2.
#pragma once

#include "framers/link/ethernet.hpp"

namespace wiresum::cooked {

// Each function takes a frame that has `size` bytes.
struct Layout {
  size_t size;
  size_t protocol_offset;
  size_t hardware_offset;
  size_t packet_type_offset;  // of its low byte, as is the next
  size_t address_length_offset;
  size_t address_offset;

  // An EtherType, or one of a few small numbers.
  uint16_t protocol(Unit frame) const noexcept { return frame.u16(protocol_offset); }
  bool is_loopback(Unit frame) const noexcept { return frame.u16(hardware_offset) == 772; }
  bool is_netlink(Unit frame) const noexcept { return frame.u16(hardware_offset) == 824; }
  // To this host, to all, to a group or to another host.
  bool is_inbound(Unit frame) const noexcept { return frame[packet_type_offset] <= 3; }
  // Empty unless it is a MAC address.
  Bytes source(Unit frame) const noexcept {
    const bool is_mac = frame[address_length_offset] == ethernet::address_size;
    return frame.bytes().subspan(address_offset, is_mac ? ethernet::address_size : 0);
  }
};

inline constexpr Layout version_1{16, 14, 2, 1, 5, 6};
inline constexpr Layout version_2{20, 0, 8, 10, 11, 12};

}  // namespace wiresum::cooked
