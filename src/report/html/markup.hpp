// Pieces of the page. Every std::string_view that they take is plain text, and is escaped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wiresum::report::html {

std::string escaped(std::string_view text);
// <tag class="style">text</tag>
std::string element(std::string_view tag, std::string_view text, std::string_view style = "");

// The first row is the heading. A column whose letter in `alignment` is 'r' holds figures.
std::string table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment);

extern const std::string_view style_sheet;

}  // namespace wiresum::report::html
