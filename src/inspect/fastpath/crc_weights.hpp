// The constants for Ethernet's CRC-32, worked out as the library is compiled.
//
// The register after a message M is M x^32 modulo the generator P. So a 64-bit word that starts n
// bytes before the end of M contributes itself times x^(8n - 32), whatever the other words are.
//
// Bits are sent lowest first, so in a word or a factor bit 0 is the highest term. The product of
// such a word and a 32-bit factor fills 95 bits. Read as 96, it is too great by one power of x, and
// so the word's *weight* is x^(8n - 33).
#pragma once

#include <cstddef>
#include <cstdint>

namespace wiresum::fastpath {

struct CrcWeights {
  // The weights go this far, in bytes: past any frame but a jumbo one.
  static constexpr size_t reach = 1984;
  static constexpr size_t row_size = 256;

  // rows[n % 8][reach / 8 - n / 8] is the weight for n bytes, so that each row counts down a word
  // at a time and one load fetches the weights for a whole vector. Rows end in zeros.
  alignas(64) uint64_t rows[8][row_size];

  // To take 96 bits modulo P: the factor that gives the multiple of P which clears their first 64,
  // and then P itself.
  alignas(16) uint64_t reduction[2];
};

[[gnu::visibility("hidden")]] extern const CrcWeights crc_weights;

}  // namespace wiresum::fastpath
