// What the parsers of names and numbers share.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "base/concat.hpp"

namespace wiresum {

// Letters and digits alone, in lower case, so that "CRC-16/X-25" and "crc16_x25" are one name.
// Anything but the usual punctuation is kept, and so matches no name.
std::string name_key(std::string_view text);

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text) noexcept;
// The pieces that are not empty.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

// The letters to add, drop or replace to turn one word into the other.
size_t edit_distance(std::string_view from, std::string_view to);

// The user's text for a message: in quotes, cut short, and with all but printable ASCII escaped.
std::string quote(std::string_view text);

// Lower case, without a prefix, padded to hold `width` bits.
std::string hex_digits(uint64_t value, unsigned width);
std::string hex_bytes(Bytes bytes, std::string_view separator = "");

// Strings or integers, with the separator between them.
template <typename Item>
std::string join(const std::vector<Item>& items, std::string_view separator) {
  std::string text;
  for (const Item& item : items) {
    if (&item != items.data()) text += separator;
    append_to(text, item);
  }
  return text;
}

// The whole of `text` as a number. An integer takes its base as a further argument.
template <typename Number>
std::optional<Number> parse_number(std::string_view text, auto... base) noexcept {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base...);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

// Throws std::invalid_argument with its arguments, strings or integers, as the message.
template <typename... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  throw std::invalid_argument(concat(parts...));
}

}  // namespace wiresum
