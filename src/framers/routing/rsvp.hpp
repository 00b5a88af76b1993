// RFC 2205, 3.1.1.
#pragma once

#include "framers/internet.hpp"

namespace wiresum::rsvp {

inline constexpr uint32_t checksum_offset = 2;
inline constexpr size_t length_offset = 6;
inline constexpr size_t header_size = 8;

inline Verdict verify(Unit message) noexcept {
  if (message.has(header_size) && message.u16(checksum_offset) == 0) return Verdict::absent();
  return forbid_zero(verify_stated(message, header_size, length_offset, checksum_offset));
}

inline bool seal(MutableBytes message) noexcept {
  return seal_optional(message, checksum_offset, verify);
}

}  // namespace wiresum::rsvp
