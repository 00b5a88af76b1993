// Bar charts made of plain elements, so that their labels stay readable at any width.
#pragma once

#include <string>

#include "inspect/health/health.hpp"

namespace wiresum::report::html {

// Each is empty if it would show nothing.
std::string chart_over_time(const Timeline& timeline);
std::string chart_by_size(const LineErrors& line);
std::string chart_by_position(const LineErrors& line);

}  // namespace wiresum::report::html
