// Text that is a list of values: first scanned into literals, then packed into bytes.
#pragma once

#include <optional>
#include <variant>

#include "codes/typed/form.hpp"

namespace wiresum::typed {

enum class Notation : uint8_t { bare, prefixed, binary, decimal, string, verilog, vhdl };

struct Literal {
  std::string bytes;  // the value, most significant byte first
  size_t bits = 0;
  Notation notation = Notation::bare;
  Place place;
  bool is_lone_byte = false;      // one digit, which a prefix or a comma marks as a byte
  bool is_field = false;          // within brackets, where parts of bytes may be joined
  bool begins_like_bits = false;  // bare, and "0b" comes first
  bool could_be_bits = false;     // bare, and all 0s and 1s but for that
  bool could_be_decimal = false;  // bare, and a byte if so
  bool is_listed = false;         // bare, and beside a comma
  bool is_concatenated = false;   // by VHDL's '&', which leaves no doubt about the order

  uint8_t low_byte() const noexcept { return static_cast<uint8_t>(bytes.back()); }
};

// Of digits in base 2 or 16, between which there may be '_'. Nothing if they are not.
std::optional<Literal> literal_of(std::string_view digits, unsigned base, Notation notation);
Literal byte_literal(unsigned value, Notation notation);

using Item = std::variant<Literal, Break>;

class Scanner {
 public:
  virtual ~Scanner() = default;

  virtual void scan(const Line& line, std::vector<Item>& items) = 0;
  // What held the values, if more than their notation: "a $readmemh file".
  virtual std::string container() const = 0;
  // Whether values of several bytes are the words of a bus or a memory.
  virtual bool holds_words() const = 0;
};

// `bare_base`, 2, 10 or 16, is that of digits without a prefix.
std::unique_ptr<Scanner> list_scanner(unsigned bare_base);
// Null if the text is no table.
std::unique_ptr<Scanner> table_scanner(Opening opening, const TypedOptions& options);

}  // namespace wiresum::typed
