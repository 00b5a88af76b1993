// The Cisco Discovery Protocol, and Unidirectional Link Detection (RFC 5171), which shares its
// header. Both use the Internet checksum, but for the last byte of an odd length.
#pragma once

#include "framers/internet.hpp"

namespace wiresum::cisco_discovery {

inline constexpr uint32_t checksum_offset = 2;
inline constexpr size_t header_size = 4;

// An odd byte is the low half of its word, where RFC 1071 makes it the high half. Cisco's code also
// takes it for signed, and so adds one less than its 16-bit form would.
inline Verdict verify(Unit pdu, bool odd_byte_is_signed) noexcept {
  if (pdu.size % 2 == 0 || pdu.size < header_size || !pdu.whole())
    return verify_whole(pdu, header_size, checksum_offset);
  const uint8_t last = pdu[pdu.size - 1];
  const uint16_t word = odd_byte_is_signed && last >= 0x80 ? 0xff00 + last - 1 : last;
  Verdict verdict = verify_internet(pdu.first(pdu.size - 1).bytes(), checksum_offset, word);
  verdict.covered_end = pdu.size;
  return verdict;
}

inline Verdict verify_cdp(Unit pdu) noexcept { return verify(pdu, true); }

// RFC 5171, 6.1 does not speak of a sign, but the switches are the same.
inline Verdict verify_udld(Unit pdu) noexcept {
  const Verdict as_cdp = verify_cdp(pdu);
  return as_cdp.status == Status::bad ? verify(pdu, false) : as_cdp;
}

}  // namespace wiresum::cisco_discovery
