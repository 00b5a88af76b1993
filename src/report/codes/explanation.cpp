#include "report/codes/explanation.hpp"

#include <fmt/format.h>

#include <bit>
#include <numeric>

#include "codes/bits.hpp"
#include "codes/spelling.hpp"
#include "codes/working.hpp"

namespace wiresum::report {
namespace {

using Kind = WordCode::Kind;

// The long division takes room by the square of the word's length.
constexpr size_t longest_explained = 4096;

void require_room(const Bits& word) {
  if (word.size() > longest_explained) {
    refuse("--explain takes words of up to ", longest_explained, " bits, and this has ",
           word.size());
  }
}

const char* even_or_odd(size_t count) { return count % 2 == 0 ? "even" : "odd"; }

std::string as_polynomial(const Bits& bits) {
  std::vector<std::string> terms;
  for (size_t i = 0; i < bits.size(); ++i) {
    const size_t exponent = bits.size() - 1 - i;
    if (!bits[i]) continue;
    terms.push_back(exponent == 0 ? "1" : exponent == 1 ? "x" : fmt::format("x^{}", exponent));
  }
  return join(terms, " + ");
}

std::string long_division(const Bits& dividend, const Bits& generator, std::string_view result) {
  const size_t degree = generator.size() - 1;
  const std::string divisor = bits_text(generator);
  const auto line = [&divisor](size_t at, const std::string& text) {
    return std::string(divisor.size() + 5 + at, ' ') + text + "\n";
  };
  Bits quotient(dividend.size() - degree);
  std::string steps;
  const Bits remainder = divide(dividend, generator, [&](size_t at, const Bits& rest) {
    if (!steps.empty()) steps += line(at, bits_text(slice(rest, at, generator.size())));
    steps += line(at, divisor) + line(at, std::string(divisor.size(), '-'));
    quotient[at] = true;
  });
  return fmt::format("\n{}  {} ) {}\n", line(degree, bits_text(quotient) + "  quotient"), divisor,
                     bits_text(dividend)) +
         steps + line(quotient.size(), fmt::format("{}  {}", bits_text(remainder), result));
}

// Each row of the block, with a rule before the parity column, if any, and before the last row.
std::string block(const WordCode& code, const Bits& word) {
  const size_t width = code.row_size();
  const bool has_row_parity = code.kind == Kind::parity2d;
  const auto spaced = [&](const Bits& row) {
    std::string text = fmt::format("  {}", bits_text(row, 1));
    if (has_row_parity) text.insert(text.size() - 1, "| ");
    return text;
  };
  std::string text;
  for (size_t at = 0; at < word.size(); at += width) {
    const Bits row = slice(word, at, width);
    const std::string line = spaced(row);
    if (at + width == word.size()) text += fmt::format("  {:-<{}}\n", "", line.size() - 2);
    text += line + (has_row_parity && ones(row) % 2 != 0 ? "  < wrong parity\n" : "\n");
  }
  Bits wrong = column_sums(word, width);
  if (code.parity == Parity::odd) wrong.flip();
  if (ones(wrong) == 0) return text;
  std::string marks = spaced(wrong);
  for (char& mark : marks) mark = mark == '1' ? '^' : ' ';
  return text + marks + "  wrong parity\n";
}

std::string block_heading(const WordCode& code) {
  return fmt::format("\nIn rows of {} data bits, every {} should have an {} number of ones.\n\n",
                     code.columns, code.kind == Kind::parity2d ? "row and column" : "column",
                     code.parity == Parity::even ? "even" : "odd");
}

// A column for each position, and a line for each parity bit with the bits of its group.
std::string parity_groups(const Bits& word, size_t length, bool encoding) {
  const size_t cell = fmt::formatted_size("{}", length) + 1;
  const auto line = [&](const std::string& label, const auto& text_at) {
    std::string text = fmt::format("  {:<9}", label);
    for (size_t position = 1; position <= length; ++position) {
      text += fmt::format("{:>{}}", text_at(position), cell);
    }
    return text;
  };
  const auto bit = [&](size_t position, size_t unknown) {
    return encoding && (position & unknown) == position && std::has_single_bit(position) ? '?'
           : word[position - 1]                                                          ? '1'
                                                                                         : '0';
  };
  std::string text = "\nThe parity bit at each power of 2 makes the ones in its group even.\n\n";
  text += line("position", [](size_t position) { return position; }) + "\n";
  text += line("word", [&](size_t position) { return bit(position, ~size_t{0}); }) + "\n";
  const size_t syndrome = hamming_syndrome(word, length);
  for (size_t group = 1; group <= length; group *= 2) {
    text += line(fmt::format("p{}", group), [&](size_t position) {
      return (position & group) != 0 ? bit(position, group) : '.';
    });
    text += encoding ? fmt::format("   p{} = {:d}\n", group, word[group - 1])
                     : fmt::format("   {}\n", even_or_odd((syndrome & group) / group));
  }
  if (encoding) return text;
  return text + fmt::format("\nThe syndrome, the sum of the odd groups, is {0:0{1}b} = {0}.\n",
                            syndrome, std::bit_width(length));
}

std::string parity_bit(const Bits& word, Parity parity) {
  const size_t count = ones(word) - (word.back() ? 1 : 0);
  return fmt::format("\nThe ones number {}, so the bit that makes them {} is {:d}.\n", count,
                     parity == Parity::even ? "even" : "odd", word.back());
}

std::string whole_parity(const Bits& word) {
  return fmt::format("The ones in the whole word number {}, which is {}.\n", ones(word),
                     even_or_odd(ones(word)));
}

}  // namespace

std::string explain_encoding(const WordCode& code, const Bits& data, const Bits& word) {
  require_room(word);
  if (code.has_rows()) return block_heading(code) + block(code, word);
  if (code.kind == Kind::parity) return parity_bit(word, code.parity);
  if (code.kind == Kind::hamming) return parity_groups(word, word.size(), true);
  if (code.kind == Kind::secded) {
    return parity_groups(word, word.size() - 1, true) + parity_bit(word, Parity::even);
  }
  const size_t degree = code.generator.size() - 1;
  return fmt::format("\nThe data, shifted left by {}, is divided by {}.\n", degree,
                     as_polynomial(code.generator)) +
         long_division(joined(data, Bits(degree)), code.generator, "remainder");
}

std::string explain_decoding(const WordCode& code, const Bits& word, const Decoded& decoded) {
  require_room(word);
  if (code.has_rows()) return block_heading(code) + block(code, word);
  if (code.kind == Kind::parity) return fmt::format("\n{}", whole_parity(word));
  if (code.kind == Kind::hamming) return parity_groups(word, word.size(), false);
  if (code.kind == Kind::secded) {
    return parity_groups(word, word.size() - 1, false) + whole_parity(word);
  }
  std::string text = fmt::format("\nThe word is divided by {}.\n", as_polynomial(code.generator)) +
                     long_division(word, code.generator, "syndrome");
  if (decoded.outcome == Decoded::Outcome::corrected) {
    text += fmt::format("\nThat is the remainder of x^{}, which is bit {} from the left.\n",
                        word.size() - decoded.position, decoded.position);
  }
  return text;
}

std::string explain_digits(DigitCode code, std::string_view number) {
  const auto terms = digit_terms(code, number);
  const char* rule = code == DigitCode::luhn
                         ? "Every second digit from the right is doubled, less 9 if that exceeds 9."
                     : code == DigitCode::mod11
                         ? "The digits are weighted 1 to 10 from the right."
                         : "The number is divided by 97 a character at a time.";
  const std::string total =
      code == DigitCode::mod97
          ? "The number"
          : fmt::format("The sum, {},", std::reduce(terms.begin(), terms.end(), uint64_t{0}));
  std::string digits;
  std::string values;
  for (size_t i = 0; i < terms.size(); ++i) {
    digits += fmt::format("{:>3}", number[i]);
    values += fmt::format("{:>3}", terms[i]);
  }
  return fmt::format(
      "\n{}\n\n  digit {}\n  {} {}\n\n{} leaves {} modulo {}. A right number leaves {}.\n", rule,
      digits, code == DigitCode::mod97 ? "rest " : "adds ", values, total,
      digit_remainder(code, number), digit_modulus(code), code == DigitCode::mod97 ? 1 : 0);
}

}  // namespace wiresum::report
