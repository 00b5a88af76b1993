#include <fmt/format.h>

#include "../command.hpp"
#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"
#include "report/codes/strength_report.hpp"

namespace wiresum::app {
namespace {

class StrengthCommand : public Command {
 public:
  StrengthCommand() : Command("strength", "Work out exactly which errors a CRC detects") {}

  void declare(Options& options) override {
    options.add("CRC", code_, "A name or parameters, as for 'wiresum sum'").required();
    options.add("--data-bits", data_bits_, "The message's length, without the CRC").required();
    options.add("--ber", bers_, "Bit error rates (default: 1e-12 1e-9 1e-6 1e-3)")
        .placeholder("P")
        .in(Unit::none)
        .between(0, 1);
    options.add("--effort", effort_, "Allow this many times the usual few seconds of search")
        .between(0.001, 1e6);
    options.choice("--format", format_,
                   {{"text", report::strength_text}, {"json", report::strength_json}},
                   "The form of the results");
    options.footer(
        "Example, for a 1518-byte Ethernet frame:\n"
        "  wiresum strength crc-32 --data-bits 12112");
  }

  Exit run() override {
    std::vector<double> bers;
    bers.reserve(bers_.size());
    for (const std::string& text : bers_) bers.push_back(*parse_number<double>(text));
    const auto generator = parse_generator(code_);
    warn(doubt_about_code(code_));
    fmt::print("{}", format_(crc_strength(generator, data_bits_, bers, effort_)));
    return Exit::ok;
  }

 private:
  std::string code_;
  uint64_t data_bits_ = 0;
  std::vector<std::string> bers_ = {"1e-12", "1e-9", "1e-6", "1e-3"};
  double effort_ = 1;
  std::string (*format_)(const Strength&) = report::strength_text;
} strength_command;

}  // namespace
}  // namespace wiresum::app
