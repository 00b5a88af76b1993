#include "job_api/recorder.hpp"

#include <filesystem>

#include "capture/file_kind.hpp"
#include "capture/input.hpp"
#include "job_api/support.hpp"
#include "report/finding_lines.hpp"
#include "report/finding_text.hpp"
#include "report/html/page.hpp"

namespace wiresum::job_api {
namespace {

// So that `--html a.pcap b.pcap` cannot destroy a.pcap.
void refuse_page_over_data(const std::string& path, const std::string& bad_frames_path) {
  if (is_same_place(path, bad_frames_path))
    throw std::runtime_error("--html and --write-bad must be different files");
  std::error_code absent;
  if (path == "-" || !std::filesystem::is_regular_file(path, absent) ||
      capture::is_text(capture::Input(path).peek(512)))
    return;
  throw std::runtime_error(
      path + ": --html would replace it, but it is not text: name a new file after --html");
}

}  // namespace

Recorder::Recorder(Recording recording, const std::vector<std::string>& inputs)
    : options_(std::move(recording)) {
  warn_if_misnamed(options_.on_notice, options_.html, "html");
  warn_if_misnamed(options_.on_notice, options_.write_bad, capture::Format::pcapng);
  if (options_.on_lines && options_.line_format == LineFormat::csv) listed_ = report::csv_heading;
  if (!options_.html.empty()) {
    refuse_page_over_data(options_.html, options_.write_bad);
    page_.emplace(options_.html, inputs);
  }
  if (!options_.write_bad.empty())
    bad_frames_.emplace(options_.write_bad, inputs, options_.replaces);
}

void Recorder::begin(const std::string& source) {
  shown_.input = source;
  if (!options_.on_lines) return;
  const bool is_csv = options_.line_format == LineFormat::csv;
  quoted_source_ = is_csv ? report::csv_cell(source) : report::json_string(source);
  if (options_.line_format == LineFormat::text) listed_ += report::printable(source) + ":\n";
}

void Recorder::take(const InspectedFrame& inspected, Suspect suspect) {
  if (options_.on_lines) list(inspected, suspect);
  if (inspected.failed && bad_frames_ && !inspected.revisited)
    bad_frames_->write(shown_.input, inspected);
  if (!options_.on_frame) return;
  const std::lock_guard lock(calling_);
  shown_.show(inspected, suspect, options_.on_frame);
}

void Recorder::list(const InspectedFrame& inspected, Suspect suspect) {
  for (const WalkFinding& finding : inspected.findings) {
    if (!options_.all && !report::is_notable(finding)) continue;
    if (options_.line_format == LineFormat::text) {
      listed_ += concat("  frame ", inspected.frame.number, "  ", report::describe(finding), "\n");
    } else {
      (options_.line_format == LineFormat::csv
           ? report::append_csv_line
           : report::append_json_line)(listed_, quoted_source_, inspected, finding, suspect);
    }
  }
  if (listed_.size() > size_t{1} << 16) flush();
}

void Recorder::flush() {
  if (listed_.empty()) return;
  const std::lock_guard lock(calling_);
  options_.on_lines(std::exchange(listed_, {}));
}

void Recorder::tell(const std::string& notice) {
  const std::lock_guard lock(calling_);
  notify(options_.on_notice, notice);
}

void Recorder::show(const Progress& progress) {
  if (!options_.on_progress) return;
  const std::lock_guard lock(calling_);
  options_.on_progress(progress);
}

void Recorder::close() {
  flush();
  if (bad_frames_) bad_frames_->commit();
}

void Recorder::write_page(const jobs::Summary& summary) {
  if (!page_) return;
  page_->write(report::to_html(summary, options_.top));
  page_->commit();
}

}  // namespace wiresum::job_api
