#include <fmt/format.h>

#include <optional>
#include <system_error>

#include "../command.hpp"
#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"
#include "codes/typed/typed_bytes.hpp"
#include "input.hpp"
#include "report/codes/sum_text.hpp"
#include "report/text.hpp"

namespace wiresum::app {
namespace {

class Sum : public Command {
 public:
  Sum() : Command("sum", "Compute any CRC, or one of the common checksums") {}

  void declare(Options& options) override {
    const Option code = options.add("CODE", code_, "A name from --list, or a CRC's parameters");
    const Option files = options.add("FILE", files_, "Files to sum (default: standard input)");
    const Option text = options.call(
        "--text", [this](const std::string& given) { text_ = given; }, "Sum these characters");
    const Option hex = options.add(
        "--hex", hex_, "Sum these bytes: hex, a dump or source code; - reads them from a pipe");
    Option(text).placeholder("S").excludes(files);
    Option(hex).placeholder("H").excludes(files).excludes(text);
    declare_column_option(options, column_).needs(hex);
    options.flag("--explain", explain_, "Show the model, and the check bytes as they are sent");
    options.flag("--list", list_, "List the codes").excludes(code);
    options.footer(R"(Examples:
  wiresum sum crc-32 image.bin
  wiresum sum x-25 --hex 03:3f
  xxd frame.bin | wiresum sum crc-32 --hex -
  wiresum sum width=16 poly=0x1021 init=0xffff --text 123456789)");
  }

  Exit run() override {
    if (list_) {
      fmt::print("{}", report::sum_code_list());
      return Exit::ok;
    }
    // --hex takes every word after it, so also a code that is named last.
    if (code_.empty() && hex_.size() > 1) {
      code_ = hex_.back();
      hex_.pop_back();
    }
    if (code_.empty()) refuse("name a code, such as crc-32: 'wiresum sum --list' shows them");
    const SumCode code = parse_sum_code(code_);
    warn(doubt_about_code(code_));
    std::optional<report::SumExplainer> explainer;
    RunningSum sum(code);
    const auto restart = [&] {
      sum.restart();
      if (explain_) explainer.emplace(code);
    };
    const auto add = [&](Bytes piece) {
      sum.add(piece);
      if (explainer) explainer->add(piece);
    };
    const auto print = [&](const std::string& label) {
      fmt::print("{}{}\n{}", hex_digits(sum.value(), code.width()), label,
                 explainer ? explainer->text(sum) : "");
    };
    if (text_ || !hex_.empty()) {
      restart();
      add(text_ ? std::vector<uint8_t>(text_->begin(), text_->end()) : typed_bytes());
      print("");
      return Exit::ok;
    }

    if (files_.empty()) files_ = {"-"};
    Exit status = Exit::ok;
    for (const std::string& file : files_) {
      try {
        restart();
        read_pieces(file, add);
        print("  " + report::printable(file));
      } catch (const std::system_error& error) {
        fmt::print(stderr, "wiresum: {}\n", error.what());
        status = Exit::not_done;
      }
    }
    return status;
  }

 private:
  std::vector<uint8_t> typed_bytes() const {
    TypedBytes typed = read_typed(pasted_text(hex_), {.column = column_});
    if (typed.form != plain_hex) {
      warn(fmt::format("read {} from {}", report::counted(typed.frames[0].size(), "byte"),
                       typed.form));
    }
    return std::move(typed.frames[0]);
  }

  std::string code_;
  std::vector<std::string> files_;
  std::optional<std::string> text_;
  std::vector<std::string> hex_;
  std::string column_;
  bool explain_ = false;
  bool list_ = false;
} sum_command;

}  // namespace
}  // namespace wiresum::app
