// The weight distribution of a linear code. An error goes undetected just when it is itself a
// code word, so this gives the miss rates exactly.
#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "codes/polynomial.hpp"

namespace wiresum {

using Count = __uint128_t;

struct Rate {
  double value = 0;
  bool exact = true;  // else it takes errors too heavy to count to give random syndromes
};

// Called now and then during a long search, which it can end by throwing. It may be empty.
using Heartbeat = std::function<void()>;

// How much work a count may take, in steps of about a nanosecond. Unlike a clock, that gives the
// same answer on every machine.
struct Budget {
  double steps;        // for weights up to 4
  double extra_steps;  // for each heavier one
  Heartbeat heartbeat = {};
};

struct Weights {
  uint64_t bits = 0;                         // in a word
  std::vector<std::optional<Count>> counts;  // of the words of each weight, where known
  std::vector<double> shares;                // the same as shares of all errors, if they overflow
  bool even_only = false;
  std::optional<double> typical_share;  // of errors that are too heavy to count

  std::optional<Count> count(uint64_t weight) const noexcept;
  // Of the errors of that weight.
  std::optional<Rate> miss_rate(uint64_t weight) const noexcept;
};

// Up to the weight `heaviest`, as far as the budget goes. The generator has a constant term.
Weights crc_weights(const Generator& generator, uint64_t bits, uint64_t heaviest,
                    const Budget& budget);
// With `extended`, the last bit is the parity of the whole word.
Weights hamming_weights(uint64_t bits, bool extended, uint64_t heaviest);
// Of a block, its parity row and column included.
Weights parity2d_weights(uint64_t rows, uint64_t columns);

// With so few data bits, every code word can be listed.
inline constexpr uint64_t listable_data_bits = 22;

// Calls visit(word, weight) for every code word but zero, those of fewer data bits first.
template <typename Visit>
void each_code_word(const Generator& generator, uint64_t data_bits, const Visit& visit) {
  const Count polynomial = Count{1} << generator.degree | generator.low_terms;
  Count word = 0;
  for (uint64_t gray = 1; gray >> data_bits == 0; ++gray) {
    word ^= polynomial << std::countr_zero(gray);
    visit(word, static_cast<unsigned>(std::popcount(static_cast<uint64_t>(word)) +
                                      std::popcount(static_cast<uint64_t>(word >> 64))));
  }
}

}  // namespace wiresum
