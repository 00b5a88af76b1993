#include "check_options.hpp"
#include "report_printer.hpp"

namespace wiresum::app {
namespace {

class Merge final : public Command {
 public:
  Merge() : Command("merge", "Add up the JSON summaries of several runs") {}

  void declare(Options& options) override {
    options.add("FILE", files_,
                "Output of `audit` or `live` with --format json (default: standard input)");
    printer_.declare(options, false);
    declare_report_options(options, job_);
    options.footer(
        "Example:\n  wiresum merge monday.json tuesday.json --html week.html\n\n"
        "Exit status: 0 nothing failed, 1 a check failed, 2 a summary is unusable or tells of a "
        "file that was not read in full.");
  }

  Exit run() override {
    printer_.make_way_for(job_.html);
    job_.on_notice = [](std::string_view notice) { warn(std::string(notice)); };
    const Report result = merge(files_, job_);
    printer_.print(result);
    warn_of(result.errors());
    return printer_.exit_for(result);
  }

 private:
  std::vector<std::string> files_{"-"};
  MergeOptions job_;
  ReportPrinter printer_;
} merge_command;

}  // namespace
}  // namespace wiresum::app
