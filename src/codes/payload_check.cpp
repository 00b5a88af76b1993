#include "codes/payload_check.hpp"

#include <algorithm>
#include <map>

#include "codes/bits.hpp"
#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"
#include "codes/typed/typed_bytes.hpp"

namespace wiresum {
namespace {

struct Spec {
  std::string code;
  std::map<std::string, std::string> layout;
};

Spec split_spec(std::string_view text) {
  Spec spec;
  for (const std::string_view word : split(text, " \t\r\n,")) {
    const size_t equals = word.find('=');
    std::string key = name_key(word.substr(0, equals));
    if (key == "byteorder") key = "order";
    if (equals == std::string_view::npos || (key != "skip" && key != "order" && key != "trailer")) {
      (spec.code += spec.code.empty() ? "" : " ") += word;
    } else if (!spec.layout.emplace(key, lower_case(word.substr(equals + 1))).second) {
      refuse(key, " is given twice");
    }
  }
  if (spec.code.empty()) refuse("a payload check begins with a code, as in CRC-16/MODBUS,skip=1");
  return spec;
}

}  // namespace

PayloadCheck PayloadCheck::parse(std::string_view spec) {
  const Spec parts = split_spec(spec);
  const SumCode code = parse_sum_code(parts.code);
  PayloadLayout layout{.order = code.usual_order()};
  for (const auto& [key, value] : parts.layout) {
    if (key == "skip") {
      const auto skip = parse_number<uint16_t>(value);
      if (!skip) refuse("skip must be a number of bytes from 0 to 65535, not ", quote(value));
      layout.skip = *skip;
    } else if (key == "order") {
      if (value != "big" && value != "little")
        refuse("order must be big or little, not ", quote(value));
      layout.order = value == "big" ? std::endian::big : std::endian::little;
    } else {
      try {
        layout.trailer = read_typed(value, {.digits = TypedOptions::Digits::hex}).frames[0];
      } catch (const std::invalid_argument&) {
        refuse("trailer must be bytes in hex, such as 0d0a, not ", quote(value));
      }
    }
  }
  return {code, std::move(layout)};
}

std::string PayloadCheck::spec() const {
  std::string text = code_.name();
  std::ranges::replace(text, ' ', ',');
  if (layout_.skip != 0) text += ",skip=" + std::to_string(layout_.skip);
  if (field_size() > 1) text += layout_.order == std::endian::big ? ",order=big" : ",order=little";
  if (!layout_.trailer.empty()) text += ",trailer=" + hex_bytes(layout_.trailer);
  return text;
}

std::optional<PayloadCheck::Reading> PayloadCheck::read(Bytes payload) const noexcept {
  const size_t size = field_size();
  if (payload.size() <= layout_.skip + size + layout_.trailer.size()) return std::nullopt;
  const size_t offset = payload.size() - layout_.trailer.size() - size;
  return Reading{offset, load_field(payload.subspan(offset, size), layout_.order),
                 sum_.value_of(payload.first(offset).subspan(layout_.skip)),
                 std::ranges::equal(payload.subspan(offset + size), layout_.trailer)};
}

bool PayloadCheck::accepts(Bytes payload) const noexcept {
  const auto reading = read(payload);
  return reading && reading->is_good();
}

std::optional<std::string> doubt_about_spec(std::string_view spec) {
  return doubt_about_code(split_spec(spec).code);
}

}  // namespace wiresum
