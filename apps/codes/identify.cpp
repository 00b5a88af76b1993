#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "capture_samples.hpp"
#include "codes/spelling.hpp"
#include "codes/typed/typed_bytes.hpp"
#include "input.hpp"
#include "report/codes/identify_report.hpp"
#include "report/text.hpp"

namespace wiresum::app {
namespace {

class Identify : public Command {
 public:
  Identify() : Command("identify", "Find out which CRC or checksum some messages end in") {}

  void declare(Options& options) override {
    const Option file =
        options.add("FILE", file_, "One sample a line, or a capture (default: standard input)");
    const Option hex = options.add("--hex", hex_, "The samples, one in each argument")
                           .placeholder("H")
                           .excludes(file);
    options
        .add("--filter", filter_, "Of a capture, only the frames that match, in tcpdump's syntax")
        .placeholder("BPF")
        .excludes(hex);
    declare_column_option(options, typed_.column);
    options.choice("--format", format_,
                   {{"text", report::identify_text}, {"json", report::identify_json}},
                   "The form of the results");
    options.footer(R"(Examples:
  wiresum identify --hex 01030000000ac5cd 1103006b00037687
  wiresum identify plant.pcap --filter 'udp port 4001'

Exit status: 0 a check was found, 1 nothing was found, 2 the input is unusable.)");
  }

  Exit run() override {
    if (hex_ == std::vector<std::string>{"-"}) hex_.clear();
    if (hex_.empty()) {
      take_file();
    } else {
      take_arguments();
    }
    run_.samples = samples_.size();
    run_.result = identify(samples_);
    fmt::print("{}", format_(run_));
    return run_.result.candidates.empty() ? Exit::check_failed : Exit::ok;
  }

 private:
  void take_text(std::string_view text) {
    TypedBytes typed = read_typed(text, typed_);
    std::ranges::move(typed.frames, std::back_inserter(samples_));
    run_.form = std::move(typed.form);
  }

  void take_arguments() {
    for (const std::string& argument : hex_) {
      try {
        take_text(argument);
      } catch (const std::invalid_argument& refusal) {
        refuse("sample ", samples_.size() + 1, ": ", refusal.what());
      }
    }
    if (samples_.size() > 1 &&
        std::ranges::all_of(samples_, [](const auto& sample) { return sample.size() == 1; })) {
      refuse("each argument of --hex is a sample: put quotes round one that has spaces");
    }
  }

  void take_file() {
    if (file_ == "-" && isatty(STDIN_FILENO) != 0) {
      warn("type or paste one sample a line, and then Ctrl-D");
      return take_text(read_text(file_));
    }
    const RereadableFile file(file_);
    try {
      if (!begins_as_text(file.path())) return take_capture(file.path());
      if (!filter_.empty()) refuse("--filter needs a capture, and this is text");
      take_text(read_text(file.path()));
    } catch (const std::exception& error) {
      std::string_view message = error.what();
      if (message.starts_with(file.path() + ": ")) message.remove_prefix(file.path().size() + 2);
      refuse(file_ == "-" ? "standard input" : file_, ": ", message);
    }
  }

  void take_capture(const std::string& path) {
    CaptureSamples taken = sample_payloads(path, filter_);
    if (taken.samples.empty())
      refuse(filter_.empty() ? "it has no whole frame" : "no whole frame matches the filter");
    if (taken.is_cut_short)
      warn("using only the first " + report::counted(taken.samples.size(), "sample"));
    samples_ = std::move(taken.samples);
    run_.frames = std::move(taken.frames);
    run_.form = taken.are_payloads ? "UDP and TCP payloads" : "whole frames";
  }

  std::string file_ = "-";
  std::vector<std::string> hex_;
  std::string filter_;
  TypedOptions typed_{.holds = TypedOptions::Holds::samples};
  std::string (*format_)(const report::IdentifyRun&) = report::identify_text;
  std::vector<std::vector<uint8_t>> samples_;
  report::IdentifyRun run_;
} identify_command;

}  // namespace
}  // namespace wiresum::app
