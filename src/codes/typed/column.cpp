// Chooses the column of a table that holds the bytes, and reads it.
#include <algorithm>
#include <utility>

#include "codes/spelling.hpp"
#include "codes/typed/table.hpp"
#include "codes/typed/values.hpp"

namespace wiresum::typed {
namespace {

std::vector<std::string> column_of(const Table& table, size_t column) {
  std::vector<std::string> cells;
  for (const Row& row : table.rows) {
    if (column < row.size() && !row[column].empty()) cells.push_back(row[column]);
  }
  return cells;
}

bool is_enable(std::string_view heading) { return mentions(heading, {"en", "dv", "txen", "rxdv"}); }
bool is_handshake(std::string_view heading) { return mentions(heading, {"valid", "ready"}); }

// The signals of one direction say nothing about the other.
bool are_opposite(std::string_view first, std::string_view second) noexcept {
  const auto has = [](std::string_view name, std::string_view part) {
    return name.find(part) != std::string_view::npos;
  };
  return (has(first, "tx") && has(second, "rx")) || (has(first, "rx") && has(second, "tx"));
}

size_t choose_column(const Table& table, const std::string& wanted) {
  std::vector<size_t> possible;
  std::vector<size_t> likely;
  for (size_t i = 0; i < table.headings.size(); ++i) {
    const std::string& heading = table.headings[i];
    const std::string bare = heading.substr(0, heading.find('['));
    if (!wanted.empty()) {
      if (name_key(heading) == name_key(wanted) || name_key(bare) == name_key(wanted)) return i;
      continue;
    }
    const auto cells = column_of(table, i);
    const auto values =
        std::ranges::count_if(cells, [](const auto& cell) { return hex_in(cell).has_value(); });
    if (std::cmp_less_equal(2 * values, cells.size()) || is_enable(heading) ||
        is_handshake(heading) ||
        mentions(heading, {"time", "timestamp", "duration", "index", "id", "no", "buffer", "window",
                           "trigger", "error", "er", "last", "keep", "clk", "length", "len"})) {
      continue;
    }
    possible.push_back(i);
    if (names_bytes(heading)) likely.push_back(i);
  }
  if (likely.empty()) likely = possible;
  if (likely.size() == 1) return likely[0];
  std::vector<std::string> names;
  for (size_t i = 0; i < table.headings.size(); ++i) {
    if (likely.empty() || std::ranges::count(likely, i) != 0) {
      names.push_back(quote(table.headings[i]));
    }
  }
  refuse(!wanted.empty()  ? "there is no column " + quote(wanted)
         : likely.empty() ? "no column of the table holds hex bytes"
                          : "several columns of the table could hold the bytes",
         ": with --column, name one of ", join(names, ", "));
}

unsigned base_of(const Table& table, size_t column, const TypedOptions& options) {
  if (options.digits != TypedOptions::Digits::automatic) {
    return options.digits == TypedOptions::Digits::bits ? 2 : 16;
  }
  const std::string& heading = table.headings[column];
  const std::string said =
      heading + " " + (column < table.radixes.size() ? table.radixes[column] : "");
  const auto cells = column_of(table, column);
  const auto all = [&cells](auto trait) { return std::ranges::all_of(cells, trait); };
  const auto is_bit = [](const std::string& cell) { return cell == "0" || cell == "1"; };
  const auto is_decimal_byte = [](const std::string& cell) {
    return is_number(cell, 10) && cell.size() <= 3 && (cell.size() == 1 || cell[0] != '0');
  };
  const auto is_short = [](const std::string& cell) { return cell.size() <= 2; };
  if (all(is_bit) || mentions(said, {"binary"})) return 2;
  if (mentions(said, {"dec", "decimal", "unsigned"})) return 10;
  if (mentions(said, {"hex"}) || !all(is_decimal_byte)) return 16;
  if (!all(is_short)) return 10;
  refuse("the numbers in column ", quote(heading),
         " could be decimal or hex: add \"hex\" or \"decimal\" to its heading");
}

class TableScanner final : public Scanner {
 public:
  TableScanner(const Table& table, const TypedOptions& options)
      : delimiter_(table.delimiter),
        first_line_(table.first_line),
        headings_(table.headings),
        column_(choose_column(table, options.column)),
        base_(base_of(table, column_, options)) {
    const std::string name = lower_case(headings_[column_]);
    is_nibbles_ =
        name.ends_with("[3:0]") ||
        (base_ == 16 && std::ranges::all_of(column_of(table, column_),
                                            [](const auto& cell) { return cell.size() == 1; }));
    is_bus_ = name.ends_with(":0]");

    for (size_t i = 0; i < headings_.size(); ++i) {
      if (i == column_ || are_opposite(name, lower_case(headings_[i]))) continue;
      if (is_enable(headings_[i])) enables_.push_back(i);
      if (is_handshake(headings_[i])) handshakes_.push_back(i);
      if (mentions(headings_[i], {"last"})) last_ = i;
      if (name_key(headings_[i]) == "packetid") packet_ = i;
    }
  }

