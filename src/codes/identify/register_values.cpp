#include "codes/identify/register_values.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "codes/bits.hpp"
#include "codes/polynomial.hpp"

namespace wiresum::identifying {
namespace {

// Equations of the form I * factor = product, modulo the generator, by Gaussian elimination.
class Equations {
 public:
  explicit Equations(Generator generator) noexcept : generator_(generator) {}

  // One that contradicts those before it is left out.
  void add(uint64_t factor, uint64_t product) noexcept {
    std::array<uint64_t, 64> rows{};
    for (unsigned unknown = 0; unknown < generator_.degree;
         ++unknown, factor = generator_.times_x(factor)) {
      for (uint64_t terms = factor; terms != 0; terms &= terms - 1)
        rows[std::countr_zero(terms)] |= uint64_t{1} << unknown;
    }
    Equations grown = *this;
    for (unsigned term = 0; term < generator_.degree; ++term) {
      if (!grown.add_row(rows[term], product >> term & 1)) return;
    }
    *this = grown;
  }

  // With every free bit 0.
  uint64_t solution() const noexcept {
    uint64_t value = 0;
    for (unsigned bit = 0; bit < generator_.degree; ++bit) {
      if (rows_[bit] != 0)
        value |= ((sides_ >> bit ^ static_cast<uint64_t>(std::popcount(rows_[bit] & value))) & 1)
                 << bit;
    }
    return value;
  }

  unsigned free_bits() const noexcept {
    return static_cast<unsigned>(std::count(rows_.begin(), rows_.begin() + generator_.degree, 0));
  }

 private:
  bool add_row(uint64_t row, uint64_t side) noexcept {
    while (row != 0) {
      const int top = 63 - std::countl_zero(row);
      if (rows_[top] == 0) {
        rows_[top] = row;
        sides_ |= side << top;
        return true;
      }
      row ^= rows_[top];
      side ^= sides_ >> top & 1;
    }
    return side == 0;
  }

  Generator generator_;
  std::array<uint64_t, 64> rows_{};  // by their highest unknown
  uint64_t sides_ = 0;
};

struct Remainder {
  uint64_t power;  // x^L
  uint64_t value;
};

// The solutions that the data allows, from each of several samples in case one is damaged.
std::vector<uint64_t> initial_values(std::span<const Remainder> remainders, Generator generator) {
  constexpr size_t most_anchors = 12;
  const uint64_t ones = ~uint64_t{0} >> (64 - generator.degree);
  std::vector<uint64_t> values = {0, ones};
  const size_t count = remainders.size();
  for (size_t anchor = 0; anchor < count; anchor += count / most_anchors + 1) {
    const auto [power, value] = remainders[anchor];
    for (const uint64_t plain : {uint64_t{0}, ones}) {
      Equations with_plain_xor(generator);
      with_plain_xor.add(power, value ^ plain);
      values.push_back(with_plain_xor.solution());
    }
    Equations equations(generator);
    for (size_t i = 1; i < count; ++i) {
      const Remainder& other = remainders[(anchor + i) % count];
      if (other.power != power) equations.add(power ^ other.power, value ^ other.value);
    }
    values.push_back(equations.solution());
  }
  return values;
}

}  // namespace

RegisterValues solve_register_values(Samples samples, const Framing& framing, uint64_t poly) {
  const unsigned width = framing.width;
  const Generator generator{width, poly};
  const Crc bare({width, poly, 0, framing.refin, false, 0});
  std::vector<Remainder> remainders;
  for (const Bytes sample : samples) {
    const Bytes data = framing.data_of(sample);
    remainders.push_back({generator.power(generator.times_x(1), 8 * data.size()),
                          bare(data) ^ *framing.register_of(sample)});
  }
  const auto xor_under = [&](uint64_t init, const Remainder& remainder) {
    return remainder.value ^ generator.multiply(init, remainder.power);
  };

  RegisterValues best;
  size_t best_score = 0;
  for (const uint64_t init : initial_values(remainders, generator)) {
    std::map<uint64_t, size_t> votes;
    for (const Remainder& remainder : remainders) ++votes[xor_under(init, remainder)];
    for (const auto& [final_xor, count] : votes) {
      // Free values can be bent to fit any one sample, so plain ones are worth more than that.
      const size_t plain = (is_plain(init, width) ? 1 : 0) + (is_plain(final_xor, width) ? 1 : 0);
      const size_t score = 2 * count + (plain == 2 ? 3 : plain);
      if (score <= best_score) continue;
      best_score = score;
      best = {init, final_xor};
    }
  }
  Equations lengths(generator);
  std::optional<uint64_t> first_power;
  for (size_t i = 0; i < samples.size(); ++i) {
    if (xor_under(best.init, remainders[i]) != best.xorout) continue;
    best.fitted.push_back(samples[i]);
    if (!first_power) first_power = remainders[i].power;
    lengths.add(remainders[i].power ^ *first_power, 0);
  }
  best.open_bits = lengths.free_bits();
  if (framing.refout) best.xorout = reflect(best.xorout, width);
  return best;
}

unsigned equivalent_bits(unsigned width, uint64_t poly) {
  const Generator generator{width, poly};
  Equations one_byte_more(generator);
  one_byte_more.add(generator.power(generator.times_x(1), 8) ^ 1, 0);
  return one_byte_more.free_bits();
}

}  // namespace wiresum::identifying
