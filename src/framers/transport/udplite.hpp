// RFC 3828.
#pragma once

#include "framers/transport/udp.hpp"

namespace wiresum::udplite {

inline constexpr size_t coverage_offset = 4;

// 3.1: a coverage of zero is the whole packet, and the checksum is never optional.
inline Verdict verify(Unit packet, const PseudoHeader& ip) noexcept {
  if (const auto lack = packet.lacks(udp::header_size)) return *lack;
  const size_t stated = packet.u16(coverage_offset);
  const size_t coverage = stated == 0 ? packet.size : stated;
  if (coverage < udp::header_size) return Verdict::malformed(Reason::length_too_short);
  if (coverage > packet.size) return Verdict::malformed(Reason::length_too_long);
  return forbid_zero(verify_under(ip, ip_protocol::udplite, packet.size, packet.first(coverage),
                                  udp::checksum_offset));
}

inline bool seal(MutableBytes packet, const PseudoHeader& ip) noexcept {
  return write_expected(verify(Unit::of(packet), ip), packet);
}

}  // namespace wiresum::udplite
