#include "codes/typed/typed_bits.hpp"

#include <algorithm>

#include "codes/spelling.hpp"
#include "codes/typed/ascii.hpp"
#include "codes/typed/form.hpp"

namespace wiresum {
namespace {

using typed::digit_value;
using typed::drop_prefix;

std::vector<std::string_view> groups_of(std::string_view text) {
  return split(text, " \t\n:,;-_.|\"'{}[]()");
}

[[noreturn]] void reject(std::string_view text, const char& character, std::string_view wanted) {
  refuse(typed::describe(character), " at position ", &character - text.data() + 1, " is not ",
         wanted);
}

}  // namespace

PastedBits parse_bits(std::string_view raw) {
  const std::string text = typed::to_ascii(raw);
  PastedBits pasted;
  std::vector<size_t> sizes;
  bool is_hex = false;  // a prefix holds until the next, as in 0xA5_36
  for (std::string_view group : groups_of(text)) {
    if (!is_hex) drop_prefix(group, "0b");
    const size_t before = pasted.bits.size();
    for (; !group.empty(); group.remove_prefix(1)) {
      is_hex |= drop_prefix(group, "0x");
      const unsigned digit = digit_value(group[0]);
      if (digit >= (is_hex ? 16 : 2)) {
        reject(text, group[0], is_hex ? "a hex digit" : "0 or 1 (hex needs 0x before it)");
      }
      for (int bit = is_hex ? 3 : 0; bit >= 0; --bit)
        pasted.bits.push_back((digit >> bit & 1) != 0);
    }
    sizes.push_back(pasted.bits.size() - before);
  }
  if (sizes.empty()) refuse("there are no bits");
  if (sizes.size() > 1 && std::ranges::min(sizes) == std::ranges::max(sizes)) {
    pasted.group = sizes[0];
  }
  return pasted;
}

std::string parse_digits(std::string_view raw, DigitCode code) {
  const std::string text = typed::to_ascii(raw);
  std::string digits;
  const auto groups = groups_of(text);
  for (const std::string_view group : groups) {
    for (const char& character : group) {
      const unsigned value = digit_value(character);
      const bool is_ten = code == DigitCode::mod11 && value == digit_value('X') &&
                          &character == &groups.back().back();
      if (value >= (code == DigitCode::mod97 ? 36 : 10) && !is_ten)
        reject(text, character, "a digit");
      digits += "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[value];
    }
  }
  if (digits.empty()) refuse("there are no digits");
  return digits;
}

}  // namespace wiresum
