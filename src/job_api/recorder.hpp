// Does with the frames of `audit`, `check` and `live` what their options ask, and makes their
// callbacks one at a time.
#pragma once

#include <wiresum/audit.hpp>

#include <mutex>

#include "api/inspection.hpp"
#include "jobs/summary.hpp"
#include "report/bad_frames.hpp"

namespace wiresum::job_api {

struct Recording {
  // `Options` are those of `audit` or `live`.
  template <typename Options>
  static Recording of(const Options& options) {
    using enum report::BadFrames::Replaces;
    return {options.all,       options.line_format,
            options.on_lines,  options.on_notice,
            options.on_frame,  options.on_progress,
            options.html,      options.top,
            options.write_bad, options.force ? anything : text};
  }

  bool all = false;
  LineFormat line_format{};
  OnLines on_lines;
  OnNotice on_notice;
  Inspector::Callback on_frame;
  OnProgress on_progress;
  std::string html;
  size_t top = 0;
  std::string write_bad;
  report::BadFrames::Replaces replaces{};
};

// Throws std::runtime_error if it cannot write. Any thread may call tell() and show().
class Recorder final : public jobs::FrameListener {
 public:
  // No output may be one of `inputs`.
  Recorder(Recording recording, const std::vector<std::string>& inputs);

  bool takes_frames() const noexcept override {
    return options_.on_lines || options_.on_frame || bad_frames_;
  }
  void begin(const std::string& source) override;
  void take(const InspectedFrame& inspected, Suspect suspect) override;
  void flush() override;

  void tell(const std::string& notice);
  void show(const Progress& progress);

  // Completes the listing and the file of bad frames.
  void close();
  // If one was asked for.
  void write_page(const jobs::Summary& summary);

 private:
  void list(const InspectedFrame& inspected, Suspect suspect);

  Recording options_;
  std::mutex calling_;
  Inspection::State shown_;
  std::string quoted_source_;
  std::string listed_;
  std::optional<report::BadFrames> bad_frames_;
  std::optional<capture::OutputFile> page_;
};

}  // namespace wiresum::job_api
