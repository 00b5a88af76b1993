// How much a fit proves.
//
// Evidence is counted in bits: those that the samples had to match, less those that it takes to
// name the check among all that are tried. The costs are the lengths of a prefix code, so random
// samples reach n bits under any check at all with a probability of at most 2^-n.
#pragma once

#include "codes/payload_check.hpp"

namespace wiresum::identifying {

using Samples = std::span<const Bytes>;

inline constexpr double least_evidence = 13.3;  // one chance in 10,000
inline constexpr double ample_evidence = 30;

struct Fit {
  PayloadCheck check;
  double evidence = 0;
  size_t misfits = 0;
  // Of a CRC that was solved for. Each counts the bits of `init` that `xorout` can make up for: in
  // these samples, and in any message.
  bool is_solved = false;
  unsigned open_bits = 0;
  unsigned equivalent_bits = 0;
};

constexpr size_t most_misfits(size_t samples) noexcept { return samples / 3; }

// Of any number from 0 up.
double cost_of_number(size_t number) noexcept;
// Of where the field lies, and of the samples that are put down to damage.
double cost_of_layout(const SumCode& code, const PayloadLayout& layout) noexcept;
double cost_of_misfits(size_t misfits, size_t samples) noexcept;

// The bytes that most samples end in, as many as may follow a field.
std::vector<uint8_t> common_ending(Samples samples);

// How many bytes from `from` on are the same in every sample.
size_t constant_run(Samples samples, size_t from);

}  // namespace wiresum::identifying
