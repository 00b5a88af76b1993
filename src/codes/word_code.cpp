#include "codes/word_code.hpp"

#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"

namespace wiresum {
namespace {

using Kind = WordCode::Kind;

WordCode with_columns(WordCode code, const PastedBits& input, size_t extra_column) {
  if (!code.has_rows() || code.columns != 0) return code;
  const bool is_grouped = input.group > std::max<size_t>(extra_column, 1);
  code.columns = is_grouped ? input.group - extra_column : 8;
  // The code word is written in its rows, so a decoder will see whichever shape is chosen here.
  const size_t size = input.bits.size();
  if (!is_grouped && extra_column == 0 && code.kind == Kind::parity2d && size % 8 != 0) {
    for (code.columns = 1; code.columns * code.columns < size || size % code.columns != 0;)
      ++code.columns;
  }
  if (input.bits.size() % (code.columns + extra_column) != 0) {
    refuse(input.bits.size(), " bits do not fill rows of ", code.columns + extra_column,
           ": put spaces between the rows, or give the data bits in a row, as in parity2d:4");
  }
  return code;
}

}  // namespace

WordCode parse_word_code(std::string_view text) {
  const size_t colon = text.find(':');
  const std::string key = name_key(text.substr(0, colon));
  const std::string_view value = colon == std::string_view::npos ? "" : text.substr(colon + 1);
  if (const auto generator = parse_generator_terms(text))
    return {.kind = Kind::crc, .generator = *generator};

  const std::pair<std::string_view, WordCode> codes[] = {
      {"parityeven", {Kind::parity, Parity::even}},
      {"parity", {Kind::parity, Parity::even}},
      {"column", {Kind::column_parity, Parity::even}},
      {"xor", {Kind::column_parity, Parity::even}},
      {"parityodd", {Kind::parity, Parity::odd}},
      {"columneven", {Kind::column_parity, Parity::even}},
      {"columnodd", {Kind::column_parity, Parity::odd}},
      {"parity2d", {Kind::parity2d}},
      {"hamming", {Kind::hamming}},
      {"secded", {Kind::secded}},
      {"luhn", {.kind = Kind::digits, .digit_code = DigitCode::luhn}},
      {"mod11", {.kind = Kind::digits, .digit_code = DigitCode::mod11}},
      {"mod97", {.kind = Kind::digits, .digit_code = DigitCode::mod97}},
  };
  for (auto [name, code] : codes) {
    if (name != key) continue;
    if (colon == std::string_view::npos) return code;
    if (!code.has_rows()) break;
    code.columns = parse_number<uint32_t>(trimmed(value)).value_or(0);
    if (code.columns == 0) refuse(quote(value), " is not a number of columns");
    return code;
  }
  const CrcModel model =
      parse_crc_model(text,
                      "parity-even, parity-odd, column-even[:COLUMNS], column-odd[:COLUMNS], "
                      "parity2d[:COLUMNS], hamming, secded, luhn, mod11, mod97, ");
  WordCode code{.kind = Kind::crc, .generator = {true}};
  for (unsigned term = model.width; term-- > 0;)
    code.generator.push_back((model.poly >> term & 1) != 0);
  code.omits_parameters = model != CrcModel{model.width, model.poly};
  return code;
}

WordCode WordCode::for_data(const PastedBits& data) const { return with_columns(*this, data, 0); }

WordCode WordCode::for_word(const PastedBits& word) const {
  return with_columns(*this, word, row_size() - columns);
}

Bits WordCode::encode(const Bits& data) const {
  switch (kind) {
    case Kind::parity: return parity_encode(data, parity);
    case Kind::column_parity: return column_parity_encode(data, columns, parity);
    case Kind::parity2d: return parity2d_encode(data, columns);
    case Kind::hamming: return hamming_encode(data);
    case Kind::secded: return secded_encode(data);
    case Kind::crc: return crc_encode(data, generator);
    case Kind::digits: break;
  }
  refuse("this code takes digits, not bits");
}

Decoded WordCode::decode(const Bits& word) const {
  switch (kind) {
    case Kind::parity: return parity_decode(word, parity);
    case Kind::column_parity: return column_parity_decode(word, columns, parity);
    case Kind::parity2d: return parity2d_decode(word, columns);
    case Kind::hamming: return hamming_decode(word);
    case Kind::secded: return secded_decode(word);
    case Kind::crc: return crc_decode(word, generator);
    case Kind::digits: break;
  }
  refuse("this code takes digits, not bits");
}

}  // namespace wiresum
