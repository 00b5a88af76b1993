#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

namespace wiresum::report {

// "14.88 Mpps"
inline std::string scaled(double value, std::string_view unit) {
  const char* prefix = "";
  for (const char* larger : {"k", "M", "G", "T"}) {
    if (value < 1000) break;
    value /= 1000;
    prefix = larger;
  }
  return fmt::format("{:.2f} {}{}", value, prefix, unit);
}

}  // namespace wiresum::report