  void scan(const Line& line, std::vector<Item>& items) override {
    if (!line.ends) refuse("line ", line.start.line, " is too long for a row of a table");
    Row row = cells_of(line.text, delimiter_);
    if (line.start.line < first_line_ || is_remark(row) || row == headings_) return;
    row.resize(headings_.size());
    const auto is_low = [&row](size_t i) { return row[i] == "0"; };
    if (std::ranges::any_of(enables_, is_low)) {
      items.emplace_back(Break::paragraph);
      return;
    }
    if (row[column_].empty() || std::ranges::any_of(handshakes_, is_low)) return;
    if (packet_ && std::exchange(packet_name_, row[*packet_]) != row[*packet_]) {
      items.emplace_back(Break::paragraph);
    }
    Literal literal = parse_cell(row[column_], line.start);
    const bool is_a_frame = literal.bits > 8 && !is_bus_;
    items.emplace_back(std::move(literal));
    if (is_a_frame || (last_ && row[*last_] == "1")) items.emplace_back(Break::paragraph);
  }

  std::string container() const override {
    return "the " + std::string(base_ == 10 ? "decimal " : "") + "CSV column " +
           quote(headings_[column_]);
  }
  bool holds_words() const override { return is_bus_; }

 private:
  Literal parse_cell(const std::string& cell, Place place) const {
    std::optional<Literal> literal;
    if (base_ == 2) {
      literal = literal_of(cell, 2, Notation::binary);
    } else if (base_ == 16) {
      literal = literal_of(hex_in(cell).value_or(""), 16, Notation::prefixed);
    } else if (const auto value = parse_number<uint8_t>(cell)) {
      literal = byte_literal(*value, Notation::prefixed);
    }
    if (!literal) {
      refuse(quote(cell), " on line ", place.line, " is not a byte like the others in column ",
             quote(headings_[column_]));
    }
    if (is_nibbles_ && literal->bits == 8 && literal->low_byte() < 16) literal->bits = 4;
    literal->is_lone_byte = literal->bits == 4 && !is_nibbles_;  // a spreadsheet drops a leading 0
    literal->place = place;
    return *literal;
  }

  char delimiter_;
  size_t first_line_;
  Row headings_;
  size_t column_;
  unsigned base_;
  bool is_nibbles_ = false;
  bool is_bus_ = false;
  std::vector<size_t> enables_;     // low between frames
  std::vector<size_t> handshakes_;  // low while the bus waits
  std::optional<size_t> last_;
  std::optional<size_t> packet_;
  std::string packet_name_;
};

}  // namespace

std::unique_ptr<Scanner> table_scanner(Opening opening, const TypedOptions& options) {
  const auto table = find_table(opening);
  // A single heading could also be a damaged line of hex, so it must say what it is.
  if (table &&
      (table->headings.size() > 1 || !options.column.empty() || names_bytes(table->headings[0]))) {
    return std::make_unique<TableScanner>(*table, options);
  }
  if (!options.column.empty()) refuse("--column needs a CSV file with a line of headings");
  return nullptr;
}

}  // namespace wiresum::typed
