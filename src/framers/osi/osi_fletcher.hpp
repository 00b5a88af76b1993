// The OSI checksum (ISO 8473-1, annex C; RFC 905, annex B): two bytes, anywhere in the data,
// chosen so that both of Fletcher's sums come to zero modulo 255.
#pragma once

#include <wiresum/sums.hpp>

#include "framers/unit.hpp"

namespace wiresum::osi_fletcher {

// Covers `unit` from `start` on. The field lies within that part.
// A field of 0000 is never generated, so it is bad even where the sums hold.
inline Verdict verify(Unit unit, size_t start, size_t field_offset) noexcept {
  if (!unit.whole()) return Verdict::unverifiable(Reason::snapped);
  const Fletcher sums = fletcher(unit.from(start).bytes());
  const uint16_t stored = unit.u16(field_offset);
  Verdict verdict{.covered_begin = static_cast<uint8_t>(start),
                  .covered_end = unit.size,
                  .field = {static_cast<uint32_t>(field_offset), 16},
                  .stored = stored,
                  .expected = stored};
  if (sums == Fletcher{} && stored != 0) return verdict;

  // The standard's formula assumes a zeroed field. The sums are linear, so applied to these sums
  // it gives what must be added to the bytes that are there.
  const auto after_field = static_cast<int64_t>(unit.size - field_offset - 2);
  const auto from_1_to_255 = [](int64_t value) {
    return static_cast<uint32_t>((value % 255 + 509) % 255 + 1);
  };
  const uint32_t x = from_1_to_255(unit[field_offset] + (after_field + 1) * sums.c0 - sums.c1);
  const uint32_t y = from_1_to_255(unit[field_offset + 1] + sums.c1 - (after_field + 2) * sums.c0);
  verdict.status = Status::bad;
  verdict.expected = x << 8 | y;
  return verdict;
}

inline bool seal(MutableBytes data, size_t field_offset) noexcept {
  return seal_optional(data, field_offset,
                       [&](Unit unit) { return verify(unit, 0, field_offset); });
}

}  // namespace wiresum::osi_fletcher
