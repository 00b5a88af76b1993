// ISO transport class 4 (RFC 905, 6.17 and 13), whose checksum is an optional parameter.
#pragma once

#include "framers/osi/osi_fletcher.hpp"

namespace wiresum::tp4 {

struct Tpdu {
  size_t size = 0;             // TPDUs without user data may be followed by another (6.4)
  size_t checksum_offset = 0;  // 0 if it has none
};

// The offset of the checksum's value, or 0, if the header from `at` on is a list of parameters.
inline std::optional<size_t> find_checksum(Unit header, size_t at) noexcept {
  constexpr uint8_t checksum_parameter = 0xc3;
  size_t found = 0;
  for (; header.has(at + 2); at += 2 + header[at + 1]) {
    if (header[at] == checksum_parameter && header[at + 1] == 2) found = at + 2;
  }
  return at == header.size ? std::optional(found) : std::nullopt;
}

// Nothing if the bytes do not start with a TPDU's header.
inline std::optional<Tpdu> parse(Unit data) noexcept {
  struct Kind {
    uint8_t code;
    uint8_t fixed_sizes[2];  // in the normal and extended formats, which only the peers can tell
    bool has_data;
  };
  static constexpr Kind kinds[] = {
      {0xe, {7, 7}, true},    // connection request
      {0xd, {7, 7}, true},    // connection confirm
      {0x8, {7, 7}, true},    // disconnect request
      {0xc, {6, 6}, false},   // disconnect confirm
      {0xf, {5, 8}, true},    // data
      {0x1, {5, 8}, true},    // expedited data
      {0x6, {5, 10}, false},  // acknowledgement
      {0x2, {5, 8}, false},   // expedited acknowledgement
      {0x5, {5, 10}, false},  // reject
      {0x7, {5, 5}, false},   // error
  };
  if (!data.has(2) || !data.has(data[0] + 1U)) return std::nullopt;
  const Kind* kind = std::ranges::find(kinds, data[1] >> 4, &Kind::code);
  if (kind == std::end(kinds)) return std::nullopt;

  const Unit header = data.first(data[0] + 1U);
  const auto normal = find_checksum(header, kind->fixed_sizes[0]);
  const auto extended = find_checksum(header, kind->fixed_sizes[1]);
  if (!normal && !extended) return std::nullopt;
  return Tpdu{kind->has_data ? data.size : header.size,
              std::max(normal.value_or(0), extended.value_or(0))};
}

inline Verdict verify(Unit data, const Tpdu& tpdu) noexcept {
  if (tpdu.checksum_offset == 0) return Verdict::absent();
  // 6.17 asks only that the sums be zero, and gives 0000 no meaning of its own.
  Verdict verdict = osi_fletcher::verify(data.first(tpdu.size), 0, tpdu.checksum_offset);
  if (verdict.stored == 0 && verdict.expected == 0xffff) {
    verdict.status = Status::good;
    verdict.expected = 0;
  }
  return verdict;
}

inline Verdict verify_first(Unit data) noexcept {
  const auto tpdu = parse(data);
  return tpdu ? verify(data, *tpdu) : Verdict::malformed(Reason::length_too_short);
}

// Seals the first TPDU in `data`, if it has the checksum parameter.
inline bool seal(MutableBytes data) noexcept {
  const auto tpdu = parse(Unit::of(data));
  return tpdu && tpdu->checksum_offset != 0 &&
         osi_fletcher::seal(data.first(tpdu->size), tpdu->checksum_offset);
}

}  // namespace wiresum::tp4
