// What the protocols that use the Internet checksum (RFC 1071) have in common.
#pragma once

#include <wiresum/sums.hpp>

#include "framers/unit.hpp"

namespace wiresum {

// Reduces to 16 bits with end-around carry. Only zero gives zero.
constexpr uint16_t fold(uint64_t sum) noexcept {
  const auto low = static_cast<uint32_t>(sum);
  const auto half = static_cast<uint32_t>((sum + (uint64_t{low} << 32 | sum >> 32)) >> 32);
  return static_cast<uint16_t>((half + std::rotl(half, 16)) >> 16);
}

// For a header of a few 32-bit words, where calling a kernel would take longer. They are added in
// the machine's byte order, which only swaps the bytes of the result (RFC 1071, 2).
inline uint64_t native_sum(Bytes words) noexcept {
  uint64_t sum = 0;
  for (size_t at = 0; at < words.size(); at += 4)
    sum += load<uint32_t>(&words[at], std::endian::native);
  return sum;
}

// Whether a sum folds to +0 or FFFF, and so is a multiple of FFFF. Times FFFF's inverse modulo
// 2^64, the multiples come to their quotients and all else to more. That is quicker than dividing.
constexpr bool folds_to_zero(uint64_t sum) noexcept {
  constexpr uint64_t inverse = 0xfffefffefffeffff;
  static_assert(inverse * 0xffff == 1);
  return sum * inverse <= UINT64_MAX / 0xffff;
}

constexpr uint16_t fold_native(uint64_t sum) noexcept {
  return std::endian::native == std::endian::big ? fold(sum) : swap_bytes(fold(sum));
}

// RFC 9293, 3.1; RFC 8200, 8.1. The two versions differ only in the size of the addresses.
struct PseudoHeader {
  uint16_t address_sum = 0;  // of the original source and the final destination
  bool is_v6 = false;
  bool destination_known = true;
  bool length_implied = false;  // the IP length field is zero, so UDP's may be too

  // Both addresses have 4 bytes or both 16.
  static PseudoHeader between(Bytes source, Bytes destination) noexcept {
    return {.address_sum = fold_native(native_sum(source) + native_sum(destination)),
            .is_v6 = source.size() == 16};
  }

  uint16_t sum(uint8_t protocol, size_t length) const noexcept {
    return fold(uint64_t{address_sum} + protocol + length);
  }
};

// Verifies by summing, which accepts both forms of zero (RFC 1624, 5). `total` is the sum of
// `covered` and of whatever else the checksum covers. The field lies at an even offset in
// `covered`.
inline Verdict verify_sum(Bytes covered, uint32_t field_offset, uint16_t total,
                          bool covers_more = false) noexcept {
  const uint16_t stored = be16(&covered[field_offset]);
  Verdict verdict{.covered_end = static_cast<uint32_t>(covered.size()),
                  .field = {field_offset, 16},
                  .stored = stored,
                  .expected = stored};
  if (total == 0xffff) return verdict;

  // Subtracting the field never gives +0, which is the sum when all else is zero.
  const auto is_zero = [](uint8_t byte) { return byte == 0; };
  const bool rest_is_zero = !covers_more && total == stored &&
                            std::ranges::all_of(covered.first(field_offset), is_zero) &&
                            std::ranges::all_of(covered.subspan(field_offset + 2), is_zero);
  verdict.status = Status::bad;
  verdict.expected = 0xffffU ^ (rest_is_zero ? 0 : fold(uint64_t{total} + (0xffffU ^ stored)));
  return verdict;
}

inline Verdict verify_internet(Bytes covered, uint32_t field_offset, uint16_t prefix = 0) noexcept {
  return verify_sum(covered, field_offset, fold(uint64_t{internet_sum(covered)} + prefix),
                    prefix != 0);
}

// The same for all of a unit, which may be too short or snapped.
inline Verdict verify_whole(Unit unit, size_t header_size, uint32_t field_offset) noexcept {
  if (unit.size < header_size) return Verdict::malformed(Reason::length_too_short);
  if (!unit.whole()) return Verdict::unverifiable(Reason::snapped);
  return verify_internet(unit.bytes(), field_offset);
}

// The same for as much of a unit as a 16-bit length in its header gives.
inline Verdict verify_stated(Unit unit, size_t header_size, size_t length_offset,
                             uint32_t field_offset) noexcept {
  if (const auto lack = unit.lacks(header_size)) return *lack;
  const size_t length = unit.u16(length_offset);
  if (length > unit.size) return Verdict::malformed(Reason::length_too_long);
  return verify_whole(unit.first(length), header_size, field_offset);
}

// The same under a pseudo-header that gives `length`. `covered` must hold the field.
inline Verdict verify_under(const PseudoHeader& ip, uint8_t protocol, size_t length, Unit covered,
                            uint32_t field_offset) noexcept {
  if (!covered.whole()) return Verdict::unverifiable(Reason::snapped);
  if (!ip.destination_known) return Verdict::unverifiable(Reason::unknown_route);
  const uint16_t pseudo = ip.sum(protocol, length);
  Verdict verdict = verify_internet(covered.bytes(), field_offset, pseudo);
  // Leaving the pseudo-header out of the sum raises the checksum by just that much.
  if (verdict.status == Status::bad &&
      verdict.stored % 0xffff == (verdict.expected + pseudo) % 0xffff) {
    verdict.cause = Cause::no_pseudo_header;
  }
  return verdict;
}

// A stack that leaves the sum to its NIC stores the pseudo-header's sum, not complemented, and
// for segmentation offload may leave the length out of it.
inline bool is_partial_sum(uint32_t stored, const PseudoHeader& ip, uint8_t protocol,
                           size_t length) noexcept {
  return stored == ip.sum(protocol, length) || stored == ip.sum(protocol, 0);
}

inline Verdict allow_offload(Verdict verdict, const PseudoHeader& ip, uint8_t protocol,
                             size_t length) noexcept {
  if (verdict.status == Status::bad && is_partial_sum(verdict.stored, ip, protocol, length)) {
    verdict.excuse(Reason::partial_sum);
  }
  return verdict;
}

// RFC 768 and RFC 3828 reserve 0000, so a sum that comes to it is sent as FFFF.
inline Verdict forbid_zero(Verdict verdict) noexcept {
  if (!verdict.has_values()) return verdict;
  if (verdict.expected == 0) verdict.expected = 0xffff;
  if (verdict.stored == 0) verdict.status = Status::bad;
  return verdict;
}

}  // namespace wiresum
