// Shows a run of `live`: its status line, its counters and its closing report.
#pragma once

#include "report/live/live_report.hpp"
#include "report/progress.hpp"
#include "report/recorder.hpp"

namespace wiresum::report {

class LiveDisplay final : public jobs::PortListener {
 public:
  // `prometheus_path` may be empty.
  LiveDisplay(Recorder& recorder, ports::Backend& telemetry, std::string prometheus_path)
      : recorder_(recorder), telemetry_(telemetry), prometheus_path_(std::move(prometheus_path)) {}

  void opened(const LiveState& state) override { export_counters(state); }
  void started(const LiveState& state) override;
  void link_changed(const WatchedPort& port) override;
  void setting_changed(const WatchedPort& port, const std::string& change) override;
  void counted(const LiveState& state) override;

  // Adds to the result's faults any output that fails.
  void conclude(jobs::LiveResult& result);

 private:
  void export_counters(const LiveState& state) const;
  void print_report(const jobs::LiveResult& result);

  Recorder& recorder_;
  ports::Backend& telemetry_;
  std::string prometheus_path_;
  std::optional<Progress> status_;
  LiveState shown_;
};

}  // namespace wiresum::report
