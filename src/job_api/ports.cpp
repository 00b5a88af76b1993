#include "job_api/dpdk.hpp"
#include "job_api/support.hpp"
#include "ports/ring_port.hpp"
#include "report/live/bench_table.hpp"
#include "report/live/survey_report.hpp"

namespace wiresum {
namespace {

PortAbilities abilities_of(const ports::PortSurvey& port, bool is_dpdk) {
  const auto known = [](ports::Sight sight) {
    const bool is_known = sight == ports::Sight::yes || sight == ports::Sight::no;
    return is_known ? std::optional(sight == ports::Sight::yes) : std::nullopt;
  };
  return {port.name,
          port.driver,
          is_dpdk,
          known(port.can_show_fcs),
          known(port.can_show_bad_frames),
          port.nic_crc_errors};
}

}  // namespace

Dpdk::Dpdk(std::vector<std::string> eal_arguments) : state_(std::make_shared<State>()) {
  state_->eal_arguments = std::move(eal_arguments);
}

Dpdk Dpdk::borrow() {
  Dpdk borrowed(std::vector<std::string>{});
  borrowed.state_->backend = ports::borrow_dpdk();
  return borrowed;
}

struct PortsReport::State {
  jobs::Survey survey;
  std::vector<PortAbilities> rows;
};

Rows<PortAbilities> PortsReport::ports() const noexcept {
  return job_api::rows_of(state_, state_->rows);
}
std::string PortsReport::text() const { return report::survey_to_text(state_->survey); }
std::string PortsReport::json() const { return report::survey_to_json(state_->survey); }

PortsReport list_ports(const std::optional<Dpdk>& dpdk) {
  auto state = std::make_shared<PortsReport::State>();
  const jobs::Survey& survey = state->survey =
      jobs::survey(dpdk ? &job_api::backend_for(dpdk) : nullptr);
  for (const auto& port : survey.interfaces) state->rows.push_back(abilities_of(port, false));
  if (survey.dpdk_ports) {
    for (const auto& port : *survey.dpdk_ports) state->rows.push_back(abilities_of(port, true));
  }
  return PortsReport(state);
}

struct BenchReport::State {
  std::vector<Speed> rows;
  bool was_stopped = false;
  std::string json;
};

Rows<Speed> BenchReport::results() const noexcept { return job_api::rows_of(state_, state_->rows); }
bool BenchReport::was_stopped() const noexcept { return state_->was_stopped; }
std::string BenchReport::json() const { return state_->json; }

BenchReport bench(const BenchOptions& options) {
  job_api::begin_job(options);
  const bool on_ring = options.from.empty() && options.to.empty();
  if (options.from.empty() != options.to.empty()) refuse("--from and --to need each other");
  if (on_ring && options.dpdk) refuse("EAL arguments need --from and --to");
  require_between("--bad", options.bad, 0, 1);
  require_between("--duration", options.duration, 0, 1e9);
  const double usual_seconds = on_ring ? 0.2 : 2;
  jobs::BenchPlan plan{options.sizes, options.protocol,
                       options.bad,   options.duration != 0 ? options.duration : usual_seconds,
                       options.seed,  options.should_stop};
  if (options.version >= 2) {
    require_between("--flows", static_cast<double>(options.flows), 1, traffic::max_flows);
    require_between("--cores", options.cores, 1, ports::most_ring_ports);
    if (!on_ring && (options.cores != 1 || !options.model.empty()))
      refuse("--cores and --model exclude --from and --to");
    plan.flows = options.flows;
    plan.cores = options.cores;
    plan.model = options.model;
    if (!options.model.empty())
      plan.noise = damage_plan(options.model, {.rate = options.bad, .seed = options.seed});
  }
  if (plan.sizes.empty()) plan.sizes = ports::bench_sizes(plan.protocol);
  for (const size_t size : plan.sizes) {
    if (size != traffic::imix) require_between("--size", static_cast<double>(size), 64, 9018);
  }

  report::BenchTable table(plan, options.on_lines);
  auto state = std::make_shared<BenchReport::State>();
  state->was_stopped =
      on_ring ? !jobs::bench_ring(*ports::start_dpdk(ports::ring_eal_arguments(plan.cores)), plan,
                                  table)
              : !jobs::bench_ports(job_api::backend_for(options.dpdk), options.from, options.to,
                                   plan, table);
  for (const jobs::BenchRow& row : table.rows())
    state->rows.push_back(
        {row.size, row.fcs_only, row.rate.median, row.cold_rate.value_or(jobs::Rate{}).median});
  state->json = table.json();
  return BenchReport(state);
}

}  // namespace wiresum
