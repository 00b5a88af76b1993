// Strings of bits, and where a stream's bits lie in its bytes.
#pragma once

#include <wiresum/codes.hpp>
#include <wiresum/frame.hpp>

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "base/bytes.hpp"
#include "kernels/modulus.hpp"

namespace wiresum {

// Of the bit sent after `offset` others, within byte offset / 8: 0 is the least significant.
constexpr unsigned bit_in_byte(uint64_t offset, BitOrder order) noexcept {
  return static_cast<unsigned>(order == BitOrder::lsb_first ? offset % 8 : 7 - offset % 8);
}

inline bool bit_at(Bytes bytes, uint64_t offset, BitOrder order) noexcept {
  return ((bytes[offset / 8] >> bit_in_byte(offset, order)) & 1) != 0;
}

inline void flip_bit(MutableBytes bytes, uint64_t offset, BitOrder order) noexcept {
  bytes[offset / 8] ^= static_cast<uint8_t>(1U << bit_in_byte(offset, order));
}

// The lowest `width` bits in the opposite order.
constexpr uint64_t reflect(uint64_t value, unsigned width) noexcept {
  return kernels::mirror(value) >> (64 - width);
}

// A number that fills a field of 1 to 8 bytes.
inline uint64_t load_field(Bytes field, std::endian order) noexcept {
  uint64_t value = 0;
  for (size_t i = 0; i < field.size(); ++i) {
    value = value << 8 | field[order == std::endian::big ? i : field.size() - 1 - i];
  }
  return value;
}

inline void store_field(MutableBytes field, uint64_t value, std::endian order) noexcept {
  for (size_t i = 0; i < field.size(); ++i, value >>= 8) {
    field[order == std::endian::little ? i : field.size() - 1 - i] = static_cast<uint8_t>(value);
  }
}

// Most significant bit first.
inline Bits unpack(Bytes bytes) {
  Bits bits(bytes.size() * 8);
  for (size_t i = 0; i < bits.size(); ++i) bits[i] = bit_at(bytes, i, BitOrder::msb_first);
  return bits;
}

// Most significant bit first, and padded with zeros.
inline std::vector<uint8_t> pack(const Bits& bits) {
  std::vector<uint8_t> bytes((bits.size() + 7) / 8);
  for (size_t i = 0; i < bits.size(); ++i) {
    bytes[i / 8] |= static_cast<uint8_t>(bits[i] << (7 - i % 8));
  }
  return bytes;
}

inline Bits slice(const Bits& bits, size_t from, size_t count) {
  const auto first = bits.begin() + static_cast<ptrdiff_t>(from);
  return {first, first + static_cast<ptrdiff_t>(count)};
}

inline Bits joined(Bits first, const Bits& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

inline size_t ones(const Bits& bits) noexcept {
  return static_cast<size_t>(std::count(bits.begin(), bits.end(), true));
}

// With a space after every `group` bits, if that is not 0.
inline std::string bits_text(const Bits& bits, size_t group = 0) {
  std::string text;
  for (size_t i = 0; i < bits.size(); ++i) {
    if (group != 0 && i != 0 && i % group == 0) text += ' ';
    text += bits[i] ? '1' : '0';
  }
  return text;
}

}  // namespace wiresum
