// RFC 4443, 2.3.
#pragma once

#include "framers/network/ip.hpp"

namespace wiresum::icmpv6 {

inline constexpr uint32_t checksum_offset = 2;
inline constexpr size_t header_size = 4;

inline Verdict verify(Unit packet, const PseudoHeader& ip) noexcept {
  if (const auto lack = packet.lacks(header_size)) return *lack;
  return verify_under(ip, ip_protocol::icmpv6, packet.size, packet, checksum_offset);
}

inline bool seal(MutableBytes packet, const PseudoHeader& ip) noexcept {
  return write_expected(verify(Unit::of(packet), ip), packet);
}

}  // namespace wiresum::icmpv6
