// Cisco's Inter-Switch Link, which wraps a whole frame, FCS and all, in another.
#pragma once

#include "framers/link/ethernet.hpp"

namespace wiresum::isl {

inline constexpr size_t header_size = 26;

inline bool wraps_ethernet(Unit frame) noexcept {
  if (!frame.has(header_size)) return false;
  const uint32_t group = frame.u32(0) & ~uint32_t{0x02000000};  // it starts with 01 or 03
  return group == 0x01000c00 && frame.u16(4) >> 4 == 0 && frame.u32(14) >> 8 == 0xaaaa03;
}

inline uint16_t vlan(Unit frame) noexcept { return frame.u16(20) >> 1; }

// Some switches leave the length zero.
inline Unit inner_frame(Unit frame) noexcept {
  const size_t length = frame.u16(ethernet::type_offset);
  return frame.first(length == 0 ? frame.size : ethernet::header_size + length).from(header_size);
}

}  // namespace wiresum::isl
