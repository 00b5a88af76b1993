#include "report/text.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <bit>
#include <cstdlib>

#include "codes/spelling.hpp"

namespace wiresum::report {
namespace {

struct Character {
  char32_t code = 0;
  size_t size = 1;
  bool valid = false;
};

// RFC 3629, 3.
Character first_character(std::string_view text) noexcept {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return {lead, 1, true};
  const auto size = static_cast<size_t>(std::countl_one(lead));
  if (size < 2 || size > 4 || text.size() < size) return {};
  char32_t code = lead & (0x7fU >> size);
  for (const char next : text.substr(1, size - 1)) {
    if ((next & 0xc0) != 0x80) return {};
    code = code << 6 | (next & 0x3f);
  }
  constexpr char32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  if (code < least[size] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return {};
  return {code, size, true};
}

// C0 and C1 controls, the characters that reorder or break a line, and two that XML forbids.
bool is_control(char32_t code) noexcept {
  return code < 0x20 || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xfffe || code == 0xffff;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const auto [code, size, valid] = first_character(text);
    for (const char byte : text.substr(0, size)) {
      if (valid && !is_control(code)) {
        out += byte;
      } else {
        out += fmt::format("\\x{:02x}", static_cast<uint8_t>(byte));
      }
    }
    text.remove_prefix(size);
  }
  return out;
}

std::string json_string(std::string_view text) {
  std::string out = "\"";
  while (!text.empty()) {
    const auto [code, size, valid] = first_character(text);
    if (!valid || is_control(code)) {
      out += fmt::format("\\u{:04x}", valid ? uint32_t{code} : 0xfffd);
    } else {
      if (code == '"' || code == '\\') out += '\\';
      out += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return out + '"';
}

std::string csv_cell(std::string_view text) {
  std::string cell = printable(text);
  // A spreadsheet would run it as a formula.
  if (cell.size() > 1 && cell.find_first_of("=+-@") == 0) cell.insert(0, "'");
  if (cell.find_first_of(",;\"") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string grouped(uint64_t number) {
  if (number < 1000) return std::to_string(number);
  return fmt::format("{},{:03}", grouped(number / 1000), number % 1000);
}

std::string counted(uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

std::string continued(std::string line, std::string_view words, size_t indent,
                      std::string_view joint) {
  std::string text;
  bool is_fresh = true;
  for (const std::string_view word : split(words, " \n")) {
    if (!is_fresh && line.size() + 1 + word.size() + joint.size() > columns) {
      ((text += line) += joint) += '\n';
      line.assign(indent, ' ');
    } else if (!is_fresh) {
      line += ' ';
    }
    line += word;
    is_fresh = false;
  }
  return text + line + '\n';
}

std::string wrapped(std::string_view text, size_t indent) {
  return text.empty() ? "" : continued(std::string(indent, ' '), text, indent);
}

bool is_terminal(int descriptor) noexcept {
  const char* kind = std::getenv("TERM");
  return isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

bool wants_colour(int descriptor) noexcept {
  const char* no_colour = std::getenv("NO_COLOR");
  return is_terminal(descriptor) && (no_colour == nullptr || *no_colour == '\0');
}

}  // namespace wiresum::report
