#include <cmath>

#include "capture/filter.hpp"
#include "codes/payload_check.hpp"
#include "job_api/dpdk.hpp"
#include "job_api/recorder.hpp"
#include "job_api/report.hpp"
#include "job_api/support.hpp"
#include "report/live/counters.hpp"
#include "report/live/live_report.hpp"

namespace wiresum {
namespace {

// Passes a run's news on to its callbacks, to DPDK's telemetry and to Prometheus.
class LiveNews final : public jobs::PortListener {
 public:
  LiveNews(job_api::Recorder& recorder, ports::Backend& telemetry, std::string prometheus_path)
      : recorder_(recorder), telemetry_(telemetry), prometheus_path_(std::move(prometheus_path)) {}

  void opened(const jobs::LiveState& state) override { export_counters(state); }

  void started(const jobs::LiveState& state) override {
    for (const jobs::WatchedPort& port : state.ports) {
      std::string text =
          "listening on " + report::printable(port.name) + '\n' + report::sight_text(port);
      text.pop_back();
      recorder_.tell(text);
      if (!port.link_up) link_changed(port);
    }
    last_second_ = state;
    show(state);
  }

  void link_changed(const jobs::WatchedPort& port) override {
    recorder_.tell(report::printable(port.link_up ? port.name + ": the link is up"
                                                  : ports::link_advice(port.name)));
  }

  void setting_changed(const jobs::WatchedPort& port, const std::string& change) override {
    recorder_.tell(report::printable(port.name) + ": " + change + " by something else");
  }

  void counted(const jobs::LiveState& state) override {
    telemetry_.publish(report::to_telemetry(state));
    if (std::floor(state.seconds) != std::floor(last_second_.seconds)) {
      status_ = report::status_line(state, last_second_);
      last_second_ = state;
      export_counters(state);
    }
    show(state);
  }

  void export_counters(const jobs::LiveState& state) const {
    if (prometheus_path_.empty()) return;
    capture::OutputFile file(prometheus_path_);
    file.write(report::to_prometheus(state));
    file.commit();
  }

 private:
  void show(const jobs::LiveState& state) {
    recorder_.show({state.ports[0].name, {}, state.totals.tally.frames, status_});
  }

  job_api::Recorder& recorder_;
  ports::Backend& telemetry_;
  std::string prometheus_path_;
  jobs::LiveState last_second_;
  std::string status_;
};

ports::PortOptions receiving_port(const std::string& name, const LiveOptions& options) {
  using ports::FcsPlace;
  require_between("--buffer", options.buffer, 0, 2047);
  ports::PortOptions port{.name = name,
                          .promiscuous = options.promiscuous,
                          .configure = options.configure,
                          .buffer_mib = options.buffer,
                          .outbound = options.outbound,
                          .queues = options.queues,
                          .mtu = options.mtu,
                          .is_stopped = options.should_stop};
  if (options.fcs_position != FcsPosition::automatic)
    port.fcs = options.fcs_position == FcsPosition::inside ? FcsPlace::inside : FcsPlace::beyond;
  if (!options.dpdk) {
    if (port.fcs || options.queues != 0 || !options.forward.empty())
      refuse("--queues, --fcs-position and --forward need --dpdk");
    return port;
  }
  if (options.outbound) refuse("--outbound excludes --dpdk");
  port.trusts_fcs = options.fcs == FcsMode::present;
  if (options.fcs != FcsMode::absent) return port;
  if (port.fcs) refuse("--fcs absent excludes --fcs-position");
  port.fcs = FcsPlace::absent;
  return port;
}

}  // namespace

LiveReport live(const std::string& port, const LiveOptions& options) {
  job_api::begin_job(options);
  require_between("--duration", options.duration, 0, 1e9);
  const jobs::LivePlan plan{.port = receiving_port(port, options),
                            .forward_port = options.forward,
                            .inspector = settings_for({.fcs = options.fcs,
                                                       .fcs_only = options.fcs_only,
                                                       .mtu = options.mtu,
                                                       .payload_check = options.payload_check,
                                                       .all = options.all}),
                            .filter = options.filter,
                            .count = options.count,
                            .duration = options.duration};
  if (!options.payload_check.empty())
    job_api::notify(options.on_notice, doubt_about_spec(options.payload_check));
  if (!options.filter.empty()) const capture::Filter trial(options.filter);
  ports::Backend& backend =
      job_api::backend_for(options.dpdk, {}, {options.write_bad, options.html, options.prometheus});
  job_api::Recorder recorder(job_api::Recording::of(options), {});
  LiveNews news(recorder, backend, options.prometheus);

  jobs::LiveResult result = jobs::live(backend, plan, recorder, news);
  backend.publish(report::to_telemetry(result.state));
  result.attempt([&] { news.export_counters(result.state); });
  // After a failed write the file would end in part of a frame.
  if (!result.listener_failed) result.attempt([&] { recorder.close(); });
  result.attempt([&] { recorder.write_page(result.summary); });
  return LiveReport(job_api::make_report({std::move(result), options.top}));
}

}  // namespace wiresum
