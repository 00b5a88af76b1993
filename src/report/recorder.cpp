#include "report/recorder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "report/finding_text.hpp"
#include "report/text.hpp"

namespace wiresum::report {

Recorder::Recorder(const RecorderOptions& options, const std::vector<std::string>& inputs)
    : options_(options), out_(options.bad_frames_path == "-" ? stderr : stdout) {
  if (options.bad_frames_path.empty()) return;
  bad_frames_.emplace(options.bad_frames_path, inputs, options.replaces);
}

void Recorder::begin(const std::string& source) {
  source_ = source;
  json_source_ = "\"file\":" + json_string(source);
  if (options_.all && options_.format == Format::text) listed_ += printable(source) + ":\n";
}

void Recorder::take(const InspectedFrame& inspected, Suspect suspect) {
  if (options_.format == Format::jsonl || options_.lists_every_finding()) list(inspected, suspect);
  if (inspected.failed && bad_frames_ && !inspected.revisited)
    bad_frames_->write(source_, inspected);
}

void Recorder::list(const InspectedFrame& inspected, Suspect suspect) {
  for (const Finding& finding : inspected.findings) {
    if (!options_.all && !is_notable(finding)) continue;
    if (options_.format == Format::jsonl) {
      append_json_line(listed_, json_source_, inspected.frame.number, finding, suspect);
    } else {
      listed_ += fmt::format("  frame {}  {}\n", inspected.frame.number, describe(finding));
    }
  }
  if (listed_.size() > size_t{1} << 16) flush();
}

void Recorder::print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), out_) != text.size() || std::fflush(out_) != 0) {
    capture::throw_errno("cannot write to standard output");
  }
}

void Recorder::flush() {
  if (!listed_.empty()) print(std::exchange(listed_, {}));
}

void Recorder::close() {
  flush();
  if (bad_frames_) bad_frames_->commit();
}

bool Recorder::colour() const noexcept { return wants_colour(fileno(out_)); }

bool Recorder::lists_on_terminal() const noexcept {
  return (options_.format == Format::jsonl || options_.all) && is_terminal(STDOUT_FILENO);
}

void Recorder::print_summary(const Summary& summary) {
  flush();
  if (options_.format == Format::json) print(to_json_text(summary));
  if (options_.format == Format::text)
    print((options_.all ? "\n" : "") + to_text(summary, colour()));
}

}  // namespace wiresum::report
