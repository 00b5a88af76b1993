// Finds a CRC's initial value I and final XOR X, once its generator is known.
//
// A sample of L data bits leaves the remainder I * x^L + X. That is linear in I, so samples of two
// lengths give a system of equations over GF(2).
#pragma once

#include "codes/identify/generators.hpp"

namespace wiresum::identifying {

struct RegisterValues {
  uint64_t init = 0;
  uint64_t xorout = 0;  // as in a CrcModel
  std::vector<Bytes> fitted;
  unsigned open_bits = 0;  // of `init`, which `xorout` makes up for at the lengths in `fitted`
};

constexpr bool is_plain(uint64_t value, unsigned width) noexcept {
  return value == 0 || value == ~uint64_t{0} >> (64 - width);
}

// The values that fit most samples, and among those the plainest. Each sample has a field.
RegisterValues solve_register_values(Samples samples, const Framing& framing, uint64_t poly);

// The bits of `init` that `xorout` makes up for at every length.
unsigned equivalent_bits(unsigned width, uint64_t poly);

}  // namespace wiresum::identifying
