#include <fmt/format.h>
#include <wiresum/measure.hpp>

#include "../command.hpp"
#include "codes/spelling.hpp"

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
    options.add("--effort", job_.effort, "Allow this many times the usual few seconds of search")
        .between(0.001, 1e6);
    options.choice("--format", format_,
                   {{"text", &StrengthReport::text}, {"json", &StrengthReport::json}},
                   "The form of the results");
    options.footer(
        "Example, for a 1518-byte Ethernet frame:\n"
        "  wiresum strength crc-32 --data-bits 12112");
  }

  Exit run() override {
    if (!bers_.empty()) job_.ber.clear();
    for (const std::string& text : bers_) job_.ber.push_back(*parse_number<double>(text));
    job_.on_notice = [](std::string_view notice) { warn(std::string(notice)); };
    fmt::print("{}", (strength(code_, data_bits_, job_).*format_)());
    return Exit::ok;
  }

 private:
  std::string code_;
  uint64_t data_bits_ = 0;
  std::vector<std::string> bers_;
  StrengthOptions job_;
  std::string (StrengthReport::*format_)() const = &StrengthReport::text;
} strength_command;

}  // namespace
}  // namespace wiresum::app
