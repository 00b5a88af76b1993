// What the report's conclusions mean, and what to do about them.
#pragma once

#include <string>

#include "inspect/blame.hpp"

namespace wiresum::report {

std::string advice(const Pattern& pattern, Ground ground);
std::string_view advice(Warning warning) noexcept;

}  // namespace wiresum::report
