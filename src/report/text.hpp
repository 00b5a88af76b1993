// Text that is safe to show, whatever a file name or a capture holds.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace wiresum::report {

// Valid UTF-8 with nothing that a terminal would act on: the rest becomes \xNN.
std::string printable(std::string_view text);

// A JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

// One field of a CSV line, quoted if need be.
std::string csv_cell(std::string_view text);

// 1,234,567
std::string grouped(uint64_t number);

// "1 frame", "1,200 frames"
std::string counted(uint64_t number, std::string_view noun);

inline constexpr size_t columns = 80;

// `line` and then `words`, broken between words to fit the columns. Each line that is broken ends
// in `joint`, and the next is indented.
std::string continued(std::string line, std::string_view words, size_t indent,
                      std::string_view joint = "");
// The same with every line indented.
std::string wrapped(std::string_view text, size_t indent);

// Whether to draw on a stream: it is a terminal that can, and for colour, NO_COLOR is not set.
bool is_terminal(int descriptor) noexcept;
bool wants_colour(int descriptor) noexcept;

}  // namespace wiresum::report
