// The parts of a finding in words.
#pragma once

#include <string>

#include "api/conversions.hpp"

namespace wiresum {

// "0x1234", with as many digits as a field of that width has.
std::string value_text(uint64_t value, unsigned bits);
// "single-bit, byte 61 bit 3", for a finding that locates its damage.
std::string damage_text(const Finding& finding);
// "byte-swapped", or "byte-swapped and inverted"
std::string cause_text(Cause cause, std::array<Cause, 2> mistakes);
std::string to_text(const Address& address);

}  // namespace wiresum
