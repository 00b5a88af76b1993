#include "codes/typed/dump_row.hpp"

#include <algorithm>

#include "codes/spelling.hpp"
#include "codes/typed/ascii.hpp"

namespace wiresum::typed {
namespace {

constexpr size_t longest_row = 1024;

size_t skip_blanks(std::string_view line, size_t at) noexcept {
  while (at < line.size() && is_blank(line[at])) ++at;
  return at;
}

std::string_view word_at(std::string_view line, size_t at) noexcept {
  size_t end = at;
  while (end < line.size() && !is_blank(line[end])) ++end;
  return line.substr(at, end - at);
}

// The first word or, as in a kernel's log, a later one that ends in a colon. Returns its end.
std::optional<size_t> find_offset(std::string_view line, DumpRow& row) {
  bool is_first = true;
  for (size_t at = skip_blanks(line, 0); at < line.size(); is_first = false) {
    std::string_view word = word_at(line, at);
    size_t end = at + word.size();
    at = skip_blanks(line, end);
    // gdb puts a symbol between the address and the colon.
    if (const auto next = word_at(line, at); next.starts_with('<') && next.ends_with(">:")) {
      end = at + next.size();
    }
    row.has_colon = line[end - 1] == ':';
    if (word.ends_with(':')) word.remove_suffix(1);
    drop_prefix(word, "0x");
    // Two digits are a byte, unless they are set apart.
    const bool is_set_apart = row.has_colon || word.size() == 3 || at > end + 1;
    const bool may_be_offset = word.size() >= usual_offset_digits
                                   ? is_first || row.has_colon
                                   : is_first && is_set_apart && word.size() > 1;
    if (may_be_offset && is_number(word, 16) && word.size() <= 16) {
      row.offset = word;
      return end;
    }
  }
  return std::nullopt;
}

// 0 if the word is no group. od writes a byte as three octal digits, and a word as six.
size_t bytes_in(std::string_view word, unsigned base) noexcept {
  const size_t digits = base == 16 ? 2 : base == 8 ? 3 : 8;
  if (!is_number(word, base) || word.size() % digits != 0) return 0;
  const size_t size = word.size() / digits;
  if (base == 8 && (size > 2 || *parse_number<unsigned>(word, 8) >> 8 * size != 0)) return 0;
  return base == 2 && size > 1 ? 0 : size;
}

void append_group(std::string_view word, size_t size, GroupStyle style, std::vector<uint8_t>& to) {
  for (size_t n = 0; n < size; ++n) {
    const size_t i = style.is_little_endian ? size - 1 - n : n;
    const unsigned value =
        style.base == 16
            ? digit_value(word[2 * i]) << 4 | digit_value(word[2 * i + 1])
            : *parse_number<unsigned>(word, static_cast<int>(style.base)) >> 8 * (size - 1 - i);
    to.push_back(static_cast<uint8_t>(value));
  }
}

// Blanks do not count, since editors trim them and some tools add one in the middle. tcpdump
// shows a space as a dot.
bool spells(std::string_view column, Bytes bytes, bool dots_spaces) noexcept {
  size_t at = 0;
  for (const uint8_t byte : bytes) {
    if (byte == ' ' && !dots_spaces) continue;
    at = skip_blanks(column, at);
    if (at == column.size()) return false;
    const char shown = column[at++];
    const bool is_printable = byte > ' ' && byte <= '~';
    if (is_printable ? shown != static_cast<char>(byte) : shown != '.' && shown != foreign) {
      return false;
    }
  }
  return skip_blanks(column, at) == column.size();
}

bool spells(std::string_view column, Bytes bytes) noexcept {
  return spells(column, bytes, false) || spells(column, bytes, true);
}

bool is_character_column(std::string_view rest, Bytes bytes) noexcept {
  if (spells(rest, bytes)) return true;
  if (rest.size() < 2 || (rest[0] != '|' && rest[0] != '>')) return false;
  return spells(rest.substr(1, rest.size() - 2), bytes) || spells(rest.substr(1), bytes);
}

bool is_all_groups(std::string_view rest, unsigned base) {
  return std::ranges::all_of(split(rest, " \t"),
                             [base](std::string_view word) { return bytes_in(word, base) != 0; });
}

}  // namespace

std::optional<DumpRow> parse_dump_row(std::string_view line, GroupStyle style) {
  if (line.size() > longest_row) return std::nullopt;
  line = line.substr(0, line.find_last_not_of(" \t") + 1);
  DumpRow row;
  auto end = find_offset(line, row);
  if (!end) return std::nullopt;
  row.first_gap = skip_blanks(line, *end) - *end;
  for (size_t last_gap = row.first_gap; *end < line.size();) {
    const size_t at = skip_blanks(line, *end);
    const size_t gap = line[*end] == '\t' ? 2 : at - *end;
    const std::string_view rest = line.substr(at);
    if (!row.bytes.empty() && is_character_column(rest, row.bytes) &&
        (gap > 1 || !is_all_groups(rest, style.base))) {
      row.is_confirmed = true;
      break;
    }
    // Windows's tools put a dash between the halves of a row.
    std::string_view word = word_at(line, at);
    if (word.size() == 5 && word[2] == '-' && row.group_digits == 2) word = word.substr(0, 2);
    if (row.group_digits == 2 && (word == "-" || (word.size() == 3 && word[0] == '-'))) {
      end = at + 1;
      continue;
    }
    end = at + word.size();
    if (drop_prefix(word, "0x") && word.ends_with(',')) word.remove_suffix(1);
    const size_t size = bytes_in(word, style.base);
    const bool is_set_apart = gap > std::max<size_t>(last_gap, 2) && !style.is_little_endian;
    if (size == 0 || (!row.bytes.empty() && (is_set_apart || word.size() > row.group_digits))) {
      // The characters no longer match where someone has edited a byte.
      const bool is_stale = (gap > 1 || rest[0] == '|') && rest.size() <= row.bytes.size() + 3;
      if (!is_stale || row.bytes.empty()) row.stray = at;
      break;
    }
    if (row.bytes.empty()) row.group_digits = word.size();
    append_group(word, size, style, row.bytes);
    last_gap = gap;
  }
  return row;
}

}  // namespace wiresum::typed
