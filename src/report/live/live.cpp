#include "report/live/live.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "ports/clock.hpp"
#include "ports/stop_signals.hpp"
#include "report/live/counters.hpp"
#include "report/progress.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

constexpr uint64_t tick_ns = 50 * ports::millisecond;

// Standard error may be a terminal that has gone, which must not cost the rest of the report.
void tell(const std::string& text) noexcept { std::fputs(text.c_str(), stderr); }

class Session {
 public:
  Session(ports::Backend& backend, const LiveOptions& options)
      : backend_(backend), options_(options), recorder_(options.recorder, {}) {
    state_.forwards = !options.forward_port.empty();
    ports::PortOptions wanted = options.port;
    wanted.receives = true;
    wanted.forwards = state_.forwards;
    ports_.push_back(backend.open(wanted));
    if (state_.forwards) {
      wanted.name = options.forward_port;
      ports_.push_back(backend.open(wanted));
      ports_[0]->forward_to(*ports_[1]);
      ports_[1]->forward_to(*ports_[0]);
    }
    state_.ports.resize(ports_.size());
    for (size_t at = 0; at < ports_.size(); ++at) {
      static_cast<ports::PortStatus&>(state_.ports[at]) = ports_[at]->status();
    }
    export_counters();
  }

  LiveOutcome run() {
    ports::Pipeline pipeline(backend_, queues(), lane_options(), options_.count);
    start_ns_ = ports::now_ns();
    announce();
    attempt([&] { watch(pipeline); });
    state_.seconds = elapsed();
    pipeline.stop();
    if (!pipeline.fault().empty()) add_fault(pipeline.fault());
    state_.totals = pipeline.totals();
    read_ports();
    attempt([&] { export_counters(); });
    // After a failed write the file would end in part of a frame.
    if (!write_failed_) attempt([&] { recorder_.close(); });
    attempt([&] { print_report(pipeline.results()); });
    return conclude();
  }

 private:
  std::vector<ports::Queue*> queues() const {
    std::vector<ports::Queue*> all;
    for (const auto& port : ports_) std::ranges::copy(port->queues(), std::back_inserter(all));
    return all;
  }

  ports::LaneOptions lane_options() {
    ports::LaneOptions lane{options_.inspector, options_.filter, state_.forwards};
    lane.inspector.observe_all = options_.recorder.lists_every_finding();
    lane.observe = [this](const ports::Queue& queue, const InspectedFrame& inspected) {
      const std::lock_guard lock(recorder_mutex_);
      if (write_failed_) return;
      if (std::exchange(recording_, &queue) != &queue) {
        recorder_.summary().sources.clear();
        recorder_.begin(queue.name);
      }
      try {
        recorder_.observe(inspected);
      } catch (const std::runtime_error& error) {
        write_failed_ = true;
        throw std::runtime_error(with_advice(error));
      }
    };
    return lane;
  }

  void announce() const {
    std::string text;
    for (const WatchedPort& port : state_.ports) {
      text += fmt::format("wiresum: listening on {}\n{}", printable(port.name), sight_text(port));
      if (!port.link_up) text += "wiresum: " + printable(ports::link_advice(port.name)) + '\n';
    }
    tell(text);
  }

  double elapsed() const noexcept { return ports::in_seconds(ports::now_ns() - start_ns_); }

  void watch(ports::Pipeline& pipeline) {
    const bool lists = options_.recorder.format == Format::jsonl || options_.recorder.all;
    const bool shares_terminal = lists && is_terminal(STDOUT_FILENO);
    Progress status(state_.ports[0].name);
    LiveState shown = state_;
    const double duration = options_.duration == 0 ? HUGE_VAL : options_.duration;
    while (!ports::stop_was_asked() && !pipeline.has_ended() && state_.seconds < duration) {
      ports::sleep_ns(
          static_cast<uint64_t>(std::min<double>(tick_ns, (duration - state_.seconds) * 1e9)));
      state_.seconds = elapsed();
      state_.totals = pipeline.totals();
      read_ports(&status);
      if (const std::lock_guard lock(recorder_mutex_); !write_failed_) recorder_.flush();
      if (std::floor(state_.seconds) == std::floor(shown.seconds)) continue;
      if (!shares_terminal) status.update({}, status_line(state_, shown));
      shown = state_;
      export_counters();
    }
  }

