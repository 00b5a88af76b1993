// RFC 4340.
#pragma once

#include "framers/network/ip.hpp"

namespace wiresum::dccp {

inline constexpr size_t data_offset_offset = 4;
inline constexpr size_t coverage_offset = 5;
inline constexpr uint32_t checksum_offset = 6;
inline constexpr size_t header_size = 12;

// 9.2: a coverage of N covers the header and N - 1 words of data, and zero covers everything.
inline Verdict verify(Unit packet, const PseudoHeader& ip) noexcept {
  if (const auto lack = packet.lacks(header_size)) return *lack;
  const size_t words = packet[coverage_offset] & 0x0fU;
  const size_t coverage = words == 0 ? packet.size : (packet[data_offset_offset] + words - 1) * 4;
  if (coverage < header_size) return Verdict::malformed(Reason::length_too_short);
  if (coverage > packet.size) return Verdict::malformed(Reason::length_too_long);
  return verify_under(ip, ip_protocol::dccp, packet.size, packet.first(coverage), checksum_offset);
}

inline bool seal(MutableBytes packet, const PseudoHeader& ip) noexcept {
  return write_expected(verify(Unit::of(packet), ip), packet);
}

}  // namespace wiresum::dccp
