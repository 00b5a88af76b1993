// The Mobility Header of IPv6: RFC 6275, 6.1.1.
#pragma once

#include "framers/network/ip.hpp"

namespace wiresum::mobility {

inline constexpr size_t length_offset = 1;
inline constexpr uint32_t checksum_offset = 4;
inline constexpr size_t length_unit = 8;

inline Verdict verify(Unit header, const PseudoHeader& ip) noexcept {
  if (const auto lack = header.lacks(length_unit)) return *lack;
  const size_t length = (header[length_offset] + 1U) * length_unit;
  if (length > header.size) return Verdict::malformed(Reason::length_too_long);
  return verify_under(ip, ip_protocol::mobility, length, header.first(length), checksum_offset);
}

}  // namespace wiresum::mobility
