#include "codes/identify/long_polynomial.hpp"

#include <algorithm>
#include <bit>

namespace wiresum::identifying {

size_t LongPolynomial::degree() const noexcept {
  return 64 * words_.size() - 1 - static_cast<size_t>(std::countl_zero(words_.back()));
}

void LongPolynomial::trim() noexcept {
  while (!words_.empty() && words_.back() == 0) words_.pop_back();
}

void LongPolynomial::add(uint64_t terms, size_t shift) {
  words_.resize(std::max(words_.size(), shift / 64 + 2));
  words_[shift / 64] ^= terms << shift % 64;
  words_[shift / 64 + 1] ^= terms >> 1 >> (63 - shift % 64);
  trim();
}

// Nearly all of Euclid's time is spent here, in loops that the compiler vectorises.
void LongPolynomial::add(const LongPolynomial& other, size_t shift) {
  if (other.is_zero()) return;
  const size_t size = other.words();
  const size_t bits = shift % 64;
  const size_t needed = (other.degree() + shift) / 64 + 1;
  if (words_.size() < needed) words_.resize(needed);
  uint64_t* to = &words_[shift / 64];
  const uint64_t* from = other.words_.data();
  if (bits == 0) {
    for (size_t i = 0; i < size; ++i) to[i] ^= from[i];
  } else {
    to[0] ^= from[0] << bits;
    for (size_t i = 1; i < size; ++i) to[i] ^= from[i] << bits | from[i - 1] >> (64 - bits);
    if (const uint64_t carry = from[size - 1] >> (64 - bits)) to[size] ^= carry;
  }
  trim();
}

LongPolynomial LongPolynomial::divide(const LongPolynomial& divisor) {
  LongPolynomial quotient;
  while (!is_zero() && degree() >= divisor.degree()) {
    const size_t shift = degree() - divisor.degree();
    quotient.add(1, shift);
    add(divisor, shift);
  }
  return quotient;
}

void LongPolynomial::reduce(const LongPolynomial& divisor) {
  while (!is_zero() && degree() >= divisor.degree()) add(divisor, degree() - divisor.degree());
}

// 1 / (1 + y) = (1 + y)(1 + y^2)(1 + y^4)..., up to terms that lie above the quotient.
void LongPolynomial::divide_by_binomial(size_t n) {
  if (is_zero()) return;
  const size_t size = words();
  const size_t terms = degree() + 1 - n;
  for (size_t shift = n; shift < terms; shift *= 2) {
    add(LongPolynomial(*this), shift);
    words_.resize(std::min(words_.size(), size));
    trim();
  }
  words_.resize(terms / 64 + 1);
  words_.back() &= (uint64_t{1} << terms % 64) - 1;
  trim();
}

void LongPolynomial::divide_out_x() {
  words_.erase(words_.begin(),
               std::ranges::find_if(words_, [](uint64_t word) { return word != 0; }));
  if (is_zero() || words_[0] % 2 != 0) return;
  const int bits = std::countr_zero(words_[0]);
  for (size_t i = 0; i < words(); ++i) {
    words_[i] = words_[i] >> bits | (i + 1 < words() ? words_[i + 1] << (64 - bits) : 0);
  }
  trim();
}

LongPolynomial gcd(LongPolynomial first, LongPolynomial second) {
  while (!second.is_zero()) {
    first.reduce(second);
    std::swap(first, second);
  }
  return first;
}

}  // namespace wiresum::identifying
