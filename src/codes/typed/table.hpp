// A CSV file, as logic analysers, simulators and spreadsheets write it.
#pragma once

#include <optional>

#include "codes/typed/form.hpp"

namespace wiresum::typed {

using Row = std::vector<std::string>;

struct Table {
  char delimiter = ',';
  size_t first_line = 0;  // of values
  Row headings;
  Row radixes;  // Vivado's second line
  std::vector<Row> rows;
};

// Nothing if the text is no table.
std::optional<Table> find_table(Opening opening);

Row cells_of(std::string_view line, char delimiter);
bool is_remark(const Row& row);
// The digits of "0x7E", "7e" or "01 03 00", or nothing.
std::optional<std::string> hex_in(std::string_view cell);

// Whether one of the words is in the heading: "data" is in "Rx data" and in "m_tdata[7:0]".
bool mentions(std::string_view heading, std::initializer_list<std::string_view> words);
bool names_bytes(std::string_view heading);

}  // namespace wiresum::typed
