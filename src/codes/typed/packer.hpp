// Packs a list of literals into bytes.
#pragma once

#include "codes/spelling.hpp"
#include "codes/typed/values.hpp"

namespace wiresum::typed {

enum class Packing : uint8_t {
  as_written,
  bit_string,  // bits, most significant first, in groups of any size
  bit_stream,  // a byte for each bit
  high_first,  // nibbles or pairs of bits
  low_first,   // the same, or words of several bytes
};

inline bool is_sized(const Literal& literal) noexcept {
  return literal.notation >= Notation::verilog;
}

class Packer {
 public:
  // `part_bits` is the size of every value, where the packing is high_first or low_first.
  Packer(Packing packing, size_t part_bits) : packing_(packing), part_bits_(part_bits) {}

  void take(const Literal& literal, Harvest& harvest) {
    if (held_bits_ == 0) began_ = literal.place;
    const bool is_part = packing_ >= Packing::high_first;
    const bool fits = part_bits_ < 8 ? literal.bits <= 4 && literal.low_byte() >> part_bits_ == 0
                                     : literal.bits % 8 == 0;
    if (is_part && !fits) {
      refuse("the value at ", literal.place.text(), " is not of ", part_bits_,
             " bits like the others");
    }
    const bool is_whole = literal.bits % 8 == 0 || (literal.is_lone_byte && !is_part);
    if (packing_ == Packing::low_first && is_whole) {
      harvest.bytes.insert(harvest.bytes.end(), literal.bytes.rbegin(), literal.bytes.rend());
    } else if (is_whole && held_bits_ == 0 && packing_ != Packing::bit_stream) {
      harvest.bytes.insert(harvest.bytes.end(), literal.bytes.begin(), literal.bytes.end());
    } else if (packing_ != Packing::as_written || (is_sized(literal) && literal.is_field)) {
      take_bits(literal, harvest);
    } else if (is_sized(literal) || literal.notation == Notation::binary) {
      refuse("the value at ", literal.place.text(), " has ", literal.bits, " bits: a byte takes 8");
    } else {
      refuse("an odd number of hex digits begins at ", literal.place.text(), ": a byte takes two");
    }
  }

  void take(Break kind, Harvest& harvest) const {
    if (held_bits_ == 0) return harvest.mark(kind);
    if (kind != Break::paragraph) return;
    refuse("the byte that begins at ", began_.text(), " has only ", held_bits_, " of its 8 bits",
           packing_ == Packing::bit_string ? " (if it is hex, write 0x before it)" : "");
  }

 private:
  void take_bits(const Literal& literal, Harvest& harvest) {
    const bool low_first = packing_ == Packing::low_first;
    const size_t bits = packing_ >= Packing::high_first ? part_bits_ : literal.bits;
    for (size_t n = 0; n < bits; ++n) {
      const size_t i = low_first ? n : bits - 1 - n;
      const auto bit =
          static_cast<uint8_t>(literal.bytes[literal.bytes.size() - 1 - i / 8] >> i % 8 & 1);
      if (packing_ == Packing::bit_stream) {
        harvest.bytes.push_back(bit);
        continue;
      }
      held_ |= static_cast<uint8_t>(bit << (low_first ? held_bits_ : 7 - held_bits_));
      if (++held_bits_ < 8) continue;
      harvest.bytes.push_back(held_);
      held_ = held_bits_ = 0;
    }
  }

  Packing packing_;
  size_t part_bits_;
  uint8_t held_ = 0;
  uint8_t held_bits_ = 0;
  Place began_;
};

}  // namespace wiresum::typed
