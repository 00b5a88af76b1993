// RFC 7761, 4.9.
#pragma once

#include "framers/network/ip.hpp"

namespace wiresum::pim {

inline constexpr uint32_t checksum_offset = 2;
inline constexpr size_t header_size = 4;
inline constexpr size_t register_header_size = 8;

inline bool is_register(Unit packet) noexcept { return packet.has(1) && packet[0] == 0x21; }

// The packet that a Register carries. A Null-Register has only a dummy header.
inline std::optional<Unit> registered_packet(Unit packet) noexcept {
  constexpr uint8_t null_register = 0x40;
  if (!packet.has(register_header_size) || !is_register(packet)) return std::nullopt;
  if ((packet[4] & null_register) != 0) return std::nullopt;
  return packet.from(register_header_size);
}

inline Verdict verify(Unit packet, const PseudoHeader& ip) noexcept {
  if (const auto lack = packet.lacks(header_size)) return *lack;
  const auto over = [&](Unit covered) {
    return ip.is_v6 ? verify_under(ip, ip_protocol::pim, covered.size, covered, checksum_offset)
                    : verify_whole(covered, header_size, checksum_offset);
  };
  if (!is_register(packet)) return over(packet);
  // 4.9.3: a Register's sum covers its header alone, but one over all of it is accepted too.
  const Verdict header_only = over(packet.first(register_header_size));
  if (header_only.status != Status::bad) return header_only;
  const Verdict everything = over(packet);
  return everything.status == Status::good ? everything : header_only;
}

inline bool seal(MutableBytes packet, const PseudoHeader& ip) noexcept {
  return write_expected(verify(Unit::of(packet), ip), packet);
}

}  // namespace wiresum::pim
