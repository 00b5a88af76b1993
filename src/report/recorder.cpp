#include "report/recorder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

#include "capture/file_kind.hpp"
#include "capture/input.hpp"
#include "report/finding_lines.hpp"
#include "report/finding_text.hpp"
#include "report/html/page.hpp"
#include "report/text.hpp"

namespace wiresum::report {

namespace {

// So that `--html a.pcap b.pcap` cannot destroy a.pcap.
void refuse_page_over_data(const std::string& path, const std::string& bad_frames_path) {
  namespace fs = std::filesystem;
  std::error_code absent;
  if (!bad_frames_path.empty() && fs::weakly_canonical(fs::absolute(path), absent) ==
                                      fs::weakly_canonical(fs::absolute(bad_frames_path), absent))
    throw std::runtime_error("--html and --write-bad must be different files");
  if (path == "-" || !fs::is_regular_file(path, absent) ||
      capture::is_text(capture::Input(path).peek(512)))
    return;
  throw std::runtime_error(
      path + ": --html would replace it, but it is not text: name a new file after --html");
}

}  // namespace

Recorder::Recorder(const RecorderOptions& options, const std::vector<std::string>& inputs)
    : options_(options),
      out_(options.bad_frames_path == "-" || options.html_path == "-" ? stderr : stdout) {
  if (options.format == Format::csv) listed_ = csv_heading;
  if (!options.html_path.empty()) {
    refuse_page_over_data(options.html_path, options.bad_frames_path);
    page_.emplace(options.html_path, inputs);
  }
  if (!options.bad_frames_path.empty())
    bad_frames_.emplace(options.bad_frames_path, inputs, options.replaces);
}

void Recorder::begin(const std::string& source) {
  source_ = source;
  quoted_source_ = options_.format == Format::csv ? csv_cell(source) : json_string(source);
  if (options_.all && options_.format == Format::text) listed_ += printable(source) + ":\n";
}

void Recorder::take(const InspectedFrame& inspected, Suspect suspect) {
  if (options_.has_lines() || options_.lists_every_finding()) list(inspected, suspect);
  if (inspected.failed && bad_frames_ && !inspected.revisited)
    bad_frames_->write(source_, inspected);
}

void Recorder::list(const InspectedFrame& inspected, Suspect suspect) {
  for (const Finding& finding : inspected.findings) {
    if (!options_.all && !is_notable(finding)) continue;
    if (options_.has_lines()) {
      (options_.format == Format::csv ? append_csv_line : append_json_line)(
          listed_, quoted_source_, inspected, finding, suspect);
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
  return (options_.has_lines() || options_.all) && is_terminal(STDOUT_FILENO);
}

void Recorder::print_summary(const Summary& summary) {
  flush();
  if (options_.format == Format::json) print(to_json_text(summary, options_.top));
  if (options_.format == Format::text)
    print((options_.all ? "\n" : "") + to_text(summary, colour(), options_.top));
}

void Recorder::write_page(const Summary& summary) {
  if (!page_) return;
  page_->write(to_html(summary, options_.top));
  page_->commit();
}

}  // namespace wiresum::report
