// RFC 8926, 3.1.
#pragma once

#include "framers/carried.hpp"

namespace wiresum::geneve {

inline constexpr size_t header_size = 8;

// The packet must have its header.
inline Carried carried(Unit packet) noexcept {
  const uint16_t type = packet.u16(2);
  if (packet[0] >> 6 != 0 || packet[7] != 0 || type <= ethertype::longest_length) return {};
  const size_t options_size = 4 * size_t{packet[0] & 0x3fU};
  return {.unit = packet.from(header_size + options_size), .type = type, .label = packet.u32(4)};
}

}  // namespace wiresum::geneve
