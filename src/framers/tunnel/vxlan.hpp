// RFC 7348, 5, and its generic protocol extension.
#pragma once

#include "framers/tunnel/nsh.hpp"

namespace wiresum::vxlan {

inline constexpr size_t header_size = 8;

inline constexpr uint8_t has_identifier = 0x08;

// For both, the packet must have its header.
inline Carried carried(Unit packet) noexcept {
  if ((packet[0] & has_identifier) == 0) return {};
  return {.unit = packet.from(header_size),
          .type = ethertype::bridged_ethernet,
          .label = packet.u32(4)};
}

inline Carried carried_by_gpe(Unit packet) noexcept {
  constexpr uint8_t has_protocol = 0x04;
  Carried inner = carried(packet);
  if (inner.type == 0 || (packet[0] & has_protocol) == 0) return inner;
  inner.type = nsh::type_of(packet[3]);
  if (inner.type == 0) return Carried::unknown();
  const bool is_ip = inner.type == ethertype::ipv4 || inner.type == ethertype::ipv6;
  return is_ip ? Carried::if_ip(inner.unit, inner.label) : inner;
}

}  // namespace wiresum::vxlan
