#include <fmt/format.h>

#include "../output_name.hpp"
#include "capture/rewrite.hpp"
#include "check_options.hpp"
#include "inspect/repair/repair.hpp"
#include "report/progress.hpp"
#include "report/repair_report.hpp"

namespace wiresum::app {
namespace {

// Names may come in several options or with commas between them.
std::bitset<check_count> parse_checks(const std::vector<std::string>& lists) {
  std::bitset<check_count> checks;
  for (std::string_view list : lists) {
    for (size_t comma = 0; comma != std::string_view::npos; list.remove_prefix(comma + 1)) {
      comma = list.find(',');
      const auto check = check_named(list.substr(0, comma));
      if (!check) {
        std::string known;
        for (const Check each : every<Check, framer_count>()) (known += ' ') += name(each);
        throw std::invalid_argument(
            fmt::format("--only: '{}' is not a check. They are:{}", list.substr(0, comma), known));
      }
      checks.set(static_cast<size_t>(*check));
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
    options.flag("--dry-run", dry_run_, "Report what would change, and write nothing");
    const Option add =
        options.flag("--add-fcs", add_fcs_, "Pad Ethernet frames that have no FCS and add one");
    const Option strip =
        options.flag("--strip-fcs", strip_fcs_, "Remove the FCS from Ethernet frames")
            .excludes(add);
    options.flag("--correct-bits", repair_.correct_bits,
                 "Restore flipped bits that are located, instead of resealing");
    options.add("--only", only_, "Mend only these checks, as in tcp,udp")
        .placeholder("CHECKS")
        .one_at_a_time();
    options.flag("--only-offloaded", repair_.offloaded_only,
                 "Fill in offloaded sums, and leave bad ones");
    options.choice<bool>("--format", json_, {{"text", false}, {"json", true}}, "Of the report");
    declare_fcs_option(options, inspector_.fcs);
    declare_hdlc_fcs_option(options, inspector_.hdlc_fcs_size);
    // The file would declare an FCS for the link type that it names.
    for (Option option : declare_relabel_options(options, relabel_))
      option.excludes(add).excludes(strip);
    options.footer(
        "Resealing hides real damage: look at --dry-run first.\n"
        "Exit status: 0 no check in the copy fails, 1 some still do, 2 nothing was written.");
  }

  Exit run() override {
    if (output_.empty() && !dry_run_) throw std::invalid_argument("fix needs -o OUT, or --dry-run");
    if (!only_.empty()) repair_.checks = parse_checks(only_);
    capture::RewriteOptions rewrite{.relabel = relabel_};
    if (add_fcs_ || strip_fcs_) {
      repair_.fcs = add_fcs_ ? RepairOptions::Fcs::add : RepairOptions::Fcs::strip;
      rewrite.ethernet_fcs = add_fcs_ ? 4 : 0;
    }
    capture::Reader reader(input_);
    std::optional<capture::OutputFile> out;
    if (!dry_run_) {
      out.emplace(output_, std::vector{input_});
      warn_of_copy_format(output_, reader);
    }

    Repairer repairer(inspector_, repair_);
    report::Progress progress(reader.name());
    rewrite.after_each_batch = [&] { progress.update(reader.progress()); };
    capture::rewrite(reader, repairer, out ? &*out : nullptr, rewrite);
    if (out) out->commit();
    progress.clear();

    const auto render = json_ ? report::repairs_to_json : report::repairs_to_text;
    fmt::print(out && output_ == "-" ? stderr : stdout, "{}",
               render(repairer.repairs(), repairer.tally(), dry_run_));
    return repairer.repairs().failures_left == 0 ? Exit::ok : Exit::check_failed;
  }

 private:
  std::string input_;
  std::string output_;
  std::vector<std::string> only_;
  InspectorOptions inspector_;
  RepairOptions repair_;
  capture::Relabel relabel_;
  bool dry_run_ = false;
  bool add_fcs_ = false;
  bool strip_fcs_ = false;
  bool json_ = false;
};

Fix fix;

}  // namespace
}  // namespace wiresum::app
