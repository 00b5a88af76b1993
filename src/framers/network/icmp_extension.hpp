// The objects, such as MPLS labels, that may follow the packet which an ICMP error quotes
// (RFC 4884), or the header of an extended echo request (RFC 8335).
#pragma once

#include "framers/internet.hpp"

namespace wiresum::icmp_extension {

inline constexpr uint16_t version_2 = 0x2000;
inline constexpr uint32_t checksum_offset = 2;
inline constexpr size_t header_size = 4;

inline Verdict verify(Unit structure) noexcept {
  if (structure.has(header_size) && structure.u16(checksum_offset) == 0) return Verdict::absent();
  return forbid_zero(verify_whole(structure, header_size, checksum_offset));
}

inline bool seal(MutableBytes structure) noexcept {
  return seal_optional(structure, checksum_offset, verify);
}

// Where one would start in a message, which must have its header; 0 if its type allows none.
inline size_t offset_in(Unit message, bool is_v6) noexcept {
  constexpr size_t message_header_size = 8;
  const uint8_t type = message[0];
  if (type == (is_v6 ? 160 : 42)) return message_header_size;
  if (is_v6 ? type != 1 && type != 3 : type != 3 && type != 11 && type != 12) return 0;
  // 5.5: routers that predate the length field quote exactly 128 bytes.
  const size_t quoted = is_v6 ? 8U * message[4] : 4U * message[5];
  return message_header_size + std::max<size_t>(quoted, 128);
}

inline bool is_filled_by_objects(Unit structure) noexcept {
  size_t at = header_size;
  while (structure.has(at + 4) && structure.u16(at) >= 4) at += structure.u16(at);
  return at == structure.size;
}

// Empty if the message has none. The quoted packet may run on over that place, so the bytes there
// must bear it out.
inline Unit find(Unit message, bool is_v6) noexcept {
  const size_t offset = message.has(8) ? offset_in(message, is_v6) : 0;
  const Unit structure = message.from(offset);
  if (offset == 0 || !structure.has(header_size + 4) || structure.u16(0) != version_2) return {};
  const bool is_one = is_filled_by_objects(structure) || verify(structure).status == Status::good;
  return is_one ? structure : Unit{};
}

}  // namespace wiresum::icmp_extension
