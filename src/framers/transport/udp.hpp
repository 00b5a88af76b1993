// RFC 768.
#pragma once

#include "framers/network/ip.hpp"

namespace wiresum::udp {

inline constexpr size_t source_port_offset = 0;
inline constexpr size_t destination_port_offset = 2;
inline constexpr size_t length_offset = 4;
inline constexpr uint32_t checksum_offset = 6;
inline constexpr size_t header_size = 8;

// The datagram must have its header. A jumbogram's length field is zero (RFC 2675, 4).
inline size_t length(Unit datagram, const PseudoHeader& ip) noexcept {
  const size_t stated = datagram.u16(length_offset);
  return stated == 0 && ip.length_implied ? datagram.size : stated;
}

// For a datagram whose length is sound, and which must have a checksum.
inline Verdict verify_required(Unit datagram, const PseudoHeader& ip) noexcept {
  const size_t size = length(datagram, ip);
  const Verdict verdict =
      forbid_zero(verify_under(ip, ip_protocol::udp, size, datagram.first(size), checksum_offset));
  return allow_offload(verdict, ip, ip_protocol::udp, size);
}

// Zero means "no checksum" over IPv4 and is forbidden over IPv6 (RFC 8200, 8.1).
inline Verdict verify(Unit datagram, const PseudoHeader& ip) noexcept {
  if (const auto lack = datagram.lacks(header_size)) return *lack;
  const size_t size = length(datagram, ip);
  if (size < header_size) return Verdict::malformed(Reason::length_too_short);
  if (size > datagram.size) return Verdict::malformed(Reason::length_too_long);
  if (datagram.u16(checksum_offset) == 0 && !ip.is_v6) return Verdict::absent();
  return verify_required(datagram, ip);
}

inline bool seal(MutableBytes datagram, const PseudoHeader& ip) noexcept {
  return seal_optional(datagram, checksum_offset, [&](Unit unit) { return verify(unit, ip); });
}

}  // namespace wiresum::udp
