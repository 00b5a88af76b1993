#include "report/audit.hpp"

#include <fmt/core.h>

#include "capture/filter.hpp"
#include "report/progress.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

// Returns what was wrong with the file, if anything. A failure to write is thrown.
std::string audit_file(const std::string& path, const AuditOptions& options, Recorder& recorder) {
  std::optional<capture::Reader> reader;
  try {
    reader.emplace(path, options.stream_parser ? options.stream_parser() : nullptr);
  } catch (const std::runtime_error& error) {
    recorder.summary().add_input(path, {}, false);
    return error.what();
  }

  InspectorOptions inspector_options = options.inspector;
  inspector_options.observe_all = options.recorder.lists_every_finding();
  Inspector inspector(inspector_options, &recorder);
  Progress progress(reader->name());
  const bool lists = options.recorder.format == Format::jsonl || options.recorder.all;
  const bool shares_terminal = lists && is_terminal(STDOUT_FILENO);
  capture::ScanOptions scan = options.scan;
  scan.after_each_batch = [&] {
    recorder.flush();
    if (shares_terminal || !progress.is_due()) return;
    progress.update(reader->progress(), counted(inspector.tally().frames, "frame"));
  };
  std::string fault;
  try {
    capture::scan(*reader, inspector, scan);
    fault = reader->fault();
  } catch (const std::invalid_argument& unsuited_filter) {
    fault = reader->name() + ": " + unsuited_filter.what();
  }
  inspector.finish();

  Summary& summary = recorder.summary();
  summary.add_input(path, inspector.tally(), fault.empty());
  for (const FcsDecision& decision : inspector.fcs_decisions()) {
    summary.fcs.push_back({path, reader->parser().interface_name(decision.interface), decision});
  }
  for (const capture::Note& note : reader->parser().notes()) summary.add(note);
  return fault;
}

}  // namespace

Summary audit(const std::vector<std::string>& paths, const AuditOptions& options) {
  // A mistyped filter is one error, not one for each file.
  if (!options.scan.filter.empty()) const capture::Filter trial(options.scan.filter);
  Recorder recorder(options.recorder, paths);
  Summary& summary = recorder.summary();
  for (const std::string& path : paths) {
    recorder.begin(path);
    const std::string fault = audit_file(path, options, recorder);
    if (!fault.empty()) summary.faults.push_back({path, fault});
  }

  const bool read_anything = summary.tally.frames != 0 || summary.faults.size() < paths.size();
  if (read_anything || options.recorder.format == Format::json) recorder.print_summary();
  for (const Summary::Fault& fault : summary.faults) {
    fmt::print(stderr, "wiresum: {}\n", printable(fault.message));
  }
  if (read_anything) recorder.close();
  return std::move(summary);
}

}  // namespace wiresum::report
