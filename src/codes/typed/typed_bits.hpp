// Bits and digits as people paste them. A character that does not belong is refused with
// std::invalid_argument, which names it and its position.
#pragma once

#include <wiresum/codes.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace wiresum {

struct PastedBits {
  Bits bits;
  size_t group = 0;  // the size of its groups, if there are several and all are alike
};

// "1011 0010", "0b1011_0010", "0xB2".
PastedBits parse_bits(std::string_view raw);

// "0-306-40615-2": the digits alone, and in upper case whatever letters the code has.
std::string parse_digits(std::string_view raw, DigitCode code);

}  // namespace wiresum
