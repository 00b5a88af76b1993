// RFC 7868, 6.5. There is no pseudo-header, not even over IPv6.
#pragma once

#include "framers/internet.hpp"

namespace wiresum::eigrp {

inline constexpr uint32_t checksum_offset = 2;
inline constexpr size_t header_size = 20;

inline Verdict verify(Unit packet) noexcept {
  return verify_whole(packet, header_size, checksum_offset);
}

}  // namespace wiresum::eigrp
