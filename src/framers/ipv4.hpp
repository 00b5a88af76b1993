// RFC 791.
#pragma once

#include "framers/ip.hpp"

namespace wiresum::ipv4 {

inline constexpr size_t length_offset = 2;
inline constexpr size_t id_offset = 4;
inline constexpr size_t fragment_offset = 6;
inline constexpr size_t protocol_offset = 9;
inline constexpr uint32_t checksum_offset = 10;
inline constexpr size_t source_offset = 12;
inline constexpr size_t destination_offset = 16;
inline constexpr size_t address_size = 4;
inline constexpr size_t base_header_size = 20;

inline constexpr uint16_t more_fragments = 0x2000;
inline constexpr uint16_t fragment_position = 0x1fff;

// A total length of zero stands for "all of the frame" under segmentation offload.
inline size_t total_length(Unit packet) noexcept {
  const size_t length = packet.u16(length_offset);
  return length == 0 ? packet.size : length;
}

// The header alone, whatever its total length says.
Verdict verify_header(Unit packet) noexcept;

inline bool seal(MutableBytes packet) noexcept {
  return write_expected(verify_header(Unit::of(packet)), packet);
}

// For a packet whose header could be summed: verify_header() gave values.
IpPayload payload(Unit packet) noexcept;

// Whether bytes that nothing labels are an IPv4 packet, perhaps a damaged one.
bool is_plausible(Unit packet) noexcept;

}  // namespace wiresum::ipv4
