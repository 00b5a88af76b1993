// From the syndrome of a 32-bit CRC, the difference between the stored and the right value, back to
// the damage. It depends on the damage and its distance from the end, and not on the data.
//
// A syndrome is reflected here: its top bit is the coefficient of 1. A distance is the number of
// bits that follow in the code word.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace wiresum {

// The longest unit in which damage is located: past any jumbo frame.
inline constexpr size_t longest_located_unit = 16384;

// Each takes the size of the code word in bytes. The first two may give a distance beyond it.
std::optional<size_t> find_bit_by_ethernet(uint32_t syndrome, size_t size);
std::optional<size_t> find_bit_by_castagnoli(uint32_t syndrome);
// Traffic pushes the tables out of the cache. This asks for what the first will soon look up.
void fetch_place_of_bit(uint32_t syndrome, size_t size) noexcept;

struct Flips {
  size_t first = 0;   // counted from the start of the code word, in the order sent
  uint64_t mask = 0;  // bit n is the one sent n places later
};

// IEEE 802.3, 49.2.6: the descrambler of 64b/66b repeats a line error 39 and 58 bits later. Near
// either end of the frame, only two of the three fall inside it.
std::optional<Flips> find_scrambled_bit(uint32_t syndrome, size_t size);
// Two or more bits of one byte, as a spoilt 8b/10b or 4b/5b code group gives.
std::optional<Flips> find_spoilt_byte(uint32_t syndrome, size_t size);

}  // namespace wiresum
