// RFC 3768 (version 2); RFC 5798 and RFC 9568 (version 3).
#pragma once

#include "framers/network/ip.hpp"

namespace wiresum::vrrp {

inline constexpr uint32_t checksum_offset = 6;
inline constexpr size_t header_size = 8;

inline Verdict verify(Unit packet, const PseudoHeader& ip) noexcept {
  if (const auto lack = packet.lacks(header_size)) return *lack;
  const bool is_version_3 = packet[0] >> 4 >= 3;
  if (!is_version_3 && !ip.is_v6) return verify_whole(packet, header_size, checksum_offset);
  const Verdict verdict = verify_under(ip, ip_protocol::vrrp, packet.size, packet, checksum_offset);
  // Over IPv4, RFC 5798 was read as having a pseudo-header and RFC 9568, 5.2.8 has none. Routers
  // of both kinds are in service. Version 2 over IPv6 is CARP, which FreeBSD sums without one.
  if (verdict.cause == Cause::no_pseudo_header && !(is_version_3 && ip.is_v6)) {
    return verify_whole(packet, header_size, checksum_offset);
  }
  return verdict;
}

inline bool seal(MutableBytes packet, const PseudoHeader& ip) noexcept {
  return write_expected(verify(Unit::of(packet), ip), packet);
}

}  // namespace wiresum::vrrp
