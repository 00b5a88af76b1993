// Values one after another: plain hex, a log, a $readmemh file, or an array in source code.
#include <algorithm>
#include <utility>

#include "codes/spelling.hpp"
#include "codes/typed/ascii.hpp"
#include "codes/typed/literals.hpp"
#include "codes/typed/remarks.hpp"

namespace wiresum::typed {
namespace {

constexpr std::string_view separators = " \t:,;-_.|\"'`&<>";
// Casts and constructors, which stand among the values.
constexpr std::string_view type_words[] = {"byte",    "bytes", "bytearray",
                                           "fromhex", "new",   "uint8_t"};

constexpr bool is_in(std::string_view set, char c) noexcept {
  return set.find(c) != std::string_view::npos;
}

// A leading zero would make it octal.
std::optional<uint8_t> decimal_byte(std::string_view word) noexcept {
  return word.size() > 1 && word[0] == '0' ? std::nullopt : parse_number<uint8_t>(word);
}

class ListScanner final : public Scanner {
 public:
  explicit ListScanner(unsigned bare_base) : bare_base_(bare_base) {}

  void scan(const Line& line, std::vector<Item>& items) override {
    line_ = &line;
    items_ = &items;
    rest_ = in_line_comment_ || is_scaffolding(line.text) ? std::string_view() : line.text;
    begin_statement();
    if (line.start.column == 0 && begins_with_a_time(rest_)) {
      fault_ = "line " + std::to_string(line.start.line) +
               " begins with a time, which would pass for bytes: take it out";
    }
    while (!rest_.empty()) step();
    if (!fault_.empty()) refuse(fault_);
    if (line.ends) end_line();
  }

  std::string container() const override { return container_; }
  bool holds_words() const override { return address_.has_value(); }

 private:
  size_t at() const noexcept { return line_->text.size() - rest_.size(); }
  char before() const noexcept { return at() == 0 ? ' ' : line_->text[at() - 1]; }
  Place place() const noexcept { return line_->place(at()); }

  void step() {
    if (in_block_comment_) {
      const size_t end = rest_.find("*/");
      in_block_comment_ = end == std::string_view::npos;
      rest_.remove_prefix(in_block_comment_ ? rest_.size() : end + 2);
    } else if (quote_ != 0 && rest_[0] != quote_) {
      const Place start = place();
      add(take_character(rest_, start), start);
    } else if (quote_ != 0) {
      quote_ = 0;
      rest_.remove_prefix(1);
    } else if (is_blank(rest_[0])) {
      rest_.remove_prefix(1);
    } else if (!take_comment() && !take_literal() && !take_mark()) {
      take_word();
    }
  }

  bool take_comment() {
    if (drop_prefix(rest_, "/*") || rest_ == "/*") return in_block_comment_ = true;
    if (!begins_comment(rest_, is_in(" \t,;", before()))) return false;
    if (at() == 0 && announces_frame(rest_)) items_->emplace_back(Break::paragraph);
    in_line_comment_ = true;
    rest_ = {};
    return true;
  }

  bool take_literal() {
    const Place start = place();
    auto literal = take_verilog(rest_, start);
    if (!literal) literal = take_vhdl(rest_);
    if (literal) {
      add(*literal, start);
      return true;
    }
    const size_t prefix = rest_.starts_with("b'") || rest_.starts_with("b\"") ? 1 : 0;
    if (!is_in("\"'", rest_[prefix]) || digit_value(before()) < 36) return false;
    const size_t end = rest_.find(rest_[prefix], prefix + 1);
    if (prefix == 0 && !rest_.substr(1, end - 1).starts_with("\\x")) return false;
    quote_ = rest_[prefix];
    rest_.remove_prefix(prefix + 1);
    return true;
  }

