#include "report/codes/word_text.hpp"

#include <fmt/format.h>

#include "codes/bits.hpp"
#include "codes/working.hpp"
#include "report/codes/explanation.hpp"

namespace wiresum::report {
namespace {

std::string why_uncorrectable(const WordCode& code, const Bits& word) {
  if (code.kind == WordCode::Kind::parity || code.kind == WordCode::Kind::column_parity) {
    return "the parity is wrong, and this code cannot tell which bit to mend";
  }
  if (code.kind != WordCode::Kind::crc) return "more than one bit is wrong";
  const std::string syndrome = bits_text(divide(word, code.generator));
  const size_t period = correctable_length(code.generator, word.size());
  if (period == word.size()) return "the syndrome " + syndrome + " is that of no single bit";
  return fmt::format(
      "the syndrome is {}, but the word's {} bits are more than the generator's period of {}, so "
      "bits share syndromes and none can be corrected",
      syndrome, word.size(), period);
}

}  // namespace

WordText encoding_text(const WordCode& code, std::string_view pasted, bool explain) {
  if (code.kind == WordCode::Kind::digits) {
    const std::string digits = parse_digits(pasted, code.digit_code);
    const std::string number = digits + check_digits(code.digit_code, digits);
    return {number + "\n" + (explain ? explain_digits(code.digit_code, number) : "")};
  }
  const PastedBits data = parse_bits(pasted);
  const WordCode settled = code.for_data(data);
  const Bits word = settled.encode(data.bits);
  // Rows that came apart go out apart, so that `decode` finds the same ones.
  const bool shape_was_chosen = code.columns == 0 && settled.columns != 8;
  const bool in_rows = settled.has_rows() && (data.group == settled.columns || shape_was_chosen);
  return {bits_text(word, in_rows ? settled.row_size() : 0) + "\n" +
          (explain ? explain_encoding(settled, data.bits, word) : "")};
}

WordText decoding_text(const WordCode& code, std::string_view pasted, bool explain) {
  if (code.kind == WordCode::Kind::digits) {
    const std::string number = parse_digits(pasted, code.digit_code);
    const bool right = has_right_check_digits(code.digit_code, number);
    const std::string data = number.substr(0, number.size() - check_digit_count(code.digit_code));
    const std::string result =
        right ? data + "\nno error found\n"
              : fmt::format("error: the number ends in {}, and its other digits give {}\n",
                            number.substr(data.size()), check_digits(code.digit_code, data));
    return {result + (explain ? explain_digits(code.digit_code, number) : ""), !right};
  }
  const PastedBits word = parse_bits(pasted);
  const WordCode settled = code.for_word(word);
  const Decoded decoded = settled.decode(word.bits);
  const bool in_rows = settled.has_rows() && word.group == settled.row_size();

  WordText out{bits_text(decoded.data, in_rows ? settled.columns : 0) + "\n"};
  if (decoded.outcome == Decoded::Outcome::clean) {
    out.text += "no error found\n";
  } else if (decoded.outcome == Decoded::Outcome::corrected) {
    Bits mended = word.bits;
    mended[decoded.position - 1].flip();
    out.text += fmt::format("corrected bit {} from the left: the word was sent as {}\n",
                            decoded.position, bits_text(mended, in_rows ? word.group : 0));
  } else {
    out = {"error: " + why_uncorrectable(settled, word.bits) + "\n", true};
  }
  if (explain) out.text += explain_decoding(settled, word.bits, decoded);
  return out;
}

}  // namespace wiresum::report
