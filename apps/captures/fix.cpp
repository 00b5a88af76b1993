#include <fmt/format.h>
#include <wiresum/files.hpp>

#include "../progress_bar.hpp"
#include "check_options.hpp"

namespace wiresum::app {
namespace {

Check parse_check(std::string_view text) {
  std::string known;
  for (uint8_t number = 0; !name(Check{number}).empty() && name(Check{number}) != "payload";
       ++number) {
    if (name(Check{number}) == text) return Check{number};
    (known += ' ') += name(Check{number});
  }
  throw std::invalid_argument(fmt::format("--only: '{}' is not a check. They are:{}", text, known));
}

// Names may come in several options or with commas between them.
std::vector<Check> parse_checks(const std::vector<std::string>& lists) {
  std::vector<Check> checks;
  for (std::string_view list : lists) {
    for (size_t comma = 0; comma != std::string_view::npos; list.remove_prefix(comma + 1)) {
      comma = list.find(',');
      checks.push_back(parse_check(list.substr(0, comma)));
    }
  }
  return checks;
}

class Fix final : public Command {
 public:
  Fix() : Command("fix", "Copy a capture with its wrong and offloaded checksums recomputed") {}

  void declare(Options& options) override {
    options.add("IN", input_, "The capture; - is standard input").required();
    options.add("-o,--output", output_, "The copy, in the same format; - is standard output")
        .placeholder("OUT");
    options.flag("--dry-run", job_.dry_run, "Report what would change, and write nothing");
    const Option add =
        options.flag("--add-fcs", job_.add_fcs, "Pad Ethernet frames that have no FCS and add one");
    const Option strip =
        options.flag("--strip-fcs", job_.strip_fcs, "Remove the FCS from Ethernet frames")
            .excludes(add);
    options.flag("--correct-bits", job_.correct_bits,
                 "Restore flipped bits that are located, instead of resealing");
    options.add("--only", only_, "Mend only these checks, as in tcp,udp")
        .placeholder("CHECKS")
        .one_at_a_time();
    options.flag("--only-offloaded", job_.only_offloaded,
                 "Fill in offloaded sums, and leave bad ones");
    options.choice<bool>("--format", json_, {{"text", false}, {"json", true}}, "Of the report");
    declare_fcs_option(options, job_.fcs);
    declare_hdlc_fcs_option(options, job_.hdlc_fcs);
    for (Option option : declare_relabel_options(options, job_))
      option.excludes(add).excludes(strip);
    options.footer(
        "Resealing hides real damage: look at --dry-run first.\n"
        "Exit status: 0 no check in the copy fails, 1 some still do, 2 nothing was written.");
  }

  Exit run() override {
    job_.only = parse_checks(only_);
    ProgressBar bar;
    job_.on_notice = bar.on_notice();
    job_.on_progress = bar.on_progress();
    const FixReport result = fix(input_, output_, job_);
    bar.clear();
    fmt::print(!job_.dry_run && output_ == "-" ? stderr : stdout, "{}",
               json_ ? result.json() : result.text());
    return result.failures_left() == 0 ? Exit::ok : Exit::check_failed;
  }

 private:
  std::string input_;
  std::string output_;
  std::vector<std::string> only_;
  FixOptions job_;
  bool json_ = false;
} fix_command;

}  // namespace
}  // namespace wiresum::app
