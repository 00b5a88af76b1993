#include "faults/weights.hpp"

#include <array>
#include <cmath>
#include <map>
#include <unordered_map>

#include "faults/sum_set.hpp"

namespace wiresum {
namespace {

constexpr uint64_t heaviest_count = 32;
constexpr uint64_t heaviest_share = 4096;
// The limits on memory: about 64 MiB and 150 MiB.
constexpr unsigned widest_transform = 24;
constexpr uint64_t longest_search = uint64_t{1} << 22;

// How many words of the dual code have each weight. `columns[s]` is the number of bits whose
// syndrome is s, and its Walsh-Hadamard transform is each dual word's zeros less its ones.
std::map<uint64_t, uint64_t> dual_weights(std::vector<int32_t> columns, uint64_t bits) {
  for (size_t half = 1; half < columns.size(); half *= 2) {
    for (size_t block = 0; block < columns.size(); block += 2 * half) {
      for (size_t i = block; i < block + half; ++i) {
        const int32_t other = columns[i + half];
        columns[i + half] = columns[i] - other;
        columns[i] += other;
      }
    }
  }
  std::unordered_map<uint64_t, uint64_t> words;
  for (const int32_t balance : columns) ++words[(bits - balance) / 2];
  return {words.begin(), words.end()};
}

std::vector<Count> binomials(uint64_t n, size_t count) {
  std::vector<Count> row(count, 1);
  for (size_t k = 1; k < count; ++k) row[k] = k > n ? 0 : row[k - 1] * (n - k + 1) / k;
  return row;
}

// MacWilliams's identity: the number of words of weight k is the mean, over the dual's words, of
// the Krawtchouk polynomial K_k at their weight. The sums may wrap, as long as the result fits.
void count_from_dual(Weights& weights, const std::map<uint64_t, uint64_t>& dual, int check_bits,
                     uint64_t heaviest) {
  size_t known = 1;
  while (known <= std::min(heaviest, heaviest_count) &&
         choices(weights.bits, known) < std::ldexp(1, 122 - check_bits)) {
    ++known;
  }
  std::vector<Count> sums(known);
  for (const auto& [weight, words] : dual) {
    const auto inside = binomials(weight, known);
    const auto outside = binomials(weights.bits - weight, known);
    for (size_t k = 0; k < known; ++k) {
      for (size_t i = 0; i <= k; ++i) {
        const Count term = inside[i] * outside[k - i] * words;
        sums[k] += i % 2 == 0 ? term : -term;
      }
    }
  }
  for (const Count sum : sums) weights.counts.emplace_back(sum >> check_bits);
}

// The same in floating point, with K_k divided by C(n, k). Its recurrence is stable up to n / 2,
// and symmetry gives the rest.
void share_from_dual(Weights& weights, const std::map<uint64_t, uint64_t>& dual, int check_bits,
                     uint64_t heaviest) {
  const auto n = static_cast<double>(weights.bits);
  auto& shares = weights.shares;
  shares.assign(std::min({heaviest, heaviest_share, weights.bits}) + 1, 0);
  for (const auto& [weight, words] : dual) {
    double before = 0;
    double value = std::ldexp(static_cast<double>(words), -check_bits);
    for (uint64_t k = 0; k < shares.size() && 2 * k <= weights.bits; ++k) {
      shares[k] += value;
      const uint64_t mirror = weights.bits - k;
      if (mirror != k && mirror < shares.size()) shares[mirror] += weight % 2 == 0 ? value : -value;
      const auto real_k = static_cast<double>(k);
      const double slope = n - 2 * static_cast<double>(weight);
      before = std::exchange(value, (slope * value - real_k * before) / (n - real_k));
    }
  }
}

void weigh_by_dual(Weights& weights, std::vector<int32_t> columns, uint64_t heaviest) {
  const int check_bits = std::countr_zero(columns.size());
  const auto dual = dual_weights(std::move(columns), weights.bits);
  count_from_dual(weights, dual, check_bits, heaviest);
  share_from_dual(weights, dual, check_bits, heaviest);
}

std::vector<int32_t> crc_columns(const Generator& generator, uint64_t bits) {
  std::vector<int32_t> columns(size_t{1} << generator.degree);
  const uint64_t period = generator.period();
  uint64_t syndrome = 1;
  for (uint64_t i = 0; i < std::min(bits, period); ++i, syndrome = generator.times_x(syndrome)) {
    columns[syndrome] = static_cast<int32_t>((bits - 1 - i) / period + 1);
  }
  return columns;
}

// A pattern whose terms run from x^0 to x^top fits a word in bits - top places. This adds those
// up for `top` and for each later exponent with the same syndrome.
Count placements(uint64_t top, uint64_t period, uint64_t bits) {
  if (top >= bits) return 0;
  const Count repeats = (bits - 1 - top) / period;
  return (repeats + 1) * (bits - top) - period * repeats * (repeats + 1) / 2;
}

// Every shift of an undetected pattern is undetected. So fix the lowest term at x^0, try all
// choices of the middle terms, and look the top one up: n^(weight - 2) steps, not n^weight.
Count count_by_search(const Generator& generator, uint64_t bits, unsigned weight,
                      const Heartbeat& heartbeat) {
  const auto powers = generator.powers_of_x(bits);
  SumSet exponents;
  for (size_t i = 0; i < bits; ++i) exponents.insert(powers[i], static_cast<uint32_t>(i));
  const uint64_t period = exponents.size();  // or `bits`, which serves as well

  Count total = 0;
  std::array<uint64_t, heaviest_count> middle{};
  const auto count_patterns = [&](uint64_t sum) {
    if (const auto found = exponents.find(sum)) {
      const uint64_t last = weight == 2 ? 0 : middle[weight - 3];
      const uint64_t laps = *found > last ? 0 : (last - *found) / period + 1;
      total += placements(*found + laps * period, period, bits);
    }
    return false;
  };
  if (weight == 2) count_patterns(1);
  for (size_t first = 1; weight > 2 && first < bits; ++first) {
    if (heartbeat && (weight > 3 || first % 4096 == 1)) heartbeat();
    middle[0] = first;
    any_sum(powers, first + 1, weight - 3, 1 ^ powers[first], &middle[1], count_patterns);
  }
  return total;
}

void weigh_by_search(Weights& weights, const Generator& generator, uint64_t heaviest,
                     const Budget& budget) {
  const uint64_t bits = weights.bits;
  weights.counts = {1, 0};
  for (unsigned weight = 2; weight <= std::min(heaviest, heaviest_count); ++weight) {
    auto& count = weights.counts.emplace_back();
    if (weights.even_only && weight % 2 != 0) continue;
    if (bits > longest_search) {
      if (weight == 2) count = placements(generator.period(), generator.period(), bits);
    } else if (choices(bits, weight - 2) <= (weight <= 4 ? budget.steps : budget.extra_steps)) {
      count = count_by_search(generator, bits, weight, budget.heartbeat);
    }
  }
}

}  // namespace

std::optional<Count> Weights::count(uint64_t weight) const noexcept {
  if (weight > bits || (even_only && weight % 2 != 0)) return 0;
  return weight < counts.size() ? counts[weight] : std::nullopt;
}

std::optional<Rate> Weights::miss_rate(uint64_t weight) const noexcept {
  if (const auto words = count(weight)) {
    return Rate{*words == 0 ? 0 : static_cast<double>(*words) / choices(bits, weight)};
  }
  if (weight < shares.size()) return Rate{std::clamp(shares[weight], 0.0, 1.0)};
  if (!typical_share) return std::nullopt;
  return Rate{*typical_share * (even_only ? 2 : 1), false};
}

Weights crc_weights(const Generator& generator, uint64_t bits, uint64_t heaviest,
                    const Budget& budget) {
  const int degree = static_cast<int>(generator.degree);
  Weights weights{.bits = bits,
                  .even_only = generator.detects_odd_errors(),
                  .typical_share = std::ldexp(1, -degree)};
  if (bits - generator.degree <= listable_data_bits) {
    weights.counts.assign(bits + 1, 0);
    weights.counts[0] = 1;
    each_code_word(generator, bits - generator.degree,
                   [&weights](Count, unsigned weight) { ++*weights.counts[weight]; });
  } else if (generator.degree <= widest_transform && bits <= INT32_MAX &&
             std::ldexp(degree, degree) <= budget.steps) {
    weigh_by_dual(weights, crc_columns(generator, bits), heaviest);
  } else {
    weigh_by_search(weights, generator, heaviest, budget);
  }
  return weights;
}

Weights hamming_weights(uint64_t bits, bool extended, uint64_t heaviest) {
  const uint64_t length = extended ? bits - 1 : bits;
  const uint64_t syndromes = std::bit_ceil(length + 1);
  const uint64_t parity_check = extended ? syndromes : 0;
  std::vector<int32_t> columns(syndromes + parity_check);
  for (uint64_t position = extended ? 0 : 1; position <= length; ++position) {
    columns[parity_check + position] = 1;
  }
  Weights weights{.bits = bits,
                  .even_only = extended,
                  .typical_share = 1 / static_cast<double>(columns.size())};
  weigh_by_dual(weights, std::move(columns), heaviest);
  return weights;
}

// Four errors hide only on a rectangle's corners, and six only two to a line on three rows and
// three columns, which they can be in six ways.
Weights parity2d_weights(uint64_t rows, uint64_t columns) {
  const auto down = binomials(rows, 4);
  const auto across = binomials(columns, 4);
  return {.bits = rows * columns,
          .counts = {1, 0, 0, 0, down[2] * across[2], 0, 6 * down[3] * across[3]},
          .even_only = true};
}

}  // namespace wiresum
