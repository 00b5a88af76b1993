// What a CRC guarantees at one message length, by counting and not by sampling.
#pragma once

#include <wiresum/crc.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "codes/bits.hpp"
#include "faults/distance.hpp"

namespace wiresum {

// Only the generator bears on strength, so a name such as CRC-CCITT will do although its meanings
// differ in all else.
struct NamedGenerator {
  std::string name;
  Generator generator;
  std::optional<BitOrder> order;  // if the name settles it
};

// Throws std::invalid_argument.
NamedGenerator parse_generator(std::string_view text);

struct Strength {
  struct AtNoise {
    double ber;
    Rate undetected;  // per word sent
  };

  NamedGenerator code;
  uint64_t data_bits = 0;
  Weights weights;
  unsigned least_distance = 0;
  // An undetected error, as offsets from the first bit sent. Its size bounds the distance above.
  std::vector<uint64_t> example;
  std::vector<DistanceLimit> limits;
  std::vector<AtNoise> noise;

  bool distance_is_exact() const noexcept { return least_distance == example.size(); }
  // The weights worth showing run from 2 to this.
  unsigned heaviest_shown() const noexcept;
};

inline constexpr uint64_t most_data_bits = uint64_t{1} << 36;

// `effort` multiplies the work allowed, which at 1 is some seconds at worst.
Strength crc_strength(const NamedGenerator& code, uint64_t data_bits,
                      std::span<const double> bers = {}, double effort = 1,
                      const Heartbeat& heartbeat = {});

// The share of bursts of that length that a generator with a constant term misses.
double burst_miss_rate(unsigned degree, uint64_t length) noexcept;

}  // namespace wiresum
