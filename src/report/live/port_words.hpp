// What the reports of `live` and `ports` share.
#pragma once

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "ports/port.hpp"

namespace wiresum::report {

inline const char* name_of(ports::Sight sight) noexcept {
  constexpr const char* names[] = {"yes", "no", "if-sent-as-data", "unknown"};
  return names[static_cast<size_t>(sight)];
}

inline std::string port_row(std::string_view label, std::string_view text) {
  return fmt::format("  {:<12}{}\n", label, text);
}

template <typename T>
nlohmann::ordered_json or_null(const std::optional<T>& value) {
  return value ? nlohmann::ordered_json(*value) : nlohmann::ordered_json();
}

}  // namespace wiresum::report
