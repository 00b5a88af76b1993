#pragma once

#include <wiresum/traffic.hpp>

namespace wiresum {

// The natural logarithm of the chance of exactly that many events, for 0 < probability < 1.
double log_binomial_chance(uint64_t events, uint64_t trials, double probability);

}  // namespace wiresum