  void read_ports(Progress* status = nullptr) {
    for (size_t at = 0; at < ports_.size(); ++at) {
      WatchedPort& port = state_.ports[at];
      const bool was_up = port.link_up;
      static_cast<ports::PortStatus&>(port) = ports_[at]->status();
      port.was_ever_up |= was_up || port.link_up;
      if (was_up == port.link_up) continue;
      port.link_losses += was_up;
      if (status != nullptr) status->clear();
      tell("wiresum: " +
           printable(was_up ? ports::link_advice(port.name) : port.name + ": the link is up") +
           '\n');
    }
    backend_.publish(to_telemetry(state_));
  }

  void export_counters() const {
    if (options_.prometheus_path.empty()) return;
    capture::OutputFile file(options_.prometheus_path);
    file.write(to_prometheus(state_));
    file.commit();
  }

  void print_report(const std::vector<ports::Pipeline::QueueResult>& queues) {
    Summary& summary = recorder_.summary();
    summary.title = state_.ports[0].name;
    if (state_.forwards) summary.title += " and " + state_.ports[1].name;
    summary.tally = state_.totals.tally;
    summary.nic_crc_errors = state_.nic_crc_errors().value_or(0);
    summary.sources.clear();
    for (const auto& queue : queues) {
      summary.sources.push_back(queue.name);
      for (const FcsDecision& decision : queue.fcs)
        summary.fcs.push_back({queue.name, "", decision});
    }
    if (options_.recorder.format == Format::json) {
      nlohmann::ordered_json json = to_json(summary);
      add_to_json(state_, queues, json);
      return recorder_.print(to_text(json));
    }
    recorder_.print_summary();
    if (options_.recorder.format == Format::text) recorder_.print(to_text(state_));
  }

  LiveOutcome conclude() {
    const uint64_t nic_errors = state_.nic_crc_errors().value_or(0);
    if (options_.recorder.format != Format::text) {
      if (nic_errors != 0)
        tell("wiresum: the NIC counted " + counted(nic_errors, "CRC error") + '\n');
      if (!state_.loss_is_known()) {
        tell("wiresum: this driver does not count every loss, so frames may have gone unchecked\n");
      } else if (state_.dropped() != 0) {
        tell("wiresum: dropped " + counted(state_.dropped(), "frame") + " before inspection\n");
      }
    }
    const auto& faults = recorder_.summary().faults;
    for (const Summary::Fault& fault : faults) {
      if (fault.message != closed_pipe) tell("wiresum: " + printable(fault.message) + '\n');
    }
    if (!faults.empty()) std::clearerr(stdout);  // or a failed write would be reported twice
    const bool lost_link = std::ranges::any_of(state_.ports, [](const WatchedPort& port) {
      return port.link_losses != 0 || !port.was_ever_up;
    });
    return {recorder_.summary().conclusion(), lost_link || !faults.empty()};
  }

  // It ends the run, but a reader that has had enough needs no message.
  static constexpr const char* closed_pipe = "the output's pipe was closed";

  static std::string with_advice(const std::runtime_error& error) {
    const auto* system = dynamic_cast<const std::system_error*>(&error);
    const int code = system != nullptr ? system->code().value() : 0;
    const bool full = code == ENOSPC || code == EDQUOT || code == EFBIG;
    if (code == EPIPE) return closed_pipe;
    return error.what() + std::string(full ? ": make room, or write somewhere else" : "");
  }

  void add_fault(const std::string& message) {
    const std::lock_guard lock(recorder_mutex_);
    auto& faults = recorder_.summary().faults;
    if (std::ranges::count(faults, message, &Summary::Fault::message) == 0) {
      faults.push_back({state_.ports[0].name, message});
    }
  }

  // One output that fails does not stop the others.
  template <typename Step>
  void attempt(const Step& step) {
    try {
      step();
    } catch (const std::runtime_error& error) {
      add_fault(with_advice(error));
    }
  }

  ports::Backend& backend_;
  const LiveOptions& options_;
  std::mutex recorder_mutex_;  // workers take it only for a frame that is to be reported
  Recorder recorder_;
  const ports::Queue* recording_ = nullptr;
  bool write_failed_ = false;
  std::vector<std::unique_ptr<ports::Port>> ports_;
  LiveState state_;
  uint64_t start_ns_ = 0;
};

}  // namespace

LiveOutcome live(ports::Backend& backend, const LiveOptions& options) {
  return Session(backend, options).run();
}

}  // namespace wiresum::report