  bool take_mark() {
    const char mark = rest_[0];
    if (rest_.starts_with("=>") && !items_->empty()) {
      items_->pop_back();  // an index in a VHDL aggregate
    } else if (mark == '=' || (mark == '{' && !fault_.empty() && depth_ == 0)) {
      if (mark == '{') ++depth_;
      is_vhdl_ = before() == ':';
      is_assigned_ = true;
      if (drop_statement() && container_.empty()) container_ = "source code";
    } else if (is_in("{[(", mark)) {
      ++depth_;
      in_bracket_ = 0;
    } else if (is_in("}])", mark)) {
      if (std::exchange(in_bracket_, 0) > 1) items_->emplace_back(Break::paragraph);
      if (depth_ > 0) --depth_;
    } else if (!is_in(separators, mark) && trimmed(rest_) != "\\") {
      return false;
    }
    rest_.remove_prefix(1);
    if (mark == ';' && depth_ == 0 && fault_.empty()) {
      is_assigned_ = false;
      begin_statement();
    }
    return true;
  }

  void take_word() {
    // "0xde0xad" is two words.
    size_t size = 1;
    while (size < rest_.size() && (digit_value(rest_[size]) < 36 || rest_[size] == '_') &&
           (size < 3 || rest_[size] != '0' ||
            (rest_.substr(size, 2) != "0x" && rest_.substr(size, 2) != "0X"))) {
      ++size;
    }
    const std::string_view word = rest_.substr(0, size);
    const char previous = before();
    const Place start = place();
    rest_.remove_prefix(size);
    const char next = rest_.empty() ? ' ' : rest_[0];
    if (word[0] == '@' && is_number(word.substr(1), 16)) return take_address(word.substr(1));
    // The length that `xxd -i` declares after its array.
    if (is_assigned_ && depth_ == 0 && next == ';' && is_number(word, 10)) return;
    if (auto literal = parse_word(word, previous, next)) return add(*literal, start);
    if (is_loop(word)) refuse(quote(word), " at ", start.text(), " repeats values: write them out");
    const bool is_call =
        (next == '(' || next == '!') && fault_.empty() && items_->size() == statement_item_;
    if (is_call || std::ranges::count(type_words, word) != 0) {
      is_assigned_ = true;
      if (next == '!') rest_.remove_prefix(1);  // Rust's vec![
    } else if (take_label(word, rest_)) {
      if (drop_statement() && container_.empty()) container_ = "hex after a label";
    } else {
      note_fault(word, start);
    }
  }

  std::optional<Literal> parse_word(std::string_view word, char previous, char next) const {
    if (drop_prefix(word, "0x") || drop_prefix(word, "\\x") || drop_prefix(word, "$") ||
        drop_suffix(word)) {
      if (word.ends_with('u') || word.ends_with('U')) word.remove_suffix(1);
      auto literal = literal_of(word, 16, Notation::prefixed);
      if (literal) literal->is_lone_byte = literal->bits == 4;
      return literal;
    }
    const bool is_listed = previous == ',' || next == ',' || last_was_listed_;
    const bool is_quoted = previous == '"' || previous == '\'';
    if (std::string_view bits = word;
        drop_prefix(bits, "0b") || bare_base_ == 2 || (is_vhdl_ && is_quoted)) {
      auto literal = literal_of(bits, 2, Notation::binary);
      if (bare_base_ == 2 || (literal && literal->bits % 8 == 0)) return literal;
    }
    if (bare_base_ == 10 ||
        (is_assigned_ && depth_ > 0 && (is_listed || previous == '(') && !is_quoted)) {
      const auto value = decimal_byte(word);
      if (!value) return std::nullopt;
      return byte_literal(previous == '-' ? 256U - *value : *value, Notation::decimal);
    }
    auto literal = literal_of(word, 16, Notation::bare);
    if (!literal) return std::nullopt;
    literal->is_lone_byte = word.size() == 1 && (is_listed || previous == ':' || next == ':');
    literal->could_be_decimal = decimal_byte(word).has_value();
    literal->begins_like_bits = drop_prefix(word, "0b");
    literal->could_be_bits = word.find_first_not_of("01_") == std::string_view::npos;
    literal->is_listed = is_listed;
    return literal;
  }

