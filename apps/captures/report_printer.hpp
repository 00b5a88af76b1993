// How the commands that check frames print their report, and what their exit status is.
#pragma once

#include <wiresum/audit.hpp>

#include <cstdio>

#include "../command.hpp"
#include "base/descriptor.hpp"
#include "report/text.hpp"

namespace wiresum::app {

class ReportPrinter {
 public:
  enum class Format { text, json, jsonl, csv };

  // --strict, and --format with or without the formats that list findings.
  void declare(Options& options, bool can_list = true) {
    using enum Format;
    std::vector<std::pair<std::string, Format>> formats{{"text", text}, {"json", json}};
    if (can_list) formats.insert(formats.end(), {{"jsonl", jsonl}, {"csv", csv}});
    options.choice("--format", format_, formats,
                   can_list
                       ? "A report, one JSON summary, or a line of JSON or CSV for each failure"
                       : "A report, or one JSON summary");
    options.flag("--strict", strict_, "Exit 1 also on a warning, or if nothing was verified");
  }

  Format format() const noexcept { return format_; }

  // If the job writes that file to standard output, the report goes to standard error.
  void make_way_for(const std::string& output) noexcept {
    if (output == "-") out_ = stderr;
  }

  // Has the job list its findings, if the format or its `all` asks for that.
  template <typename Job>
  void take_lines_of(Job& job) {
    if (format_ == Format::json) job.all = false;
    lists_ = job.all || format_ == Format::jsonl || format_ == Format::csv;
    if (format_ == Format::csv) job.line_format = LineFormat::csv;
    if (format_ == Format::text) job.line_format = LineFormat::text;
    if (lists_) job.on_lines = [this](std::string_view lines) { print(lines); };
  }

  // A progress bar would be drawn among its lines.
  bool lists_on_terminal() const noexcept { return lists_ && report::is_terminal(STDOUT_FILENO); }

  // Nothing, for jsonl and csv. Throws std::system_error.
  void print(const Report& result) const {
    if (format_ == Format::json) print(result.json());
    if (format_ == Format::text)
      print((lists_ ? "\n" : "") + result.text(report::wants_colour(fileno(out_))));
  }

  Exit exit_for(const Report& result) const noexcept {
    if (!result.errors().empty()) return Exit::not_done;
    const Conclusion conclusion = result.conclusion();
    const bool fails =
        strict_ ? conclusion != Conclusion::passed : conclusion == Conclusion::failed;
    return fails ? Exit::check_failed : Exit::ok;
  }

 private:
  void print(std::string_view text) const {
    if (std::fwrite(text.data(), 1, text.size(), out_) != text.size() || std::fflush(out_) != 0)
      throw_errno("cannot write to standard output");
  }

  Format format_ = Format::text;
  bool strict_ = false;
  bool lists_ = false;
  std::FILE* out_ = stdout;
};

}  // namespace wiresum::app
