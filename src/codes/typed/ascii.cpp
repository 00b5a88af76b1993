#include "codes/typed/ascii.hpp"

#include <algorithm>
#include <utility>

#include "codes/spelling.hpp"

namespace wiresum::typed {
namespace {

constexpr size_t telling_size = 8;  // bytes that show the encoding
constexpr char32_t byte_order_mark = 0xfeff;
constexpr char32_t dos_end_of_file = 0x1a;
constexpr char32_t escape_character = 0x1b;

char32_t unit_at(std::string_view bytes, size_t size, std::endian order) noexcept {
  char32_t unit = 0;
  for (size_t i = 0; i < size; ++i) {
    unit = unit << 8 | static_cast<uint8_t>(bytes[order == std::endian::big ? i : size - 1 - i]);
  }
  return unit;
}

bool is_plain(char32_t character) noexcept {
  return (character >= ' ' && character <= '~') || (character >= '\t' && character <= '\r');
}

bool is_written_in(std::string_view start, size_t size, std::endian order) noexcept {
  if (start.size() < size) return false;
  if (unit_at(start, size, order) == byte_order_mark) return true;
  for (; start.size() >= size; start.remove_prefix(size)) {
    if (!is_plain(unit_at(start, size, order))) return false;
  }
  return true;
}

// A character and its size. A byte that begins no UTF-8 is of a Windows code page.
std::pair<char32_t, size_t> next_narrow(std::string_view bytes) noexcept {
  const auto lead = static_cast<uint8_t>(bytes[0]);
  const auto size = static_cast<size_t>(std::countl_one(lead));
  if (size < 2 || size > 4 || size > bytes.size()) return {lead, 1};
  char32_t character = lead & (0x7fU >> size);
  for (const char byte : bytes.substr(1, size - 1)) {
    if ((byte & 0xc0) != 0x80) return {lead, 1};
    character = character << 6 | (byte & 0x3fU);
  }
  return {character, size};
}

// The codes from 0x91 to 0x97 are Windows's own for the same marks.
char twin_of(char32_t character) noexcept {
  const auto is_among = [character](std::u32string_view all) {
    return all.find(character) != all.npos;
  };
  if (character < 0x80) return static_cast<char>(character);
  if (character >= 0x2000 && character <= 0x200d) return ' ';
  if (character >= 0xff01 && character <= 0xff5e) return static_cast<char>(character - 0xfee0);
  if (is_among(U"\xa0\x202f\x2060\x3000")) return ' ';
  if (is_among(U"\x91\x92\x2018\x2019")) return '\'';
  if (is_among(U"\x93\x94\x201c\x201d")) return '"';
  if (is_among(U"\x96\x97\x2010\x2011\x2013\x2014\x2212")) return '-';
  if (is_among(U"\x2028\x2029")) return '\n';
  return foreign;
}

}  // namespace

void AsciiDecoder::add(std::string_view piece, std::string& text) {
  pending_ += piece;
  if (unit_size_ != 0 || pending_.size() >= telling_size) decode(text, false);
}

void AsciiDecoder::finish(std::string& text) {
  decode(text, true);
  if (!pending_.empty()) text += foreign;
}

void AsciiDecoder::decode(std::string& text, bool is_last) {
  std::string_view rest = pending_;
  for (const size_t size : {4, 2}) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      if (unit_size_ != 0 || !is_written_in(rest.substr(0, telling_size), size, order)) continue;
      unit_size_ = size;
      order_ = order;
    }
  }
  unit_size_ = std::max<size_t>(unit_size_, 1);
  while (rest.size() >= unit_size_) {
    const auto lead = static_cast<uint8_t>(rest[0]);
    const bool is_cut = unit_size_ == 1 && std::cmp_greater(std::countl_one(lead), rest.size());
    if (is_cut && !is_last) break;
    const auto [character, size] = unit_size_ == 1
                                       ? next_narrow(rest)
                                       : std::pair(unit_at(rest, unit_size_, order_), unit_size_);
    put(character, text);
    rest.remove_prefix(size);
  }
  pending_.erase(0, pending_.size() - rest.size());
}

void AsciiDecoder::put(char32_t character, std::string& text) {
  const bool follows_return = std::exchange(after_return_, character == '\r');
  if (character == byte_order_mark || character == dos_end_of_file) return;
  if (follows_return && character == '\n') return;
  // A terminal's colour code: ESC [, numbers, and a letter.
  if (character == escape_character) {
    colour_code_ = ColourCode::begun;
    return;
  }
  const ColourCode code = std::exchange(colour_code_, ColourCode::none);
  if (code != ColourCode::none) {
    const bool is_number = character == ';' || (character >= '0' && character <= '9');
    if (code == ColourCode::begun ? character == '[' : is_number) {
      colour_code_ = ColourCode::numbers;
      return;
    }
    if (code == ColourCode::numbers && (character == 'm' || character == 'K')) return;
    text += static_cast<char>(escape_character);
  }
  text += character >= '\n' && character <= '\r' ? '\n' : twin_of(character);
}

std::string to_ascii(std::string_view raw) {
  AsciiDecoder decoder;
  std::string text;
  decoder.add(raw, text);
  decoder.finish(text);
  return text;
}

bool is_text(std::string_view ascii) noexcept {
  const auto belongs = [](char c) { return c == foreign || is_plain(static_cast<uint8_t>(c)); };
  return std::ranges::all_of(ascii, belongs) &&
         std::cmp_less_equal(2 * std::ranges::count(ascii, foreign), ascii.size());
}

std::string describe(char character) {
  return character == foreign ? "a character outside ASCII" : quote({&character, 1});
}

}  // namespace wiresum::typed
