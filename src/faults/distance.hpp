// How a CRC's Hamming distance falls as messages grow.
#pragma once

#include <cstdint>
#include <vector>

#include "faults/weights.hpp"

namespace wiresum {

// The exponents of a multiple of the generator, ascending from 0: an undetected error.
using FlippedBits = std::vector<uint64_t>;

struct DistanceLimit {
  unsigned distance;
  uint64_t data_bits;  // the distance holds for messages up to this long
  bool exact;          // it fails at one bit more; else the search ended here
};

struct DistanceProfile {
  std::vector<DistanceLimit> limits;  // for each distance from 3 up
  std::vector<FlippedBits> patterns;  // the shortest found of each weight, lightest first
};

// `known` spares a search what has been counted, and makes sure that it finds what is there.
// The generator has a constant term. `effort` multiplies the time and memory allowed.
DistanceProfile distance_profile(const Generator& generator, const Weights& known, double effort,
                                 const Heartbeat& heartbeat = {});

}  // namespace wiresum
