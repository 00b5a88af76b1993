// The Extreme Discovery Protocol, which also carries EAPS and ESRP.
#pragma once

#include "framers/internet.hpp"

namespace wiresum::edp {

inline constexpr size_t length_offset = 2;
inline constexpr uint32_t checksum_offset = 4;
inline constexpr size_t header_size = 16;

inline Verdict verify(Unit packet) noexcept {
  return verify_stated(packet, header_size, length_offset, checksum_offset);
}

}  // namespace wiresum::edp
