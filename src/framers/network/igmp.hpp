// RFC 2236, 2.3; RFC 3376, 4.1.2. The sum covers the whole IP payload in every version.
#pragma once

#include "framers/internet.hpp"

namespace wiresum::igmp {

inline constexpr uint32_t checksum_offset = 2;
inline constexpr size_t header_size = 4;  // all there is of RFC 4286's solicitation

inline Verdict verify(Unit packet) noexcept {
  return verify_whole(packet, header_size, checksum_offset);
}

inline bool seal(MutableBytes packet) noexcept {
  return write_expected(verify(Unit::of(packet)), packet);
}

}  // namespace wiresum::igmp
