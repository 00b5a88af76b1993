// The Next Hop Resolution Protocol: RFC 2332, 5.1.
#pragma once

#include "framers/internet.hpp"

namespace wiresum::nhrp {

inline constexpr size_t length_offset = 10;
inline constexpr uint32_t checksum_offset = 12;
inline constexpr size_t header_size = 20;

inline Verdict verify(Unit packet) noexcept {
  return verify_stated(packet, header_size, length_offset, checksum_offset);
}

}  // namespace wiresum::nhrp
