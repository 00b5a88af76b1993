// RFC 7348, 5, and its generic protocol extension.
#pragma once

#include "framers/carried.hpp"

namespace wiresum::vxlan {

inline constexpr size_t header_size = 8;

// The packet must have its header.
inline Carried carried(Unit packet, bool may_name_protocol) noexcept {
  enum : uint8_t { has_protocol = 0x04, has_identifier = 0x08 };
  enum : uint8_t { ipv4_packet = 1, ipv6_packet, ethernet_frame };
  if ((packet[0] & has_identifier) == 0) return {};
  const Unit inner = packet.from(header_size);
  const bool is_named = may_name_protocol && (packet[0] & has_protocol) != 0;
  switch (is_named ? packet[3] : uint8_t{ethernet_frame}) {
    case ipv4_packet:
    case ipv6_packet: return {.unit = inner, .type = ip_type_of(inner), .label = packet.u32(4)};
    case ethernet_frame:
      return {.unit = inner, .type = ethertype::bridged_ethernet, .label = packet.u32(4)};
    default: return Carried::unknown();
  }
}

}  // namespace wiresum::vxlan
