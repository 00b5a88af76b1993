#include "codes/identify/generators.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "codes/bits.hpp"

namespace wiresum::identifying {
namespace {

struct CodeWord {
  LongPolynomial terms;
  size_t data_bits;
};

CodeWord code_word(Bytes sample, const Framing& framing) {
  const Bytes data = framing.data_of(sample);
  CodeWord word{LongPolynomial(*framing.register_of(sample)), 8 * data.size()};
  for (size_t at = 0; at < data.size(); at += 8) {
    const Bytes part = data.subspan(at, std::min<size_t>(8, data.size() - at));
    const auto bits = static_cast<unsigned>(8 * part.size());
    const uint64_t terms = framing.refin ? reflect(load_field(part, std::endian::little), bits)
                                         : load_field(part, std::endian::big);
    word.terms.add(terms, word.data_bits - 8 * at - bits + framing.width);
  }
  return word;
}

LongPolynomial sum_of(const CodeWord& first, const CodeWord& second) {
  LongPolynomial sum = first.terms;
  sum.add(second.terms);
  return sum;
}

// With lengths L, L + a and L + b, T1 + T2 = I * x^L * (x^a + 1) and T1 + T3 = I * x^L * (x^b + 1).
// Each is multiplied by the other's binomial, less the factor that the two binomials share.
LongPolynomial cancelled(const CodeWord& first, const CodeWord& second, const CodeWord& third) {
  const size_t a = second.data_bits - first.data_bits;
  const size_t b = third.data_bits - first.data_bits;
  LongPolynomial multiple = sum_of(second, third);
  multiple.add(sum_of(first, second), b);
  multiple.add(sum_of(first, third), a);
  multiple.divide_by_binomial(std::gcd(a, b));
  return multiple;
}

}  // namespace

std::optional<uint64_t> Framing::register_of(Bytes sample) const noexcept {
  if (sample.size() <= overhead() ||
      !std::ranges::equal(sample.last(layout.trailer.size()), layout.trailer)) {
    return std::nullopt;
  }
  const uint64_t value = load_field(field_of(sample), layout.order);
  if (value >> 1 >> (width - 1) != 0) return std::nullopt;
  return refout ? reflect(value, width) : value;
}

std::vector<LongPolynomial> multiples_of_generator(Samples samples, const Framing& framing) {
  std::vector<LongPolynomial> multiples;
  std::vector<CodeWord> latest;  // of each length
  for (const Bytes sample : samples) {
    CodeWord word = code_word(sample, framing);
    if (!latest.empty() && latest.back().data_bits == word.data_bits) {
      multiples.push_back(sum_of(latest.back(), word));
      latest.pop_back();
    } else if (latest.size() >= 2) {
      multiples.push_back(cancelled(latest[latest.size() - 2], latest.back(), word));
    }
    latest.push_back(std::move(word));
  }
  std::erase(multiples, LongPolynomial());
  return multiples;
}

LongPolynomial common_factor(LongPolynomial factor, std::span<const LongPolynomial> multiples,
                             unsigned width) {
  factor.divide_out_x();
  for (const LongPolynomial& multiple : multiples) {
    if (factor.degree() <= width) break;
    LongPolynomial common = gcd(multiple, factor);
    if (common.degree() >= width) factor = std::move(common);
  }
  return factor;
}

std::vector<uint64_t> generators_dividing(const LongPolynomial& factor, unsigned width) {
  // Even two multiples seldom share this much by chance.
  constexpr size_t most_excess = 10;
  if (factor.degree() < width || factor.degree() > width + most_excess) return {};
  const uint64_t top = uint64_t{1} << (factor.degree() - width);
  std::vector<uint64_t> generators;
  for (uint64_t excess = top | 1; excess < 2 * top; excess += 2) {
    LongPolynomial remainder = factor;
    LongPolynomial generator = remainder.divide(LongPolynomial(excess));
    generator.add(1, width);
    if (remainder.is_zero()) generators.push_back(generator.low_terms());
  }
  return generators;
}

size_t rank_of(std::vector<LongPolynomial> multiples) {
  std::map<size_t, const LongPolynomial*> basis;  // by degree
  for (LongPolynomial& multiple : multiples) {
    while (!multiple.is_zero()) {
      const auto [entry, is_new] = basis.emplace(multiple.degree(), &multiple);
      if (is_new) break;
      multiple.add(*entry->second);
    }
  }
  return basis.size();
}

}  // namespace wiresum::identifying
