#include "faults/interval.hpp"

#include <cmath>
#include <stdexcept>

namespace wiresum {
namespace {

enum class Side { fewer, more };

// The chance of `events` or fewer, or of `events` or more. On the side that lies away from the
// mean the terms only shrink, so the sum can stop early.
double tail(Side side, uint64_t events, uint64_t trials, double probability) {
  const double odds = probability / (1 - probability);
  const auto n = static_cast<double>(trials);
  double term = std::exp(log_binomial_chance(events, trials, probability));
  double sum = 0;
  for (auto k = static_cast<double>(events); term > sum * 1e-12;) {
    sum += term;
    term *= side == Side::more ? (n - k) / (k + 1) * odds : k / (n - k + 1) / odds;
    k += side == Side::more ? 1 : -1;
  }
  return sum;
}

// Bisects between the observed rate and `far`, which is 0 or 1.
double limit(Side side, uint64_t events, uint64_t trials, double far) {
  double near = static_cast<double>(events) / static_cast<double>(trials);
  for (int step = 0; step < 100; ++step) {
    const double middle = (near + far) / 2;
    if (middle == near || middle == far) break;
    (tail(side, events, trials, middle) > 0.025 ? near : far) = middle;
  }
  return far;
}

}  // namespace

double log_binomial_chance(uint64_t events, uint64_t trials, double probability) {
  // The three factorials all but cancel, which takes more digits than a double has.
  const auto k = static_cast<long double>(events);
  const auto n = static_cast<long double>(trials);
  const long double p = probability;
  return static_cast<double>(std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1) +
                             k * std::log(p) + (n - k) * std::log1p(-p));
}

Interval confidence_interval(uint64_t events, uint64_t trials) {
  if (events > trials) throw std::invalid_argument("there cannot be more events than trials");
  if (trials == 0) return {};
  return {limit(Side::more, events, trials, 0), limit(Side::fewer, events, trials, 1)};
}

}  // namespace wiresum
