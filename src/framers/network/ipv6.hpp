// RFC 8200. IPv6 has no checksum of its own, but its headers decide the pseudo-header.
#pragma once

#include "framers/network/ip.hpp"

namespace wiresum::ipv6 {

inline constexpr size_t length_offset = 4;
inline constexpr size_t next_header_offset = 6;
inline constexpr size_t source_offset = 8;
inline constexpr size_t destination_offset = 24;
inline constexpr size_t address_size = 16;
inline constexpr size_t header_size = 40;

// What follows the extension headers, or the fragment header if the packet is a fragment.
IpPayload payload(Unit packet) noexcept;

// Goes on through the extension headers at the start of `payload`, as after reassembly.
void skip_extension_headers(IpPayload& payload) noexcept;

// The size of a packet by its header, which it must have; 0 if that is of another version.
inline size_t plain_size(Unit packet) noexcept {
  return packet[0] >> 4 == 6 ? header_size + packet.u16(length_offset) : 0;
}

// Whether bytes that nothing labels are an IPv6 packet.
bool is_plausible(Unit packet) noexcept;

}  // namespace wiresum::ipv6
