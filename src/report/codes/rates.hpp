// Probabilities for people.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <optional>
#include <string>

#include "faults/weights.hpp"

namespace wiresum::report {

// Three digits, and more where it takes more to tell the value from 1.
inline std::string rate_text(double rate) {
  if (rate == 0 || rate == 1) return rate == 0 ? "0" : "1";
  if (rate < 0.001) return fmt::format("{:.2e}", rate);
  int digits = 3;
  while (digits < 12 && 1 - rate < std::pow(10, 1 - digits)) ++digits;
  return fmt::format("{:#.{}g}", rate, digits);
}

inline std::string rate_text(const std::optional<Rate>& rate) {
  return !rate ? "-" : (rate->exact ? "" : "~") + rate_text(rate->value);
}

}  // namespace wiresum::report
