// I.363.5, 9.2.1. A PDU is data, 0 to 47 bytes of padding and a trailer, whose CRC covers the rest.
#pragma once

#include <wiresum/atm.hpp>

#include "base/bytes.hpp"
#include "framers/network/ipv4.hpp"

namespace wiresum::atm::aal5 {

inline constexpr size_t trailer_size = 8;
inline constexpr size_t uu_offset = 0;  // within the trailer
inline constexpr size_t cpi_offset = 1;
inline constexpr size_t length_offset = 2;
inline constexpr size_t crc_offset = 4;

constexpr size_t pdu_size_for(size_t data_size) noexcept {
  return round_up(data_size + trailer_size, payload_size);
}

inline Bytes covered_by_crc(Bytes pdu) noexcept {
  return pdu.first(pdu.size() - trailer_size + crc_offset);
}

// Whether a cell's payload is, beyond chance, the first of a packet: it has one of RFC 2684's LLC
// headers, or a sound IPv4 header.
inline bool begins_a_packet(Bytes payload) noexcept {
  const uint32_t start = be32(payload.data());
  if (start == 0xaaaa0300 || start >> 8 == 0xfefe03) return true;
  return start >> 24 == 0x45 && ipv4::verify_header(Unit::of(payload)).status == Status::good;
}

}  // namespace wiresum::atm::aal5
