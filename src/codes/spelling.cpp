#include "codes/spelling.hpp"

#include <algorithm>
#include <numeric>

namespace wiresum {

std::string name_key(std::string_view text) {
  std::string key = lower_case(trimmed(text));
  // Word processors turn a hyphen into a dash, and a space into one that does not break.
  for (const std::string_view mark : {"-", "_", "/", ".", " ", "\u2011", "\u2013", "\u00a0"}) {
    std::string rest;
    for (size_t at = 0; at < key.size();) {
      if (key.compare(at, mark.size(), mark) == 0) {
        at += mark.size();
      } else {
        rest += key[at++];
      }
    }
    key = std::move(rest);
  }
  return key;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) noexcept {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  for (size_t at = 0; at < text.size();) {
    const size_t end = std::min(text.find_first_of(separators, at), text.size());
    if (end > at) pieces.push_back(text.substr(at, end - at));
    at = end + 1;
  }
  return pieces;
}

size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), size_t{0});
  for (const char letter : from) {
    size_t diagonal = row[0]++;
    for (size_t i = 1; i < row.size(); ++i) {
      const size_t exchanged = diagonal + (letter != to[i - 1] ? 1 : 0);
      diagonal = row[i];
      row[i] = std::min({exchanged, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

std::string quote(std::string_view text) {
  constexpr size_t longest = 60;
  std::string quoted = "'";
  for (const char letter : text.substr(0, longest)) {
    if (letter >= ' ' && letter <= '~') {
      quoted += letter;
    } else {
      quoted += "\\x" + hex_digits(static_cast<uint8_t>(letter), 8);
    }
  }
  return quoted + (text.size() > longest ? "...'" : "'");
}

std::string hex_digits(uint64_t value, unsigned width) {
  std::string digits((width + 3) / 4, '0');
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit, value >>= 4) {
    *digit = "0123456789abcdef"[value & 15];
  }
  return digits;
}

std::string hex_bytes(Bytes bytes, std::string_view separator) {
  std::string text;
  for (const uint8_t byte : bytes) {
    if (!text.empty()) text += separator;
    text += hex_digits(byte, 8);
  }
  return text;
}

}  // namespace wiresum
