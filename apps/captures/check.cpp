#include <unistd.h>

#include "../codes/input.hpp"
#include "check_options.hpp"
#include "codes/spelling.hpp"
#include "report_printer.hpp"

namespace wiresum::app {
namespace {

class CheckCommand final : public Command {
 public:
  CheckCommand() : Command("check", "Check frames that are pasted or saved as text") {}

  void declare(Options& options) override {
    using enum PastedLink;
    const Option file =
        options.add("FILE", file_, "Hex, a dump or source code (default: standard input)");
    options.add("--hex", hex_, "The frame itself").placeholder("H").excludes(file);
    options.choice<PastedLink>("--link", job_.link,
                               {{"auto", automatic},
                                {"ethernet", ethernet},
                                {"hdlc", hdlc},
                                {"ax25", hdlc},
                                {"ppp", hdlc},
                                {"atm", atm},
                                {"ip", ip}},
                               "What the frames are (default: find out)");
    declare_fcs_option(options, job_.fcs);
    declare_hdlc_fcs_option(options, job_.hdlc_fcs);
    declare_column_option(options, job_.column);
    printer_.declare(options);
    options.flag("--all", job_.all, "In jsonl and csv, list every finding and not only failures");
    options.footer(R"(Examples:
  wiresum check --hex 'ff 03 c0 21 01 01 00 04 d1 b5'
  wiresum check testbench.log

Exit status: 0 nothing failed, 1 a check failed, 2 the input is unusable.)");
  }

  Exit run() override {
    job_.input = hex_.empty() ? file_ : "--hex";
    // The text report says all that a listing or a notice would.
    if (printer_.format() != ReportPrinter::Format::text) {
      printer_.take_lines_of(job_);
      job_.on_notice = [](std::string_view notice) { warn(std::string(notice)); };
    }
    const Report result = check_text(text(), job_);
    printer_.print(result);
    return printer_.exit_for(result);
  }

 private:
  std::string text() const {
    if (!hex_.empty()) return pasted_text(hex_);
    if (file_ == "-" && isatty(STDIN_FILENO) != 0) warn("paste the frames, and then type Ctrl-D");
    if (file_ == "-") return read_text(file_);
    const RereadableFile file(file_);
    if (!begins_as_text(file.path()))
      refuse(file_, ": it is not text: give a capture to `wiresum audit`");
    return read_text(file.path());
  }

  std::string file_ = "-";
  std::vector<std::string> hex_;
  CheckOptions job_;
  ReportPrinter printer_;
} check_command;

}  // namespace
}  // namespace wiresum::app
