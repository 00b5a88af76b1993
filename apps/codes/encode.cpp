// `encode` and `decode`, which differ only in direction.
#include <fmt/format.h>

#include "../command.hpp"
#include "codes/crc_names.hpp"
#include "input.hpp"
#include "report/codes/word_text.hpp"

namespace wiresum::app {
namespace {

constexpr const char* codes = R"(CODE is one of:
  parity-even, parity-odd          one parity bit after the data
  column-even[:N], column-odd[:N]  a row of parity bits under rows of N bits
  parity2d[:N]                     parity on rows and columns; corrects one bit
  hamming                          corrects one bit; position 1 is on the left
  secded                           corrects one bit and detects two
  crc:1011, x^3+x+1, a CRC's name  division by that generator; corrects one bit
  luhn, mod11, mod97               check digits: these take digits, not bits
Without N, the rows are the groups in which BITS is written, or else 8 data bits
each; failing that, parity2d is encoded as the squarest block.

Example:
  wiresum )";

class Coding : public Command {
 public:
  using Work = report::WordText (*)(const WordCode&, std::string_view, bool);

  Coding(std::string name, std::string summary, std::string example, Work work)
      : Command(std::move(name), std::move(summary)), example_(std::move(example)), work_(work) {}

  void declare(Options& options) override {
    options.add("CODE", code_, "The code: see below").required();
    options.add("BITS", words_, "Bits, hex after 0x, or - for standard input").required();
    options.flag("--explain", explain_, "Show the working");
    options.footer(codes + example_);
  }

  Exit run() override {
    const WordCode code = parse_word_code(code_);
    warn(doubt_about_code(code_));
    if (code.omits_parameters) {
      warn(
          "this is plain division by the CRC's generator; 'wiresum sum' also applies its initial "
          "value, reflection and final XOR");
    }
    const auto [text, failed] = work_(code, pasted_text(words_), explain_);
    fmt::print("{}", text);
    return failed ? Exit::check_failed : Exit::ok;
  }

 private:
  std::string example_;
  Work work_;
  std::string code_;
  std::vector<std::string> words_;
  bool explain_ = false;
};

Coding encode("encode", "Add a code's check bits or digits to data",
              "encode crc:1011 101001 --explain", report::encoding_text);
Coding decode("decode", "Check a code word, and correct it where the code can",
              "decode hamming 0110111 --explain", report::decoding_text);

}  // namespace
}  // namespace wiresum::app
