// The Network Service Header: RFC 8300, 2.2.
#pragma once

#include "framers/carried.hpp"

namespace wiresum::nsh {

inline constexpr size_t base_header_size = 8;

// VXLAN-GPE numbers them alike. 0 if it is not known.
constexpr uint16_t type_of(uint8_t next_protocol) noexcept {
  constexpr uint16_t types[] = {0,
                                ethertype::ipv4,
                                ethertype::ipv6,
                                ethertype::bridged_ethernet,
                                ethertype::nsh,
                                ethertype::mpls};
  return next_protocol < std::size(types) ? types[next_protocol] : 0;
}

inline Carried carried(Unit packet) noexcept {
  if (!packet.has(base_header_size)) return Carried::cut_short(packet);
  const size_t header_size = size_t{4} * (packet[1] & 0x3fU);
  const uint16_t type = type_of(packet[3]);
  if (packet[0] >> 6 != 0 || header_size < base_header_size || type == 0) return Carried::unknown();
  return {.unit = packet.from(header_size), .type = type, .label = packet.u32(4)};
}

}  // namespace wiresum::nsh
