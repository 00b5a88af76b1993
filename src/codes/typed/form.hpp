// What the readers of each form of text share.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "codes/typed/typed_bytes.hpp"

namespace wiresum::typed {

struct Place {
  size_t line = 1;
  size_t column = 0;

  // "position 5", "position 5 of line 2"
  std::string text() const {
    return "position " + std::to_string(column + 1) +
           (line == 1 ? "" : " of line " + std::to_string(line));
  }
};

// A line, or a part of a very long one.
struct Line {
  std::string text;
  Place start;
  bool ends = true;

  Place place(size_t at) const noexcept { return {start.line, start.column + at}; }
};

// What may divide one frame from the next, weakest first. `comma` is a line that ends in one.
enum class Break : uint8_t { comma, line, paragraph };

struct Harvest {
  std::vector<uint8_t> bytes;
  std::vector<std::pair<size_t, Break>> breaks;  // each after that many bytes

  void mark(Break kind) {
    if (!breaks.empty() && breaks.back().first == bytes.size()) {
      breaks.back().second = std::max(breaks.back().second, kind);
    } else if (!bytes.empty()) {
      breaks.emplace_back(bytes.size(), kind);
    }
  }
};

class Form {
 public:
  virtual ~Form() = default;

  virtual void take(const Line& line, Harvest& harvest) = 0;
  virtual void finish(Harvest& harvest) = 0;
  virtual std::string name() const = 0;
};

// Each looks at the first lines of a text, and gives a reader that starts again from the first.
using Opening = std::span<const Line>;
std::unique_ptr<Form> dump_form(Opening opening);  // null if it is no dump
std::unique_ptr<Form> value_form(Opening opening, const TypedOptions& options);

constexpr bool is_blank(char c) noexcept { return c == ' ' || c == '\t'; }
constexpr bool is_decimal(char c) noexcept { return c >= '0' && c <= '9'; }

// From 0 to 35, or more for what is neither a digit nor a letter.
constexpr unsigned digit_value(char c) noexcept {
  if (is_decimal(c)) return static_cast<unsigned>(c - '0');
  const int letter = c | 0x20;
  return letter >= 'a' && letter <= 'z' ? static_cast<unsigned>(letter - 'a' + 10) : 99;
}

// Whether it is one or more digits of that base.
constexpr bool is_number(std::string_view word, unsigned base) noexcept {
  for (const char c : word) {
    if (digit_value(c) >= base) return false;
  }
  return !word.empty();
}

// Drops "0x" or the like, in either case, if something follows it.
constexpr bool drop_prefix(std::string_view& word, std::string_view prefix) noexcept {
  if (word.size() <= prefix.size()) return false;
  for (size_t i = 0; i < prefix.size(); ++i) {
    if (word[i] != prefix[i] && (prefix[i] < 'a' || word[i] != prefix[i] - 0x20)) return false;
  }
  word.remove_prefix(prefix.size());
  return true;
}

}  // namespace wiresum::typed
