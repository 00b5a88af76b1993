#include "inspect/pasted/check.hpp"

#include <unistd.h>

#include "../codes/input.hpp"
#include "check_options.hpp"
#include "codes/spelling.hpp"
#include "codes/typed/typed_bytes.hpp"
#include "report/check_text.hpp"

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
    options.choice<PastedLink>("--link", pasted_.link,
                               {{"auto", automatic},
                                {"ethernet", ethernet},
                                {"hdlc", hdlc},
                                {"ax25", hdlc},
                                {"ppp", hdlc},
                                {"atm", atm},
                                {"ip", ip}},
                               "What the frames are (default: find out)");
    declare_fcs_option(options, pasted_.fcs);
    declare_hdlc_fcs_option(options, pasted_.hdlc_fcs_size);
    declare_column_option(options, typed_.column);
    declare_format_option(options, recorder_.format);
    options.flag("--all", recorder_.all,
                 "In jsonl and csv, list every finding and not only failures");
    strict_.declare(options);
    options.footer(R"(Examples:
  wiresum check --hex 'ff 03 c0 21 01 01 00 04 d1 b5'
  wiresum check testbench.log

Exit status: 0 nothing failed, 1 a check failed, 2 the input is unusable.)");
  }

  Exit run() override {
    const std::string source = hex_.empty() ? file_ : "--hex";
    const TypedBytes typed = read_typed(text(), typed_);
    const bool is_text = recorder_.format == report::Format::text;
    report::Recorder recorder(recorder_, {});
    jobs::Summary summary;
    jobs::Summariser summariser(summary, recorder);
    summariser.begin(source);
    const PastedResults results =
        inspect_pasted(typed.frames, pasted_, is_text ? nullptr : &summariser);

    summary.add_input(source, results.tally, true);
    summary.health = results.health;
    for (const FcsDecision& decision : results.decisions)
      summary.fcs.push_back({source, "", decision});
    if (is_text) {
      recorder.print(report::check_text(results, pasted_, typed.form));
    } else {
      if (typed.form != plain_hex) warn("read as " + typed.form);
      recorder.print_summary(summary);
    }
    return strict_.exit_for(summary.conclusion());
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
  TypedOptions typed_{.holds = TypedOptions::Holds::frames};
  PastedOptions pasted_;
  report::RecorderOptions recorder_;
  StrictFlag strict_;
} check_command;

}  // namespace
}  // namespace wiresum::app
