#include "inspect/fastpath/crc_weights.hpp"

namespace wiresum::fastpath {
namespace {

constexpr uint64_t generator = 0x1db710641;  // IEEE 802.3, 3.2.9, with x^32 as bit 0
constexpr uint64_t one = uint64_t{1} << 31;

constexpr uint64_t times_x(uint64_t value) noexcept {
  return value >> 1 ^ (value & 1) * (generator >> 1);
}
constexpr uint64_t over_x(uint64_t value) noexcept {
  return value << 1 ^ (value >> 31) * generator;
}

consteval CrcWeights derive_weights() {
  CrcWeights weights{};
  uint64_t weight = one;
  for (int bit = 0; bit < 33; ++bit) weight = over_x(weight);
  for (size_t n = 0; n <= CrcWeights::reach; ++n) {
    weights.rows[n % 8][CrcWeights::reach / 8 - n / 8] = weight;
    for (int bit = 0; bit < 8; ++bit) weight = times_x(weight);
  }

  // Long division: the quotient whose product with the generator is 1 in its first 64 bits.
  uint64_t left = 1;
  for (unsigned bit = 0; bit < 64; ++bit) {
    if ((left >> bit & 1) == 0) continue;
    weights.reduction[0] |= uint64_t{1} << bit;
    left ^= generator << bit;
  }
  weights.reduction[1] = generator;
  return weights;
}

}  // namespace

constinit const CrcWeights crc_weights = derive_weights();

}  // namespace wiresum::fastpath
