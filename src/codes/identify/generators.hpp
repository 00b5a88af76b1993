// Finds a CRC's generator G without knowing its initial value I or its final XOR X.
//
// Write a sample of L data bits as T = data * x^width + check. Then T = I * x^L + X (mod G). Two
// samples of one length, or three of any lengths, combine so that I and X cancel. What is left is a
// multiple of G, and G is the greatest common divisor of a few such multiples.
#pragma once

#include <optional>

#include "codes/identify/evidence.hpp"
#include "codes/identify/long_polynomial.hpp"

namespace wiresum::identifying {

// All that must be assumed about a CRC before the algebra can begin.
struct Framing {
  unsigned width;
  bool refin;
  bool refout;
  PayloadLayout layout;

  size_t field_size() const noexcept { return (width + 7) / 8; }
  size_t overhead() const noexcept { return layout.skip + field_size() + layout.trailer.size(); }
  Bytes data_of(Bytes sample) const noexcept {
    return sample.subspan(layout.skip, sample.size() - overhead());
  }
  Bytes field_of(Bytes sample) const noexcept {
    return sample.last(field_size() + layout.trailer.size()).first(field_size());
  }
  // The field, in the bit order of the generator. Nothing if the sample has no such field.
  std::optional<uint64_t> register_of(Bytes sample) const noexcept;
  SumCode code(uint64_t poly = 1, uint64_t init = 0, uint64_t xorout = 0) const noexcept {
    return {SumCode::Kind::crc, {width, poly, init, refin, refout, xorout}};
  }
};

// Multiples of the generator, if the samples are sound. They have a field, and are sorted by
// length.
std::vector<LongPolynomial> multiples_of_generator(Samples samples, const Framing& framing);

// What the `multiples` have in common. One that would leave less than `width` is passed over, as
// if its samples were damaged.
LongPolynomial common_factor(LongPolynomial factor, std::span<const LongPolynomial> multiples,
                             unsigned width);

// The factors of that degree, without their top term. None if `factor` is of far higher degree.
std::vector<uint64_t> generators_dividing(const LongPolynomial& factor, unsigned width);

// How many are linearly independent: the others follow from them, and prove nothing more.
size_t rank_of(std::vector<LongPolynomial> multiples);

}  // namespace wiresum::identifying