  // An assembler's 7Eh.
  static bool drop_suffix(std::string_view& word) noexcept {
    if (word.size() != 3 || (word[2] | 0x20) != 'h') return false;
    word.remove_suffix(1);
    return true;
  }

  void add(Literal literal, Place start) {
    literal.place = start;
    literal.is_concatenated = trimmed(rest_.substr(0, 8)).starts_with('&');
    literal.is_field = depth_ > 0 || literal.is_concatenated;
    items_->emplace_back(std::move(literal));
    last_was_listed_ = rest_.starts_with(',');
    ++in_bracket_;
    if (address_) ++*address_;
  }

  void take_address(std::string_view digits) {
    const auto address = parse_number<uint64_t>(digits, 16);
    if (address != address_) items_->emplace_back(Break::paragraph);
    address_ = address.value_or(0);
    container_ = "a $readmemh file";
  }

  void begin_statement() noexcept {
    statement_ = rest_;
    statement_item_ = items_->size();
  }

  // What came before an '=' or with a label is not data.
  bool drop_statement() {
    if (begins_with_data(statement_)) {
      fault_ = "the name or label before " + place().text() + " follows bytes: take it out";
      return false;
    }
    items_->resize(std::min(items_->size(), statement_item_));
    fault_.clear();
    in_bracket_ = 0;
    last_was_listed_ = false;
    statement_ = rest_.substr(std::min<size_t>(rest_.size(), 1));
    return true;
  }

  // It stands unless the word turns out to be part of a name.
  void note_fault(std::string_view word, Place start) {
    if (!fault_.empty()) return;
    std::string_view digits = word;
    if (!drop_prefix(digits, "0x") && !drop_prefix(digits, "\\x")) drop_prefix(digits, "$");
    const auto stray = std::ranges::find_if(
        digits, [this](char c) { return digit_value(c) >= bare_base_ && c != '_'; });
    if (stray == digits.end()) {
      fault_ = quote(word) + " at " + start.text() + " is not a decimal byte: write hex with 0x";
      return;
    }
    start.column += static_cast<size_t>(&*stray - word.data());
    fault_ = describe(*stray) + " at " + start.text() + " is not " +
             (bare_base_ == 2 ? "0 or 1" : "a hex digit");
  }

  void end_line() {
    const std::string_view text = trimmed(line_->text);
    const bool ends_a_string = text.ends_with("\",") || text.ends_with("',");
    if (text.empty() && depth_ == 0 && line_->start.column == 0) {
      items_->emplace_back(Break::paragraph);
    } else if (const auto* last =
                   items_->empty() ? nullptr : std::get_if<Literal>(&items_->back())) {
      const bool is_whole = last->notation == Notation::bare || last->notation == Notation::string;
      if (ends_a_string && is_whole && last->bits >= 8 && in_bracket_ > 0) {
        items_->emplace_back(Break::line);
      } else if (depth_ == 0 && !text.ends_with('\\') && !text.ends_with('&')) {
        items_->emplace_back(last_was_listed_ ? Break::comma : Break::line);
      }
    }
    if (depth_ == 0 && !text.ends_with('=')) is_assigned_ = false;
    in_line_comment_ = false;
    quote_ = 0;
  }

  unsigned bare_base_;
  std::string container_;

  const Line* line_ = nullptr;
  std::vector<Item>* items_ = nullptr;
  std::string_view rest_;
  std::string_view statement_;
  size_t statement_item_ = 0;  // its first
  std::string fault_;

  bool in_block_comment_ = false;
  bool in_line_comment_ = false;
  char quote_ = 0;  // that will end the escaped string
  size_t depth_ = 0;
  size_t in_bracket_ = 0;     // values since the last bracket
  bool is_assigned_ = false;  // numbers follow the rules of a programming language
  bool is_vhdl_ = false;
  bool last_was_listed_ = false;
  std::optional<uint64_t> address_;  // of the next word, in a $readmemh file
};

}  // namespace

std::unique_ptr<Scanner> list_scanner(unsigned bare_base) {
  return std::make_unique<ListScanner>(bare_base);
}

}  // namespace wiresum::typed
