#include "codes/typed/table.hpp"

#include <algorithm>

#include "codes/spelling.hpp"

namespace wiresum::typed {
namespace {

constexpr size_t most_title_lines = 32;

bool is_heading(const std::string& cell) {
  const bool is_name = cell.size() > 2 && digit_value(cell[0]) >= 10 && digit_value(cell[0]) < 36;
  return is_name && !hex_in(cell) && cell.find_first_of("={}'") == std::string::npos &&
         cell.find(": ") == std::string::npos && !cell.ends_with(':');
}

// "0.000125", "1,25e-4"
bool is_time(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  const size_t point = cell.find('.');
  const bool is_cisco_hex = point == 4 && cell.size() == 9;  // 0200.0001
  return point != std::string::npos && !is_cisco_hex && parse_number<double>(cell);
}

// Whether it is a row's number and one value.
bool is_counted(const Table& table, const Row& row) {
  const size_t first = !table.rows.empty() && table.rows[0][0] == "1" ? 1 : 0;
  return row.size() == 2 && (row[0] == std::to_string(first + table.rows.size()) ||
                             (table.rows.empty() && row[0] == "1"));
}

// The heading is the last line of names before the values. Without one, a column of times or of
// row numbers tells.
std::optional<Table> table_with(Opening opening, char delimiter) {
  Table table{delimiter};
  for (const Line& line : opening) {
    Row row = cells_of(line.text, delimiter);
    if (!row.empty() && row[0].starts_with("Radix")) table.radixes = row;
    if (is_remark(row)) continue;
    const auto is_value = [](const std::string& cell) {
      return !cell.empty() && (hex_in(cell) || is_time(cell));
    };
    if (table.rows.empty() && std::ranges::none_of(row, is_value)) {
      if (line.start.line > most_title_lines) return std::nullopt;
      table.headings = std::ranges::any_of(row, is_heading) ? row : Row();
      continue;
    }
    if (table.rows.empty()) table.first_line = line.start.line;
    if (table.headings.empty() &&
        (row.size() < 2 || (!is_time(row[0]) && !is_counted(table, row)))) {
      return std::nullopt;
    }
    table.rows.push_back(std::move(row));
  }
  if (table.rows.empty()) {
    const bool is_headed = std::ranges::all_of(table.headings, is_heading) &&
                           std::ranges::any_of(table.headings, names_bytes);
    return is_headed && table.headings.size() > 1 ? std::optional(table) : std::nullopt;
  }
  if (table.headings.empty()) {
    constexpr size_t telling_count = 4;
    if (!is_time(table.rows.back()[0]) && table.rows.size() < telling_count) return std::nullopt;
    table.headings = {"time"};
    while (table.headings.size() < table.rows[0].size()) {
      table.headings.push_back(std::to_string(table.headings.size() + 1));
    }
  }
  const auto fits = [&](const Row& row) { return row.size() <= table.headings.size(); };
  return std::ranges::all_of(table.rows, fits) ? std::optional(std::move(table)) : std::nullopt;
}

}  // namespace

std::optional<Table> find_table(Opening opening) {
  std::optional<Table> widest;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    auto table = table_with(opening, delimiter);
    if (table && (!widest || table->headings.size() > widest->headings.size())) {
      widest = std::move(table);
    }
  }
  return widest;
}

Row cells_of(std::string_view line, char delimiter) {
  Row cells(1);
  bool is_quoted = false;
  for (const char c : line) {
    if (c == '"') {
      is_quoted = !is_quoted;
    } else if (c == delimiter && !is_quoted) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells) {
    cell = std::string(trimmed(cell));
    // As a data frame writes whole numbers.
    if (cell.ends_with(".0") && &cell != cells.data()) cell.resize(cell.size() - 2);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool is_remark(const Row& row) {
  // A spreadsheet's #N/A is a cell like any other.
  return row.empty() || row[0].starts_with("# ") || row[0].starts_with("Radix");
}

std::optional<std::string> hex_in(std::string_view cell) {
  std::string digits;
  const auto words = split(cell, " ");
  for (std::string_view word : words) {
    drop_prefix(word, "0x");
    if (!is_number(word, 16) || (words.size() > 1 && word.size() % 2 != 0)) return std::nullopt;
    digits += word;
  }
  return digits;
}

bool mentions(std::string_view heading, std::initializer_list<std::string_view> words) {
  const std::string text = lower_case(heading);
  return std::ranges::any_of(split(text, " _-./[]():"), [&](std::string_view part) {
    return std::ranges::any_of(words, [part](std::string_view word) {
      return part == word || (word.size() > 3 && part.ends_with(word));
    });
  });
}

bool names_bytes(std::string_view heading) {
  return mentions(heading, {"data", "value", "byte", "bytes", "hex", "payload", "txd", "rxd",
                            "mosi", "miso", "bit", "bits"});
}

}  // namespace wiresum::typed
