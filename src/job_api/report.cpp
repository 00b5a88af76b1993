#include "job_api/report.hpp"

#include <wiresum/ports.hpp>

#include "api/inspection.hpp"
#include "job_api/support.hpp"
#include "report/html/page.hpp"
#include "report/live/live_report.hpp"
#include "report/summary.hpp"

namespace wiresum {

Report job_api::make_report(Report::State state) {
  const jobs::Summary& summary = state.result.summary;
  for (const auto& fault : summary.faults) state.errors.push_back(fault.message);
  for (const auto& [source, frames, bad_frames, conclusion] : summary.files)
    state.files.push_back({source, frames, bad_frames, conclusion});
  const jobs::HealthFigures figures = jobs::assess_health(summary);
  const SettledSeconds& seconds = figures.seconds;
  state.health = {seconds.seconds, seconds.errored, seconds.severely_errored,
                  seconds.episodes.size() + seconds.dropped_episodes};
  if (const auto& rate = figures.bit_error_rate) {
    state.health.bit_error_rate = rate->rate;
    state.health.bit_error_interval = {rate->low, rate->high};
  }
  auto totals = std::make_shared<Totals::State>(
      Totals::State{summary.tally, summary.failures.blame().suspects(), summary.conclusion()});
  totals->tally.warnings = jobs::warnings_of(summary);
  return {Totals(totals), std::make_shared<Report::State>(std::move(state))};
}

std::vector<std::string> Report::errors() const { return report_->errors; }
Rows<AuditedFile> Report::files() const noexcept {
  return job_api::rows_of(report_, report_->files);
}
const LinkHealth& Report::health() const noexcept { return report_->health; }

std::string Report::text(bool colour) const {
  if (report_->own_text) return report_->own_text();
  const jobs::LiveResult& result = report_->result;
  return report::to_text(result.summary, colour, report_->top) + report::to_text(result.state);
}

std::string Report::json() const {
  const jobs::LiveResult& result = report_->result;
  return result.state.ports.empty() ? report::to_json_text(result.summary, report_->top)
                                    : report::to_json_text(result, report_->top);
}

std::string Report::html() const { return report::to_html(report_->result.summary, report_->top); }

double LiveReport::seconds() const noexcept { return report_->result.state.seconds; }
bool LiveReport::is_complete() const noexcept { return !report_->result.is_incomplete(); }

std::optional<uint64_t> LiveReport::dropped() const noexcept {
  const jobs::LiveState& state = report_->result.state;
  return state.loss_is_known() ? std::optional(state.dropped()) : std::nullopt;
}

std::optional<uint64_t> LiveReport::nic_crc_errors() const noexcept {
  return report_->result.state.nic_crc_errors();
}

bool LiveReport::shows_bad_frames() const noexcept {
  return std::ranges::all_of(report_->result.state.ports, [](const jobs::WatchedPort& port) {
    return port.shows_bad_frames == ports::Sight::yes;
  });
}

std::vector<std::string> LiveReport::losses() const {
  return report::loss_sentences(report_->result.state);
}

}  // namespace wiresum
