#include "capture/input.hpp"
#include "check_options.hpp"
#include "report/finding_text.hpp"

namespace wiresum::app {
namespace {

void add_summaries_in(const std::string& path, jobs::Summary& summary) try {
  capture::Input input(path);
  std::string text;
  std::vector<uint8_t> piece(size_t{1} << 16);
  while (const size_t count = input.read(piece))
    text.append(piece.begin(), piece.begin() + static_cast<ptrdiff_t>(count));
  if (report::add_json_summaries(text, summary) == 0) throw std::runtime_error("it is empty");
} catch (const std::runtime_error& error) {
  throw std::runtime_error(report::source_text(path) + ": " + error.what());
}

class Merge final : public Command {
 public:
  Merge() : Command("merge", "Add up the JSON summaries of several runs") {}

  void declare(Options& options) override {
    using report::Format;
    options.add("FILE", files_,
                "Output of `audit` or `live` with --format json (default: standard input)");
    options.choice<Format>("--format", recorder_.format,
                           {{"text", Format::text}, {"json", Format::json}},
                           "A report, or one JSON summary");
    declare_report_options(options, recorder_);
    strict_.declare(options);
    options.footer(
        "Example:\n  wiresum merge monday.json tuesday.json --html week.html\n\n"
        "Exit status: 0 nothing failed, 1 a check failed, 2 a summary is unusable or tells of a "
        "file that was not read in full.");
  }

  Exit run() override {
    warn_if_misnamed(recorder_.html_path, "html");
    report::Recorder recorder(recorder_, files_);
    jobs::Summary summary;
    for (const std::string& path : files_) add_summaries_in(path, summary);
    recorder.print_summary(summary);
    recorder.write_page(summary);
    for (const jobs::Summary::Fault& fault : summary.faults) warn(report::printable(fault.message));
    return summary.faults.empty() ? strict_.exit_for(summary.conclusion()) : Exit::not_done;
  }

 private:
  std::vector<std::string> files_{"-"};
  report::RecorderOptions recorder_;
  StrictFlag strict_;
} merge_command;

}  // namespace
}  // namespace wiresum::app
