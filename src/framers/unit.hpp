// A protocol unit of which perhaps only the start was captured.
#pragma once

#include <algorithm>
#include <optional>

#include "base/bytes.hpp"
#include "framers/verdict.hpp"

namespace wiresum {

// Invariant: captured <= size. Only the captured bytes may be read.
// It fits two registers, since every step of a walk passes one on.
struct Unit {
  static constexpr size_t max_size = INT32_MAX;  // so that a size and an offset add up in 32 bits

  const uint8_t* data = nullptr;
  uint32_t captured = 0;
  uint32_t size = 0;

  Unit() = default;
  Unit(const uint8_t* start, size_t captured_size, size_t full_size) noexcept
      : data(start),
        captured(static_cast<uint32_t>(captured_size)),
        size(static_cast<uint32_t>(full_size)) {}
  static Unit of(Bytes bytes) noexcept { return {bytes.data(), bytes.size(), bytes.size()}; }

  bool has(size_t count) const noexcept { return captured >= count; }
  bool whole() const noexcept { return captured == size; }
  Bytes bytes() const noexcept { return {data, captured}; }
  uint8_t operator[](size_t at) const noexcept { return data[at]; }
  uint16_t u16(size_t at) const noexcept { return be16(data + at); }
  uint32_t u32(size_t at) const noexcept { return be32(data + at); }

  // Both clamp, so any length from a packet is safe to pass.
  Unit first(size_t count) const noexcept {
    return {data, std::min<size_t>(captured, count), std::min<size_t>(size, count)};
  }
  Unit from(size_t offset) const noexcept {
    const size_t skipped = std::min<size_t>(captured, offset);
    return {data + skipped, captured - skipped, size - std::min<size_t>(size, offset)};
  }

  // The same as from(), without its cost, where the unit has that many bytes.
  Unit after(size_t count) const noexcept { return {data + count, captured - count, size - count}; }

  // For a unit that is known to go on past the bytes at hand, by an unknown amount.
  Unit unfinished() const noexcept { return {data, captured, captured + 0x10000}; }

  // For a header that is not all there.
  Reason why_short() const noexcept { return whole() ? Reason::length_too_short : Reason::snapped; }

  // Why its first `count` bytes cannot be read, if they cannot.
  std::optional<Verdict> lacks(size_t count) const noexcept {
    if (has(count)) return std::nullopt;
    return size < count ? Verdict::malformed(Reason::length_too_long)
                        : Verdict::unverifiable(Reason::snapped);
  }
};

// Writes the value that a verdict expects. False if the unit was too broken to compute one.
inline bool write_expected(const Verdict& verdict, MutableBytes unit) noexcept {
  if (verdict.has_values()) verdict.field.write(unit.data(), verdict.expected);
  return verdict.has_values();
}

// Seals a 16-bit field whose zero means "none", and which `verify` would therefore not compute.
template <typename Verify>
bool seal_optional(MutableBytes unit, size_t field_offset, Verify verify) noexcept {
  if (unit.size() < field_offset + 2) return false;
  const uint16_t before = be16(&unit[field_offset]);
  put_be16(&unit[field_offset], 0xffff);
  const Verdict verdict = verify(Unit::of(unit));
  put_be16(&unit[field_offset], before);
  return write_expected(verdict, unit);
}

// For a field that a stack leaves zero when its NIC is to fill it in.
inline Verdict allow_left_zero(Verdict verdict) noexcept {
  if (verdict.status == Status::bad && verdict.stored == 0) verdict.excuse(Reason::left_zero);
  return verdict;
}

// The verdict on a field for which exactly one value is right, and which covers what lies before
// it.
inline Verdict compare(Field field, const uint8_t* unit, uint64_t expected) noexcept {
  const uint32_t stored = field.read(unit);
  return {.status = stored == expected ? Status::good : Status::bad,
          .covered_end = field.offset,
          .field = field,
          .stored = stored,
          .expected = static_cast<uint32_t>(expected)};
}

}  // namespace wiresum
