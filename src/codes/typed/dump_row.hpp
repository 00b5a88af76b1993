// One row of a dump: an offset, groups of digits, and perhaps the same bytes as characters.
#pragma once

#include <optional>

#include "codes/typed/form.hpp"

namespace wiresum::typed {

inline constexpr size_t usual_offset_digits = 4;  // or more

struct GroupStyle {
  unsigned base = 16;
  bool is_little_endian = false;

  bool operator==(const GroupStyle&) const = default;
};

struct DumpRow {
  std::string_view offset;  // its digits, in a base that only the other rows can show
  bool has_colon = false;
  size_t first_gap = 0;     // blanks after the offset
  size_t group_digits = 0;  // of the first group
  std::vector<uint8_t> bytes;
  bool is_confirmed = false;    // by the column of characters
  std::optional<size_t> stray;  // where something begins that is no part of a row
};

// Nothing if the line has no offset.
std::optional<DumpRow> parse_dump_row(std::string_view line, GroupStyle style);

}  // namespace wiresum::typed
