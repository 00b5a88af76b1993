#include "codes/typed/remarks.hpp"

#include <algorithm>

#include "codes/spelling.hpp"
#include "codes/typed/form.hpp"

namespace wiresum::typed {

bool begins_comment(std::string_view rest, bool after_blank) {
  if (rest.starts_with("//") || rest.starts_with("```")) return true;
  if (rest.starts_with("--")) return after_blank;
  if (!rest.starts_with('#')) return false;
  const std::string_view word = rest.substr(1, rest.find_first_of(" \t") - 1);
  return !is_number(word, 16);  // which is a delay in Verilog
}

bool is_scaffolding(std::string_view line) {
  constexpr std::string_view keywords[] = {"begin",  "end",     "endmodule", "initial", "library",
                                           "module", "package", "subtype",   "type",    "use"};
  const std::string text = lower_case(trimmed(line.substr(0, 200)));
  const std::string_view first = std::string_view(text).substr(0, text.find_first_of(" \t;"));
  return std::ranges::count(keywords, first) != 0 && text.find_first_of("='\"") == text.npos;
}

bool is_loop(std::string_view word) noexcept {
  return word == "for" || word == "repeat" || word == "while" || word == "others";
}

bool announces_frame(std::string_view comment) {
  const std::string text = lower_case(comment);
  const auto words = split(text, " \t/#-:");
  return words.size() > 1 && is_decimal(words[1][0]) &&
         (words[0] == "frame" || words[0] == "packet" || words[0] == "pkt");
}

bool begins_with_data(std::string_view statement) {
  size_t digits = 0;
  for (std::string_view word : split(statement.substr(0, 64), " \t,")) {
    drop_prefix(word, "0x");
    if (!is_number(word, 16) || word.size() % 2 != 0) break;
    digits += word.size();
  }
  return digits >= 4;
}

bool begins_with_a_time(std::string_view line) {
  const auto words = split(line.substr(0, 64), " \t[]");
  if (words.size() < 2 || words[1].find(':') != std::string_view::npos) return false;
  const auto parts = split(words[0].substr(0, words[0].find('.')), ":");
  const auto is_pair = [](std::string_view part) {
    return part.size() == 2 && is_number(part, 10);
  };
  return parts.size() == 3 && std::ranges::all_of(parts, is_pair);
}

bool take_label(std::string_view word, std::string_view& rest) {
  const std::string name = lower_case(word);
  const auto is_beyond_hex = [](char c) { return c > 'f' && c <= 'z'; };
  // sigrok numbers its decoders: "uart-1: 7E".
  const size_t number = rest.starts_with('-') ? rest.find_first_not_of("0123456789", 1) : 0;
  const bool has_colon = number < rest.size() && rest[number] == ':';
  if (has_colon && word.size() > 2 && name[0] >= 'a' && std::ranges::any_of(name, is_beyond_hex)) {
    rest.remove_prefix(number);
    return true;
  }
  return name == "tx" || name == "rx";
}

}  // namespace wiresum::typed
