// RFC 9260, 6.8.
#pragma once

#include "framers/unit.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum::sctp {

inline constexpr Field checksum_field{8, 32, std::endian::little};
inline constexpr size_t header_size = 12;

// SCTP's checksum until RFC 3309, over the packet with its field taken as zero.
inline uint32_t adler32(Bytes packet) noexcept {
  constexpr uint64_t modulus = 65521;
  uint64_t low = 1;
  uint64_t high = 0;
  for (size_t at = 0; at < packet.size(); ++at) {
    if (at < checksum_field.offset || at >= header_size) low += packet[at];
    high += low;
  }
  return static_cast<uint32_t>(high % modulus << 16 | low % modulus);
}

inline Verdict verify_crc(Unit packet) noexcept {
  if (packet.size < header_size) return Verdict::malformed(Reason::length_too_short);
  if (!packet.whole()) return Verdict::unverifiable(Reason::snapped);
  uint8_t header[header_size] = {};
  std::copy_n(packet.data, checksum_field.offset, header);
  const Crc& crc = castagnoli_crc();
  Verdict verdict = compare(checksum_field, packet.data,
                            crc.extend(crc(header), packet.from(header_size).bytes()));
  verdict.covered_end = packet.size;
  return verdict;
}

inline Verdict verify(Unit packet) noexcept {
  Verdict verdict = allow_left_zero(verify_crc(packet));
  if (verdict.status == Status::bad && swap_bytes(verdict.stored) == adler32(packet.bytes())) {
    verdict.status = Status::good;
    verdict.reason = Reason::adler32;
    verdict.expected = verdict.stored;
  }
  return verdict;
}

inline bool seal(MutableBytes packet) noexcept {
  return write_expected(verify_crc(Unit::of(packet)), packet);
}

}  // namespace wiresum::sctp
