#include "codes/typed/literals.hpp"

#include <algorithm>

#include "codes/spelling.hpp"
#include "codes/typed/ascii.hpp"

namespace wiresum::typed {
namespace {

constexpr size_t widest_literal = size_t{1} << 20;  // bits

std::string_view leading(std::string_view text, unsigned base, bool with_underscores) noexcept {
  size_t size = 0;
  while (size < text.size() &&
         (digit_value(text[size]) < base || (with_underscores && text[size] == '_')))
    ++size;
  return text.substr(0, size);
}

// False if the value does not fit.
bool resize(Literal& literal, size_t bits) {
  literal.bytes.erase(0, literal.bytes.find_first_not_of('\0'));
  const size_t size = (bits + 7) / 8;
  if (bits == 0 || bits > widest_literal || literal.bytes.size() > size) return false;
  literal.bytes.insert(0, size - literal.bytes.size(), '\0');
  literal.bits = bits;
  return bits % 8 == 0 || static_cast<uint8_t>(literal.bytes[0]) >> bits % 8 == 0;
}

}  // namespace

std::optional<Literal> take_verilog(std::string_view& text, Place place) {
  const std::string_view size = leading(text, 10, false);
  std::string_view rest = text.substr(size.size());
  const unsigned base = drop_prefix(rest, "'h")   ? 16
                        : size.empty()            ? 0
                        : drop_prefix(rest, "'b") ? 2
                        : drop_prefix(rest, "'d") ? 10
                                                  : 0;
  if (base == 0) return std::nullopt;
  const std::string_view digits = leading(rest, 36, true);
  rest.remove_prefix(digits.size());
  const auto decimal = base == 10 ? parse_number<uint64_t>(digits) : std::nullopt;
  auto literal = decimal ? literal_of(hex_digits(*decimal, 64), 16, Notation::verilog)
                         : literal_of(digits, base == 16 ? 16 : 2, Notation::verilog);
  const std::string whole = quote(text.substr(0, text.size() - rest.size()));
  if (!literal)
    refuse(whole, " at ", place.text(), " has a digit that is unknown or not of its base");
  if (!size.empty() && !resize(*literal, parse_number<size_t>(size).value_or(0))) {
    refuse(whole, " at ", place.text(), " does not fit its width");
  }
  literal->is_lone_byte = size.empty() && literal->bits == 4;
  text = rest;
  return literal;
}

std::optional<Literal> take_vhdl(std::string_view& text) {
  std::string_view rest = text;
  const bool is_based = drop_prefix(rest, "16#");
  const bool is_hex = is_based || drop_prefix(rest, "x\"") || drop_prefix(rest, "8x\"");
  if (!is_hex && !drop_prefix(rest, "b\"")) return std::nullopt;
  const std::string_view digits = leading(rest, 16, true);
  auto literal = literal_of(digits, is_hex ? 16 : 2, Notation::vhdl);
  if (!literal || !rest.substr(digits.size()).starts_with(is_based ? '#' : '"'))
    return std::nullopt;
  literal->is_lone_byte = is_based && literal->bits == 4;
  text = rest.substr(digits.size() + 1);
  return literal;
}

Literal take_character(std::string_view& text, Place place) {
  const auto take = [&text](size_t size, unsigned value) {
    text.remove_prefix(size);
    return byte_literal(value, Notation::string);
  };
  if (text[0] == foreign) refuse(describe(foreign), " at ", place.text(), " is no single byte");
  if (text[0] != '\\') return take(1, static_cast<uint8_t>(text[0]));
  const std::string_view escape = text.substr(1, 3);
  if (escape.starts_with('x')) {
    const std::string_view digits = leading(escape.substr(1), 16, false);
    if (const auto value = parse_number<uint8_t>(digits, 16))
      return take(2 + digits.size(), *value);
  }
  const std::string_view octal = leading(escape, 8, false);
  if (const auto value = parse_number<uint8_t>(octal, 8)) return take(1 + octal.size(), *value);
  constexpr std::string_view names = "abtnvfr\\'\"";
  constexpr std::string_view meanings = "\a\b\t\n\v\f\r\\'\"";
  const size_t index = escape.empty() ? std::string_view::npos : names.find(escape[0]);
  if (index == std::string_view::npos) refuse("the escape at ", place.text(), " is not one of C's");
  return take(2, static_cast<uint8_t>(meanings[index]));
}

}  // namespace wiresum::typed
