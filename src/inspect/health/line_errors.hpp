// What the wrong FCSs say of the line: how often it flips a bit, and where in the frame.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "inspect/health/size_counts.hpp"

namespace wiresum {

// The likeliest rate, and its 95% interval. With no failure the rate is 0 and `high` is a bound.
struct BitErrorRate {
  double rate = 0;
  double low = 0;
  double high = 0;
};

enum class LengthEffect : uint8_t {
  proportional,  // each bit runs the same risk
  none,          // each frame does
  uneven,        // some sizes fail more than either would have it
};

// Single flipped bits that keep to one place in a word of so many bits.
struct BitLane {
  unsigned word_bits = 0;
  unsigned bit = 0;
  uint64_t frames = 0;
};

struct SizeClass : FrameCount {
  size_t smallest = 0;
  size_t largest = 0;
  double expected = 0;  // failures, if each bit ran the same risk
};

struct LineErrors {
  static constexpr size_t widest_word = 64;

  // The frames whose FCS was right, or wrong in a way that a line could make it.
  SizeCounts sizes;
  std::vector<uint64_t> positions;            // located damage, by its first byte
  std::array<uint64_t, widest_word> lanes{};  // single bits, by their place in a word

  uint64_t& at_position(size_t byte);
  void locate(size_t byte, unsigned bit, bool is_single_bit);
  LineErrors& operator+=(const LineErrors& other);

  FrameCount total() const noexcept { return sizes.total(); }
  // Nothing unless some FCS was right.
  std::optional<BitErrorRate> bit_error_rate() const;
  // The classes of RFC 2819's counters, and one for jumbo frames.
  std::vector<SizeClass> size_classes() const;
  // These two give nothing where chance could explain it.
  std::optional<LengthEffect> length_effect() const;
  std::optional<BitLane> bit_lane() const;
};

}  // namespace wiresum
