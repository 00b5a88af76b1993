#include "report/live/live_display.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "report/live/counters.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

// Standard error may be a terminal that has gone, which must not cost the rest of the report.
void tell(const std::string& text) noexcept { std::fputs(text.c_str(), stderr); }

// What the text report has under each port.
void tell_losses(const LiveState& state) {
  if (const uint64_t errors = state.nic_crc_errors().value_or(0); errors != 0) {
    tell("wiresum: the NIC counted " + counted(errors, "CRC error") + '\n');
  }
  for (const WatchedPort& port : state.ports) {
    if (port.nic_other_errors == 0) continue;
    tell("wiresum: the NIC counted " + counted(port.nic_other_errors, "error") +
         " of unknown kind\n");
  }
  if (!state.loss_is_known()) {
    tell("wiresum: this driver does not count every loss, so frames may have gone unchecked\n");
  } else if (state.dropped() != 0) {
    tell("wiresum: dropped " + counted(state.dropped(), "frame") + " before inspection\n");
  }
}

}  // namespace

void LiveDisplay::started(const LiveState& state) {
  std::string text;
  for (const WatchedPort& port : state.ports) {
    text += fmt::format("wiresum: listening on {}\n{}", printable(port.name), sight_text(port));
    if (!port.link_up) text += "wiresum: " + printable(ports::link_advice(port.name)) + '\n';
  }
  tell(text);
  status_.emplace(state.ports[0].name);
  shown_ = state;
}

void LiveDisplay::link_changed(const WatchedPort& port) {
  status_->clear();
  tell("wiresum: " +
       printable(port.link_up ? port.name + ": the link is up" : ports::link_advice(port.name)) +
       '\n');
}

void LiveDisplay::setting_changed(const WatchedPort& port, const std::string& change) {
  status_->clear();
  tell("wiresum: " + printable(port.name) + ": " + change + " by something else\n");
}

void LiveDisplay::counted(const LiveState& state) {
  telemetry_.publish(to_telemetry(state));
  if (std::floor(state.seconds) == std::floor(shown_.seconds)) return;
  if (!recorder_.lists_on_terminal()) status_->update({}, status_line(state, shown_));
  shown_ = state;
  export_counters(state);
}

void LiveDisplay::conclude(jobs::LiveResult& result) {
  status_.reset();
  telemetry_.publish(to_telemetry(result.state));
  result.attempt([&] { export_counters(result.state); });
  // After a failed write the file would end in part of a frame.
  if (!result.listener_failed) result.attempt([&] { recorder_.close(); });
  result.attempt([&] { recorder_.write_page(result.summary); });
  result.attempt([&] { print_report(result); });

  if (recorder_.format() != Format::text) tell_losses(result.state);
  for (const Summary::Fault& fault : result.summary.faults) {
    if (fault.message != jobs::LiveResult::closed_pipe)
      tell("wiresum: " + printable(fault.message) + '\n');
    std::clearerr(stdout);  // or a failed write would be reported twice
  }
}

void LiveDisplay::export_counters(const LiveState& state) const {
  if (prometheus_path_.empty()) return;
  capture::OutputFile file(prometheus_path_);
  file.write(to_prometheus(state));
  file.commit();
}

void LiveDisplay::print_report(const jobs::LiveResult& result) {
  if (recorder_.format() == Format::json) {
    nlohmann::ordered_json json = to_json(result.summary, recorder_.top());
    add_to_json(result.state, result.queues, json);
    return recorder_.print(to_text(json));
  }
  recorder_.print_summary(result.summary);
  if (recorder_.format() == Format::text) recorder_.print(to_text(result.state));
}

}  // namespace wiresum::report
