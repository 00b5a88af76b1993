#include "jobs/audit.hpp"

#include "capture/streams/streams.hpp"
#include "codes/payload_check.hpp"
#include "codes/typed/typed_bytes.hpp"
#include "job_api/recorder.hpp"
#include "job_api/report.hpp"
#include "job_api/support.hpp"
#include "report/check_text.hpp"
#include "report/finding_text.hpp"
#include "report/summary.hpp"

namespace wiresum {
namespace {

// Nothing unless a raw line was named.
std::optional<capture::StreamOptions> stream_options(const AuditOptions& options) {
  if (options.scrambler && options.stream != LineCode::atm_cells)
    refuse("--scrambler needs --stream atm-cells");
  if (options.accm && options.stream != LineCode::hdlc_octets)
    refuse("--accm needs --stream hdlc-octets");
  if (options.nrzi == true && options.stream != LineCode::hdlc_bits)
    refuse("--nrzi needs --stream hdlc-bits");
  if (!options.stream) return std::nullopt;
  if (!options.filter.empty())
    refuse("--filter needs a capture: a raw stream has no link type for it");
  if (!options.link.empty() || options.skip != 0)
    refuse("--link and --skip need a capture, not --stream");
  if (options.fcs == FcsMode::absent)
    refuse("a raw stream always has its check fields: drop --fcs absent");
  capture::StreamOptions stream{.accm = options.accm.value_or(0),
                                .form = options.stream_form,
                                .bit_order = options.bit_order,
                                .nrzi = options.nrzi,
                                .column = options.column};
  if (options.scrambler)
    stream.scrambling = *options.scrambler ? capture::Scrambling::on : capture::Scrambling::off;
  return stream;
}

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

}  // namespace

Report audit(const std::vector<std::string>& paths, const AuditOptions& options) {
  job_api::begin_job(options);
  if (paths.empty()) refuse("audit needs a file or a folder");
  require_between("--threads", options.threads, 0, 256);
  jobs::AuditPlan plan{
      .inspector = settings_for({.fcs = options.fcs,
                                 .hdlc_fcs = options.hdlc_fcs,
                                 .nni = options.nni,
                                 .mtu = options.mtu,
                                 .payload_check = options.payload_check,
                                 .all = options.all}),
      .filter = options.filter,
      .relabel = job_api::relabel_for(options.link, options.skip),
      .threads = options.threads != 0 ? options.threads : capture::default_scan_threads(),
      .outputs = {options.write_bad, options.html},
      .is_stopped = options.should_stop};
  if (!options.payload_check.empty())
    job_api::notify(options.on_notice, doubt_about_spec(options.payload_check));
  std::optional<capture::StreamOptions> stream = stream_options(options);
  auto recording = job_api::Recording::of(options);
  // A raw stream may be text.
  if (stream && !options.force) recording.replaces = report::BadFrames::Replaces::nothing_else;
  job_api::Recorder recorder(std::move(recording), paths);
  if (stream) {
    stream->announce = [&](const std::string& how) {
      recorder.tell("reading the stream as " + how);
    };
    plan.stream_parser = [&] { return capture::stream_parser(*options.stream, *stream); };
  }
  plan.on_progress = [&](const capture::Reader& reader, uint64_t frames) {
    recorder.show({reader.name(), reader.progress(), frames});
  };

  jobs::Summary summary = jobs::audit(paths, plan, recorder);
  // A run that read nothing must not replace the outputs of one that did.
  if (summary.tally.frames != 0 || summary.faults.size() < summary.files.size()) {
    recorder.flush();
    const auto attempt = [&](const std::string& output, const std::function<void()>& write) {
      try {
        write();
      } catch (const std::runtime_error& error) {
        summary.faults.push_back({output, error.what()});
      }
    };
    attempt(options.write_bad, [&] { recorder.close(); });
    attempt(options.html, [&] { recorder.write_page(summary); });
  }
  return job_api::make_report({{std::move(summary)}, options.top});
}

Report merge(const std::vector<std::string>& paths, const MergeOptions& options) {
  job_api::begin_job(options);
  if (paths.empty()) refuse("merge needs a file");
  job_api::Recorder recorder(
      {.on_notice = options.on_notice, .html = options.html, .top = options.top}, paths);
  jobs::Summary summary;
  for (const std::string& path : paths) add_summaries_in(path, summary);
  recorder.write_page(summary);
  return job_api::make_report({{std::move(summary)}, options.top});
}

Report check_text(std::string_view text, const CheckOptions& options) {
  job_api::begin_job(options);
  const PastedOptions pasted{options.link, options.fcs, hdlc_fcs_size(options.hdlc_fcs)};
  const TypedBytes typed =
      read_typed(text, {.holds = TypedOptions::Holds::frames, .column = options.column});
  job_api::Recorder recorder({options.all, options.line_format, options.on_lines}, {});
  jobs::Summary summary;
  jobs::Summariser summariser(summary, recorder);
  summariser.begin(options.input);
  PastedResults results = inspect_pasted(typed.frames, pasted, &summariser);
  if (typed.form != plain_hex) job_api::notify(options.on_notice, "read as " + typed.form);
  recorder.close();

  summary.add_input(options.input, results.tally, true);
  summary.health = results.health;
  for (const FcsDecision& decision : results.decisions)
    summary.fcs.push_back({options.input, "", decision});
  return job_api::make_report(
      {.result = {std::move(summary)},
       .own_text = [results = std::move(results), pasted, form = typed.form] {
         return report::check_text(results, pasted, form);
       }});
}

}  // namespace wiresum
