// RFC 792. Unlike ICMPv6, it has no pseudo-header.
#pragma once

#include "framers/internet.hpp"

namespace wiresum::icmp {

inline constexpr uint32_t checksum_offset = 2;
inline constexpr size_t header_size = 4;

inline Verdict verify(Unit packet) noexcept {
  return verify_whole(packet, header_size, checksum_offset);
}

inline bool seal(MutableBytes packet) noexcept {
  return write_expected(verify(Unit::of(packet)), packet);
}

}  // namespace wiresum::icmp
