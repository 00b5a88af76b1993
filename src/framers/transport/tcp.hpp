// RFC 9293, 3.1.
#pragma once

#include "framers/network/ip.hpp"

namespace wiresum::tcp {

inline constexpr size_t data_offset_offset = 12;
inline constexpr size_t flags_offset = 13;
inline constexpr uint32_t checksum_offset = 16;
inline constexpr size_t header_size = 20;

// With its options. The segment must have `header_size` bytes.
inline size_t stated_header_size(Unit segment) noexcept {
  return std::max<size_t>((segment[data_offset_offset] >> 4) * 4, header_size);
}

inline Verdict verify(Unit segment, const PseudoHeader& ip) noexcept {
  if (const auto lack = segment.lacks(header_size)) return *lack;
  const Verdict verdict =
      verify_under(ip, ip_protocol::tcp, segment.size, segment, checksum_offset);
  return allow_offload(verdict, ip, ip_protocol::tcp, segment.size);
}

inline bool seal(MutableBytes packet, const PseudoHeader& ip) noexcept {
  return write_expected(verify(Unit::of(packet), ip), packet);
}

}  // namespace wiresum::tcp
