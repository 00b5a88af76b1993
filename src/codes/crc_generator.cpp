// A CRC named by its generator alone.
#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"
#include "codes/typed/typed_bits.hpp"

namespace wiresum {
namespace {

constexpr size_t highest_degree = 4096;

// "x^3 + x + 1", or "x3+x+1" as it comes from a page with superscripts.
Bits parse_polynomial(std::string_view text) {
  Bits terms;  // from x^0 up
  for (const std::string_view piece : split(text, "+")) {
    std::string term = lower_case(trimmed(piece));
    std::erase_if(term, [](char mark) { return mark == '^' || mark == '*' || mark == ' '; });
    if (term == "1") term = "x0";
    if (term == "x") term = "x1";
    const auto exponent =
        term.starts_with('x') ? parse_number<size_t>(term.substr(1)) : std::nullopt;
    if (!exponent || *exponent > highest_degree) {
      refuse(quote(trimmed(piece)), " is not a term from 1 to x^", highest_degree);
    }
    terms.resize(std::max(terms.size(), *exponent + 1));
    if (terms[*exponent]) refuse(quote(trimmed(piece)), " is in the generator twice");
    terms[*exponent] = true;
  }
  return {terms.rbegin(), terms.rend()};
}

bool is_polynomial(std::string_view text) {
  const bool begins_with_a_power = text.size() > 1 && (text[0] | 0x20) == 'x' && text[1] == '^';
  return begins_with_a_power || text.find('+') != std::string_view::npos;
}

}  // namespace

std::optional<Bits> parse_generator_terms(std::string_view text) {
  text = trimmed(text);
  if (is_polynomial(text) && text.find(':') == std::string_view::npos)
    return parse_polynomial(text);
  const size_t colon = std::min(text.find(':'), text.size());
  if (name_key(text.substr(0, colon)) != "crc") return std::nullopt;
  text = trimmed(text.substr(std::min(colon + 1, text.size())));
  if (text.empty()) refuse("crc needs a generator, as in crc:1011 or crc:x^3+x+1");
  if (is_polynomial(text) || text[0] == 'x' || text[0] == 'X') return parse_polynomial(text);
  // Hex is refused, since some write a generator with its top term and some without.
  if (text.find_first_not_of("01 _", text.starts_with("0b") ? 2 : 0) != std::string_view::npos) {
    refuse("the generator ", quote(text), " is neither bits, as in crc:1011, nor a polynomial");
  }
  return parse_bits(text).bits;
}

CrcModel plain_division_by(const Bits& generator) {
  if (generator.size() < 2 || generator.size() > 65 || !generator[0]) {
    refuse("the generator must begin with its top term, and be of degree 1 to 64");
  }
  CrcModel model{static_cast<unsigned>(generator.size() - 1)};
  for (size_t i = 1; i < generator.size(); ++i)
    model.poly = model.poly << 1 | (generator[i] ? 1 : 0);
  return model;
}

}  // namespace wiresum
