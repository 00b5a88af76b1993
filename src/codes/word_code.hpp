// The codes of `encode` and `decode`, chosen by name.
#pragma once

#include <wiresum/codes.hpp>

#include <string_view>

#include "codes/typed/typed_bits.hpp"

namespace wiresum {

struct WordCode {
  enum class Kind { parity, column_parity, parity2d, hamming, secded, crc, digits };

  Kind kind = Kind::parity;
  Parity parity = Parity::even;
  size_t columns = 0;  // data bits in a row; 0 leaves it to the input
  Bits generator;
  DigitCode digit_code = DigitCode::luhn;
  bool omits_parameters = false;  // a CRC model was named that is more than its generator

  bool has_rows() const noexcept { return kind == Kind::column_parity || kind == Kind::parity2d; }
  // The bits in a row of the code word.
  size_t row_size() const noexcept { return columns + (kind == Kind::parity2d ? 1 : 0); }

  // With `columns` settled: as named, else as the input is grouped, else 8.
  WordCode for_data(const PastedBits& data) const;
  WordCode for_word(const PastedBits& word) const;

  // For every kind but `digits`.
  Bits encode(const Bits& data) const;
  Decoded decode(const Bits& word) const;
};

// Throws std::invalid_argument.
WordCode parse_word_code(std::string_view text);

}  // namespace wiresum
