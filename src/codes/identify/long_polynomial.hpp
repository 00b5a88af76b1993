// Polynomials over GF(2) of any degree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace wiresum::identifying {

class LongPolynomial {
 public:
  LongPolynomial() = default;
  // Bit n is the coefficient of x^n.
  explicit LongPolynomial(uint64_t terms) { add(terms, 0); }

  bool is_zero() const noexcept { return words_.empty(); }
  // Of a polynomial that is not zero.
  size_t degree() const noexcept;
  size_t words() const noexcept { return words_.size(); }
  uint64_t low_terms() const noexcept { return is_zero() ? 0 : words_[0]; }

  // Each adds its first argument times x^shift.
  void add(uint64_t terms, size_t shift);
  void add(const LongPolynomial& other, size_t shift = 0);

  // Leaves the remainder, and returns the quotient. The divisor is not zero.
  LongPolynomial divide(const LongPolynomial& divisor);
  void reduce(const LongPolynomial& divisor);
  // By x^n + 1, which must be a factor.
  void divide_by_binomial(size_t n);
  // By the highest power of x that is a factor.
  void divide_out_x();

  bool operator==(const LongPolynomial&) const = default;

 private:
  void trim() noexcept;

  std::vector<uint64_t> words_;  // lowest first; the last is not 0
};

LongPolynomial gcd(LongPolynomial first, LongPolynomial second);

}  // namespace wiresum::identifying
