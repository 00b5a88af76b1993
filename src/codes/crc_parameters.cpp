// A CRC written out as parameters, in the notation of Greg Cook's catalogue.
#include <algorithm>
#include <array>
#include <map>

#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"

namespace wiresum {
namespace {

constexpr std::array<std::string_view, 9> known_keys = {
    "width", "poly", "init", "refin", "refout", "xorout", "check", "residue", "name"};

class Parameters {
 public:
  explicit Parameters(std::string_view text) {
    const auto words = split(text, " \t\r\n,;=:\"'{}()");
    for (size_t i = 0; i < words.size(); i += 2) {
      const std::string key = name_key(words[i]);
      if (!is_crc_parameter(key)) {
        refuse("unknown CRC parameter ", quote(words[i]),
               ": give width and poly, and any of init, refin, refout, xorout and check");
      }
      if (i + 1 == words.size() || is_crc_parameter(name_key(words[i + 1])))
        refuse(key, " has no value");
      if (!values_.emplace(key, lower_case(words[i + 1])).second) refuse(key, " is given twice");
    }
  }

  bool has(const std::string& key) const { return values_.contains(key); }

  unsigned width() const {
    const auto width = parse_number<unsigned>(values_.at("width"));
    if (!width || *width < 1 || *width > 64) {
      refuse("width must be from 1 to 64, not ", quote(values_.at("width")));
    }
    return *width;
  }

  bool truth(const std::string& key, bool otherwise) const {
    if (!has(key)) return otherwise;
    const std::string& text = values_.at(key);
    if (text == "true" || text == "yes" || text == "1") return true;
    if (text == "false" || text == "no" || text == "0") return false;
    refuse(key, " must be true or false, not ", quote(text));
  }

  // Without 0x, digits are taken in whichever of the two bases fits, but never by a guess.
  uint64_t number(const std::string& key) const {
    if (!has(key)) return 0;
    const std::string& text = values_.at(key);
    const auto hex = fitting(key, text.starts_with("0x") ? text.substr(2) : text, 16);
    const auto decimal = fitting(key, text, 10);
    if (hex && decimal && *hex != *decimal) {
      refuse(key, "=", text, " could be hexadecimal or decimal: write 0x", text, " or 0x",
             hex_digits(*decimal, width()));
    }
    if (!hex && !decimal) {
      refuse(key, " must be a hexadecimal number of at most ", width(), " bits, not ", quote(text));
    }
    return hex ? *hex : *decimal;
  }

 private:
  std::optional<uint64_t> fitting(const std::string& key, std::string digits, int base) const {
    const unsigned bits = width();
    // The generator may be written with its top term, which 64 bits cannot hold.
    const bool is_poly = key == "poly";
    if (is_poly && bits == 64 && base == 16 && digits.size() == 17 && digits[0] == '1') {
      digits.erase(0, 1);
    }
    const auto value = parse_number<uint64_t>(digits, base);
    if (!value || bits == 64 || *value >> bits == 0) return value;
    if (is_poly && *value >> bits == 1) return *value ^ (uint64_t{1} << bits);
    return std::nullopt;
  }

  std::map<std::string, std::string> values_;
};

}  // namespace

bool is_crc_parameter(std::string_view key) { return std::ranges::count(known_keys, key) != 0; }

CrcModel parse_crc_parameters(std::string_view text) {
  const Parameters given(text);
  if (!given.has("width") || !given.has("poly")) {
    refuse("a CRC needs a width and a poly, as in 'width=16 poly=0x1021'");
  }
  const bool refin = given.truth("refin", false);
  const CrcModel model{given.width(), given.number("poly"),         given.number("init"),
                       refin,         given.truth("refout", refin), given.number("xorout")};
  const auto confirm = [&](const std::string& key, uint64_t computed) {
    if (given.has(key) && given.number(key) != computed) {
      refuse("these parameters give ", key, "=0x", hex_digits(computed, model.width), ", not 0x",
             hex_digits(given.number(key), model.width));
    }
  };
  confirm("check", crc_check_value(model));
  confirm("residue", Crc(model).residue());
  return model;
}

std::string crc_parameters(const CrcModel& model) {
  const auto hex = [&model](uint64_t value) { return "0x" + hex_digits(value, model.width); };
  const auto truth = [](bool value) { return value ? "true" : "false"; };
  return "width=" + std::to_string(model.width) + " poly=" + hex(model.poly) +
         " init=" + hex(model.init) + " refin=" + truth(model.refin) +
         " refout=" + truth(model.refout) + " xorout=" + hex(model.xorout);
}

uint64_t crc_check_value(const CrcModel& model) {
  constexpr std::array<uint8_t, 9> digits = {'1', '2', '3', '4', '5', '6', '7', '8', '9'};
  return Crc(model)(digits);
}

}  // namespace wiresum
