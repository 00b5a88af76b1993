#include "codes/typed/values.hpp"

#include <algorithm>

#include "codes/spelling.hpp"
#include "codes/typed/packer.hpp"
#include "codes/typed/reader.hpp"

namespace wiresum::typed {
namespace {

using Holds = TypedOptions::Holds;
using Digits = TypedOptions::Digits;
using Literals = std::vector<Literal>;

class Values final : public Form {
 public:
  Values(std::unique_ptr<Scanner> scanner, Packer packer, std::string name)
      : scanner_(std::move(scanner)), packer_(packer), name_(std::move(name)) {}

  void take(const Line& line, Harvest& harvest) override {
    items_.clear();
    scanner_->scan(line, items_);
    for (const Item& item : items_) {
      std::visit([&](const auto& value) { packer_.take(value, harvest); }, item);
    }
  }
  void finish(Harvest& harvest) override { packer_.take(Break::paragraph, harvest); }
  std::string name() const override { return name_; }

 private:
  std::unique_ptr<Scanner> scanner_;
  Packer packer_;
  std::string name_;
  std::vector<Item> items_;
};

Literals literals_in(Opening opening, Scanner& scanner) {
  Literals literals;
  for (const Line& line : opening) {
    std::vector<Item> items;
    scanner.scan(line, items);
    for (const Item& item : items) {
      if (const auto* literal = std::get_if<Literal>(&item)) literals.push_back(*literal);
    }
  }
  return literals;
}

bool is_bits(const Literals& literals, const TypedOptions& options) {
  if (options.digits != Digits::automatic) return options.digits == Digits::bits;
  const auto is_binary = [](const Literal& literal) {
    return literal.could_be_bits || literal.notation == Notation::binary;
  };
  if (literals.empty() || !std::ranges::all_of(literals, is_binary)) return false;
  const Literal& first = literals[0];
  if (first.notation == Notation::binary || first.begins_like_bits) return true;
  const auto is_pair = [](const Literal& literal) { return literal.bits == 8; };
  if (options.holds == Holds::stream) return !std::ranges::all_of(literals, is_pair);
  const auto is_octet = [](const Literal& literal) { return literal.bits == 8 * 4; };
  if (options.holds != Holds::bytes && literals.size() > 3 &&
      std::ranges::all_of(literals, is_octet)) {
    refuse("every digit is 0 or 1, so they could be bits or hex: write 0b or 0x before them");
  }
  return false;
}

// As Python prints a list. Three digits are no hex, and this many decimal ones are no slip.
bool is_decimal_list(const Literals& literals, Digits digits) {
  return digits == Digits::automatic && literals.size() >= 8 &&
         std::ranges::all_of(literals, &Literal::could_be_decimal) &&
         std::ranges::any_of(literals, [](const Literal& literal) { return literal.bits == 12; });
}

// Offsets and decimal numbers are valid hex, and would pass for data.
void refuse_doubtful(const Literals& literals) {
  const auto has = [&](auto trait) { return std::ranges::any_of(literals, trait); };
  const bool has_sized = has(is_sized);
  const bool has_prefixed = has([](const Literal& l) { return l.notation == Notation::prefixed; });
  const bool has_bare = has([](const Literal& l) { return l.notation == Notation::bare; });
  for (const Literal& literal : literals) {
    if (literal.notation == Notation::binary && has_bare) {
      refuse("the number at ", literal.place.text(),
             " could be bits or hex: give the others a prefix too");
    }
    if (literal.notation != Notation::bare) continue;
    if (has_sized ||
        (has_prefixed && literal.is_listed && literal.could_be_decimal && literal.bits > 4)) {
      refuse("the number at ", literal.place.text(),
             " lacks the prefix of the others, so it could be decimal or hex: give it one");
    }
  }
  constexpr size_t row = 8;
  if (literals.size() <= row || literals[0].notation != Notation::bare) return;
  const auto is_shorter = [&](const Literal& group) { return group.bits < literals[0].bits; };
  if (literals[0].bytes.find_first_not_of('\0') == std::string::npos && literals[0].bits >= 16 &&
      literals[0].bits <= 32 && std::all_of(&literals[1], &literals[row] + 1, is_shorter)) {
    refuse("the zeros at ", literals[0].place.text(),
           " could be data or the offset of a dump: give a dump with its line breaks, or write "
           "the zeros as bytes");
  }
}

// Ethernet's preamble and start delimiter show in which order the parts of a byte or word come.
bool gives_preamble(const Literals& literals, Packing packing, size_t part_bits) {
  Packer packer(packing, part_bits);
  Harvest harvest;
  for (const Literal& literal : literals) {
    if (harvest.bytes.size() < 16) packer.take(literal, harvest);
  }
  constexpr uint8_t xgmii_start = 0xfb;
  const size_t first = !harvest.bytes.empty() && harvest.bytes[0] == xgmii_start ? 1 : 0;
  size_t at = first;
  while (at < harvest.bytes.size() && harvest.bytes[at] == 0x55) ++at;
  return at >= 3 && at < harvest.bytes.size() && harvest.bytes[at] == 0xd5 &&
         (part_bits < 8 || at == 7);
}

// The size of each value, where all are alike. A bus's last word may be short.
size_t part_bits_of(const Literals& literals) {
  if (literals.size() < 2 || literals[0].is_concatenated) return 0;
  const size_t bits = literals[0].bits;
  const auto is_alike = [bits](const Literal& literal) { return literal.bits == bits; };
  const bool ends_well =
      is_alike(literals.back()) ||
      (literals.size() > 2 && literals.back().bits % 8 == 0 && literals.back().bits < bits);
  if (!ends_well || !std::all_of(literals.begin(), literals.end() - 1, is_alike)) return 0;
  const auto is_pair_of_bits = [](const Literal& literal) { return literal.low_byte() < 4; };
  const bool is_rmii = bits == 4 && std::ranges::all_of(literals, is_pair_of_bits) &&
                       gives_preamble(literals, Packing::low_first, 2);
  return is_rmii ? 2 : bits;
}

// Where every value is a like part of a byte, or a like word, their order must be shown.
Packing packing_of(const Literals& literals, bool are_words, Holds holds) {
  const size_t bits = part_bits_of(literals);
  const bool is_part = bits == 2 || bits == 4;
  const bool is_word = bits == 16 || bits == 32 || bits == 64;
  if (!is_part && (!is_word || holds == Holds::samples)) return Packing::as_written;
  if (gives_preamble(literals, Packing::high_first, bits)) {
    return is_part ? Packing::high_first : Packing::as_written;
  }
  const bool is_bus = is_part || are_words || is_sized(literals[0]) || holds == Holds::frames;
  if (is_bus && gives_preamble(literals, Packing::low_first, bits)) return Packing::low_first;
  if (is_word && (are_words || is_sized(literals[0]))) {
    refuse("these are words of ", bits,
           " bits, and no preamble shows which byte of each is sent "
           "first: write them as bytes");
  }
  if (is_word || literals[0].is_lone_byte) return Packing::as_written;
  // IEEE 802.3, 22.2.3: no interface of Ethernet sends the high nibble first.
  constexpr size_t ethernet_header_bits = 14 * 8;
  if (holds == Holds::frames && literals.size() * bits >= ethernet_header_bits)
    return Packing::low_first;
  refuse(
      "each value is less than a byte, and no preamble (5 5 ... 5 d) shows how they pair up: "
      "write two hex digits for each byte");
}

std::string name_of(const Literals& literals, Packing packing, const std::string& container) {
  if (packing == Packing::bit_stream) return std::string(bit_text);
  constexpr std::string_view notations[] = {
      plain_hex,           plain_hex,          "binary numbers", "decimal numbers",
      "an escaped string", "Verilog literals", "VHDL literals"};
  Notation notation = Notation::bare;
  for (const Literal& literal : literals) notation = std::max(notation, literal.notation);
  std::string name = container.empty() || notation > Notation::prefixed
                         ? std::string(notations[static_cast<size_t>(notation)])
                         : container;
  if (packing < Packing::high_first) return name;
  const size_t bits = part_bits_of(literals);
  const std::string parts = packing == Packing::high_first ? "parts of bytes, high part first"
                            : bits == 4                    ? "MII nibbles, low nibble first"
                            : bits == 2                    ? "RMII pairs of bits, low pair first"
                                                           : "words, low byte first";
  return name == plain_hex ? parts : name + " of " + parts;
}

}  // namespace

std::optional<Literal> literal_of(std::string_view digits, unsigned base, Notation notation) {
  const size_t digit_bits = base == 2 ? 1 : 4;
  const auto count = digits.size() - static_cast<size_t>(std::ranges::count(digits, '_'));
  if (count == 0) return std::nullopt;
  Literal literal{std::string((count * digit_bits + 7) / 8, '\0'), count * digit_bits, notation};
  size_t below = literal.bits;
  for (const char digit : digits) {
    if (digit == '_') continue;
    if (digit_value(digit) >= base) return std::nullopt;
    below -= digit_bits;
    char& byte = literal.bytes[literal.bytes.size() - 1 - below / 8];
    byte = static_cast<char>(static_cast<uint8_t>(byte) | digit_value(digit) << below % 8);
  }
  return literal;
}

Literal byte_literal(unsigned value, Notation notation) {
  return {std::string(1, static_cast<char>(value)), 8, notation};
}

std::unique_ptr<Form> value_form(Opening opening, const TypedOptions& options) {
  unsigned bare_base = options.digits == Digits::bits ? 2 : 16;
  const auto new_scanner = [&] {
    auto table = table_scanner(opening, options);
    return table ? std::move(table) : list_scanner(bare_base);
  };
  const auto trial = new_scanner();
  Literals literals = literals_in(opening, *trial);
  Packing packing = options.holds == Holds::stream ? Packing::bit_stream : Packing::bit_string;
  if (is_bits(literals, options)) {
    bare_base = 2;
    for (Literal& literal : literals) literal.notation = Notation::binary;
  } else {
    if (is_decimal_list(literals, options.digits)) {
      bare_base = 10;
      literals = literals_in(opening, *new_scanner());
    }
    refuse_doubtful(literals);
    packing = packing_of(literals, trial->holds_words(), options.holds);
  }
  const Packer packer(packing, part_bits_of(literals));
  return std::make_unique<Values>(new_scanner(), packer,
                                  name_of(literals, packing, trial->container()));
}

}  // namespace wiresum::typed
