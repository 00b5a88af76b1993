// CRC models by name, and the classic codes over strings of bits or digits. Every function is
// thread-safe, keeps nothing that it is given, and throws std::invalid_argument for input that
// its code cannot take.
#pragma once

#include <wiresum/common.h>
#include <wiresum/crc.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace wiresum {

struct NamedCrc {
  std::string_view name;
  CrcModel model;
  std::string_view aliases;  // separated by spaces
};

// The models of up to 64 bits in Greg Cook's catalogue. They last as long as the program.
WIRESUM_API std::span<const NamedCrc> crc_catalogue() noexcept;

// Takes a name or an alias, ignoring case and punctuation, or parameters as in
// "width=16 poly=0x1021 init=0xffff refin=true refout=true xorout=0xffff", or a generator alone,
// as in "crc:1011" or "x^3+x+1". A name with several meanings, such as CRC-CCITT, is refused with a
// list of them.
WIRESUM_API CrcModel parse_crc_model(std::string_view text);

// Element 0 is the bit that is written on the left and sent first.
using Bits = std::vector<bool>;

struct Decoded {
  enum class Outcome { clean, corrected, uncorrectable };

  Outcome outcome = Outcome::clean;
  Bits data;            // empty if uncorrectable
  size_t position = 0;  // of the corrected bit in the word, counted from 1 on the left
};

// Plain polynomial division by a generator of any degree, given from its top term down.
// Decoding corrects one bit, unless the word is longer than the generator's period.
WIRESUM_API Bits crc_remainder(const Bits& data, const Bits& generator);
WIRESUM_API Bits crc_encode(const Bits& data, const Bits& generator);
WIRESUM_API Decoded crc_decode(const Bits& word, const Bits& generator);

enum class Parity { even, odd };

// One parity bit after the data.
WIRESUM_API Bits parity_encode(const Bits& data, Parity parity);
WIRESUM_API Decoded parity_decode(const Bits& word, Parity parity);

// The data in rows of `columns` bits, then a row with the parity of each column.
WIRESUM_API Bits column_parity_encode(const Bits& data, size_t columns, Parity parity);
WIRESUM_API Decoded column_parity_decode(const Bits& word, size_t columns, Parity parity);

// Each row of `columns` data bits with an even parity bit, then a row with the even parity of
// each column. Corrects one bit.
WIRESUM_API Bits parity2d_encode(const Bits& data, size_t columns);
WIRESUM_API Decoded parity2d_decode(const Bits& word, size_t columns);

// Hamming's code, with even parity bits at positions 1, 2, 4, 8 and so on. Corrects one bit.
WIRESUM_API Bits hamming_encode(const Bits& data);
WIRESUM_API Decoded hamming_decode(const Bits& word);

// The Hamming word and an even parity bit after it. Corrects one bit and detects two.
WIRESUM_API Bits secded_encode(const Bits& data);
WIRESUM_API Decoded secded_decode(const Bits& word);

enum class DigitCode {
  luhn,   // ISO/IEC 7812: one digit
  mod11,  // as in a ten-digit ISBN: one digit, or X for ten
  mod97,  // ISO 7064 MOD 97-10: two digits; the letters A to Z count as 10 to 35
};

// What to append to `digits`, which holds no separators.
WIRESUM_API std::string check_digits(DigitCode code, std::string_view digits);
WIRESUM_API bool has_right_check_digits(DigitCode code, std::string_view number);

}  // namespace wiresum
