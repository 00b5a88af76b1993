// Does with each observed frame what the options of `audit` and `live` ask.
#pragma once

#include <optional>
#include <string>

#include "report/bad_frames.hpp"
#include "report/summary.hpp"

namespace wiresum::report {

enum class Format : uint8_t { text, json, jsonl, csv };

struct RecorderOptions {
  Format format = Format::text;
  bool all = false;
  uint64_t top = 0;       // see summary.hpp
  std::string html_path;  // these two are empty for none
  std::string bad_frames_path;
  BadFrames::Replaces replaces = BadFrames::Replaces::text;

  bool has_lines() const noexcept { return format == Format::jsonl || format == Format::csv; }
  // InspectorOptions::observe_all must be this.
  bool lists_every_finding() const noexcept { return all && format != Format::json; }
};

// One thread at a time. Throws std::runtime_error if it cannot write.
class Recorder final : public jobs::FrameListener {
 public:
  // No output may be one of `inputs`.
  Recorder(const RecorderOptions& options, const std::vector<std::string>& inputs);

  void begin(const std::string& source) override;
  void take(const InspectedFrame& inspected, Suspect suspect) override;
  void flush() override;
  // Completes the file of bad frames.
  void close();

  // In the format that was asked for: none, for jsonl and csv.
  void print_summary(const Summary& summary);
  // If one was asked for.
  void write_page(const Summary& summary);
  // To standard output, or to standard error if the bad frames or the page go there.
  void print(std::string_view text);
  bool colour() const noexcept;
  uint64_t top() const noexcept { return options_.top; }
  Format format() const noexcept { return options_.format; }
  // A status line would be drawn among its lines.
  bool lists_on_terminal() const noexcept;

 private:
  void list(const InspectedFrame& inspected, Suspect suspect);

  RecorderOptions options_;
  std::string source_;
  std::string quoted_source_;
  std::string listed_;
  std::FILE* out_;
  std::optional<BadFrames> bad_frames_;
  std::optional<capture::OutputFile> page_;
};

}  // namespace wiresum::report
