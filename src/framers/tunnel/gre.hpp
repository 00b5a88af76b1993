// RFC 2784 and RFC 2890, with RFC 1701's routing and PPTP's version 1 (RFC 2637, 4.1).
#pragma once

#include "framers/carried.hpp"

namespace wiresum::gre {

inline constexpr size_t protocol_offset = 2;
inline constexpr uint32_t checksum_offset = 4;
inline constexpr size_t base_header_size = 4;

inline constexpr uint16_t has_checksum = 0x8000;
inline constexpr uint16_t has_routing = 0x4000;
inline constexpr uint16_t has_key = 0x2000;
inline constexpr uint16_t has_sequence = 0x1000;
inline constexpr uint16_t has_acknowledgement = 0x0080;

inline constexpr uint16_t erspan = 0x88be;  // protocols
inline constexpr uint16_t erspan_3 = 0x22eb;

inline Verdict verify(Unit packet) noexcept {
  if (const auto lack = packet.lacks(base_header_size)) return *lack;
  if ((packet.u16(0) & has_checksum) == 0) return Verdict::absent();
  return allow_left_zero(verify_whole(packet, base_header_size + 4, checksum_offset));
}

inline bool seal(MutableBytes packet) noexcept {
  return write_expected(verify(Unit::of(packet)), packet);
}

// 0 if it has none. PPTP's is a length and a call number, of which this gives the second.
inline uint32_t key(Unit packet) noexcept {
  const uint16_t flags = packet.u16(0);
  const size_t at = base_header_size + ((flags & (has_checksum | has_routing)) != 0 ? 4 : 0);
  if ((flags & has_key) == 0 || !packet.has(at + 4)) return 0;
  const uint16_t protocol = packet.u16(protocol_offset);
  const bool holds_length = (flags & 7) == 1;
  // NVGRE's last byte varies with the flow (RFC 7637, 3.2).
  return holds_length ? packet.u16(at + 2) : packet.u32(at) >> (protocol == 0x6558 ? 8 : 0);
}

// The packet must have its base header.
inline Unit payload(Unit packet) noexcept {
  const uint16_t flags = packet.u16(0);
  const auto word_if = [&](unsigned mask) { return (flags & mask) != 0 ? size_t{4} : 0; };
  const bool is_pptp = (flags & 7) == 1;
  Unit rest =
      packet.from(base_header_size + word_if(has_checksum | has_routing) + word_if(has_key) +
                  word_if(has_sequence) + (is_pptp ? word_if(has_acknowledgement) : 0));
  for (bool more_routes = (flags & has_routing) != 0; more_routes && rest.has(4);) {
    more_routes = rest[3] != 0;
    rest = rest.from(4 + rest[3]);
  }
  return rest;
}

// RFC 8086. The packet must have its base header.
inline Carried in_udp(Unit packet) noexcept {
  constexpr uint16_t usual_types[] = {ethertype::ipv4, ethertype::ipv6, ethertype::bridged_ethernet,
                                      ethertype::mpls, ethertype::nsh,  erspan,
                                      erspan_3};
  const bool is_gre = (packet.u16(0) & ~(has_checksum | has_key | has_sequence)) == 0 &&
                      std::ranges::count(usual_types, packet.u16(protocol_offset)) != 0;
  if (!is_gre) return {};
  return {.unit = packet, .type = ip_protocol::gre, .numbering = Numbering::ip_protocol};
}

}  // namespace wiresum::gre
