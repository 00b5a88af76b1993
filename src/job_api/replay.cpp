#include "capture/output_file.hpp"
#include "job_api/dpdk.hpp"
#include "job_api/support.hpp"
#include "report/codes/damage_log.hpp"
#include "report/live/replay_report.hpp"

namespace wiresum {
namespace {

ports::Pace pace_of(const ReplayOptions& options) {
  using enum ports::Pace::Kind;
  if ((options.speed != 0) + (options.pps != 0) + (options.mbps != 0) + options.top_speed > 1)
    refuse("give only one of --speed, --pps, --mbps and --top-speed");
  if (options.top_speed) return {top_speed};
  ports::Pace pace{speed, options.speed != 0 ? options.speed : 1};
  if (options.pps != 0) pace = {pps, options.pps};
  if (options.mbps != 0) pace = {mbps, options.mbps};
  require_between("the pace", pace.value, 1e-6, 1e12);
  return pace;
}

}  // namespace

struct ReplayReport::State {
  jobs::ReplayResult result;
  std::vector<std::string> errors;
};

uint64_t ReplayReport::frames() const noexcept { return state_->result.sent.frames; }
uint64_t ReplayReport::bytes() const noexcept { return state_->result.sent.bytes; }
double ReplayReport::seconds() const noexcept { return state_->result.sent.seconds; }
uint64_t ReplayReport::damaged_frames() const noexcept {
  return state_->result.damaged.value_or(0);
}
uint64_t ReplayReport::not_sent() const noexcept { return state_->result.sent.all_not_sent(); }
std::vector<std::string> ReplayReport::errors() const { return state_->errors; }
std::string ReplayReport::text() const { return report::replay_to_text(state_->result); }
std::string ReplayReport::json() const { return report::replay_to_json(state_->result); }

std::vector<std::string> ReplayReport::omissions() const {
  return report::omission_sentences(state_->result);
}

ReplayReport replay(const std::string& input, const std::string& port,
                    const ReplayOptions& options) {
  job_api::begin_job(options);
  require_between("--duration", options.duration, 0, 1e9);
  if (options.mtu != 0 && !options.dpdk) refuse("--mtu needs --dpdk");
  jobs::ReplayPlan plan{
      .path = input,
      .port = {.name = port, .mtu = options.mtu, .is_stopped = options.should_stop},
      .fcs = options.fcs,
      .pace = pace_of(options),
      .duration = options.duration,
      .replayer = {options.loop, options.tx_fcs}};
  if (!options.model.empty()) {
    plan.replayer.damage = damage_plan(
        options.model,
        {.rate = options.rate, .seed = options.seed, .refresh_fcs = options.refresh_fcs});
  } else if (!options.log.empty() || options.refresh_fcs) {
    refuse("--log and --refresh-fcs need --model");
  }
  ports::Backend& backend = job_api::backend_for(options.dpdk, {input}, {options.log});
  std::optional<capture::OutputFile> log;
  if (!options.log.empty()) {
    log.emplace(options.log, std::vector{input});
    plan.replayer.on_damage = [&](const DamagedFrame& damaged) {
      log->write(report::damage_log_line(damaged));
    };
  }
  if (options.on_progress) {
    plan.on_progress = [&](const std::string& name, const ports::SendReport& sent) {
      options.on_progress({name, {}, sent.frames, report::replay_status(sent)});
    };
  }

  auto state = std::make_shared<ReplayReport::State>();
  jobs::ReplayResult& result = state->result = jobs::replay(backend, plan);
  try {
    if (log) log->commit();
  } catch (const std::runtime_error& error) {
    if (result.fault.empty()) result.fault = error.what();
  }
  if (!result.fault.empty()) state->errors.push_back(result.fault);
  return ReplayReport(state);
}

}  // namespace wiresum
