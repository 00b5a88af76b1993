#include "jobs/live.hpp"

#include <wiresum/ports.hpp>

#include <cmath>

#include "jobs/frame_reporter.hpp"

namespace wiresum::jobs {
namespace {

std::string with_advice(const std::runtime_error& error) {
  const auto* system = dynamic_cast<const std::system_error*>(&error);
  const int code = system != nullptr ? system->code().value() : 0;
  const bool full = code == ENOSPC || code == EDQUOT || code == EFBIG;
  if (code == EPIPE) return std::string(LiveReport::closed_pipe);
  return error.what() + std::string(full ? ": make room, or write somewhere else" : "");
}

std::string describe(const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const std::runtime_error& error) {
    return with_advice(error);
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "a callback threw something that is no std::exception";
  }
}

class Watch {
 public:
  Watch(ports::Backend& backend, const LivePlan& options, FrameListener& frames,
        PortListener& listener)
      : backend_(backend), options_(options), frames_(frames), listener_(listener) {
    state_.forwards = !options.forward_port.empty();
    ports::PortOptions wanted = options.port;
    wanted.receives = true;
    wanted.forwards = state_.forwards;
    wanted.partner = options.forward_port;
    ports_.push_back(backend.open(wanted));
    if (state_.forwards) {
      std::swap(wanted.name, wanted.partner);
      ports_.push_back(backend.open(wanted));
      ports_[0]->forward_to(*ports_[1]);
      ports_[1]->forward_to(*ports_[0]);
    }
    state_.ports.resize(ports_.size());
    for (size_t at = 0; at < ports_.size(); ++at) {
      static_cast<ports::PortStatus&>(state_.ports[at]) = ports_[at]->status();
    }
    listener_.opened(state_);
  }

  LiveResult run() {
    std::vector<FrameReporter::Source> sources;
    for (const ports::Queue* queue : queues()) {
      LaneLog& log = logs_.try_emplace(queue, queue->name, frames_.takes_frames()).first->second;
      sources.push_back({queue->name, &log});
    }
    FrameReporter reporter(sources, frames_);
    ports::Pipeline pipeline(backend_, queues(), lane_options(), options_.count);
    start_ns_ = ports::now_ns();
    listener_.started(state_);
    std::string fault;
    try {
      watch(pipeline, reporter);
    } catch (const std::runtime_error& error) {
      fault = with_advice(error);
    }
    state_.seconds = elapsed();
    pipeline.stop();
    const std::exception_ptr thrown = reporter.finish();
    result_.listener_failed = thrown != nullptr;
    for (const std::string& message : {fault, pipeline.fault(), thrown ? describe(thrown) : ""}) {
      if (!message.empty()) result_.add_fault(message);
    }
    result_.summary.failures = {};
    for (const FrameReporter::Source& source : sources)
      result_.summary.failures += source.log->failures();
    state_.totals = pipeline.totals();
    result_.summary.health += pipeline.take_health();
    read_ports();
    result_.queues = pipeline.results();
    result_.summarise();
    return std::move(result_);
  }

 private:
  std::vector<ports::Queue*> queues() const {
    std::vector<ports::Queue*> all;
    for (const auto& port : ports_) std::ranges::copy(port->queues(), std::back_inserter(all));
    return all;
  }

  ports::LaneOptions lane_options() {
    return {live_settings(options_.inspector), options_.filter, state_.forwards,
            [this](const ports::Queue& queue) { return &logs_.at(&queue); }};
  }

  // Of the failures, the figures during a run need only the blame.
  void assess_so_far() {
    result_.summary.failures = {};
    for (const auto& [queue, log] : logs_) {
      for (const Blame::Count& count : log.published_blame()) result_.summary.failures.add(count);
    }
    result_.assess();
  }

  double elapsed() const noexcept { return ports::in_seconds(ports::now_ns() - start_ns_); }

  void watch(ports::Pipeline& pipeline, const FrameReporter& reporter) {
    const double duration = options_.duration == 0 ? HUGE_VAL : options_.duration;
    while (!says_stop(options_.port.is_stopped) && !pipeline.has_ended() &&
           !reporter.has_failed() && state_.seconds < duration) {
      ports::sleep_ns(
          static_cast<uint64_t>(std::min<double>(live_tick_ns, (duration - state_.seconds) * 1e9)));
      const double before = std::exchange(state_.seconds, elapsed());
      state_.totals = pipeline.totals();
      result_.summary.health += pipeline.take_health();
      read_ports();
      if (std::floor(before) != std::floor(state_.seconds)) assess_so_far();
      listener_.counted(state_);
    }
  }

  void read_ports() {
    for (size_t at = 0; at < ports_.size(); ++at) {
      WatchedPort& port = state_.ports[at];
      const bool was_up = port.link_up;
      size_t known_changes = port.changes.size();
      static_cast<ports::PortStatus&>(port) = ports_[at]->status();
      for (; known_changes < port.changes.size(); ++known_changes) {
        if (!state_.frames_before_change) state_.frames_before_change = frames_at_last_reading_;
        listener_.setting_changed(port, port.changes[known_changes]);
      }
      port.was_ever_up |= was_up || port.link_up;
      if (was_up == port.link_up) continue;
      port.link_losses += was_up;
      listener_.link_changed(port);
    }
    frames_at_last_reading_ = state_.totals.tally.frames;
  }

  ports::Backend& backend_;
  const LivePlan& options_;
  FrameListener& frames_;
  PortListener& listener_;
  LiveResult result_;
  LiveState& state_ = result_.state;
  std::map<const ports::Queue*, LaneLog> logs_;
  std::vector<std::unique_ptr<ports::Port>> ports_;
  uint64_t start_ns_ = 0;
  uint64_t frames_at_last_reading_ = 0;
};

}  // namespace

uint64_t LiveState::dropped() const noexcept {
  uint64_t total = 0;
  for (const WatchedPort& port : ports) total += port.overflowed + port.rejected;
  return total;
}

bool LiveState::loss_is_known() const noexcept {
  return std::ranges::all_of(ports, &WatchedPort::loss_is_known);
}

std::optional<uint64_t> LiveState::nic_crc_errors() const noexcept {
  std::optional<uint64_t> total;
  for (const WatchedPort& port : ports) {
    if (port.nic_crc_errors) total = total.value_or(0) + *port.nic_crc_errors;
  }
  return total;
}

void LiveResult::assess() {
  summary.tally = state.totals.tally;
  summary.nic_crc_errors = state.nic_crc_errors().value_or(0);
  // A NIC that counts no wrong FCS has hidden none.
  summary.may_hide_bad_frames = std::ranges::any_of(state.ports, [](const WatchedPort& port) {
    return (port.shows_bad_frames == ports::Sight::no ||
            port.shows_bad_frames == ports::Sight::unknown) &&
           (port.nic_crc_errors != 0U || port.nic_other_errors != 0);
  });
  state.health = assess_health(summary);
}

void LiveResult::summarise() {
  summary.sources.clear();
  for (const auto& queue : queues) {
    summary.sources.push_back(queue.name);
    for (const FcsDecision& decision : queue.fcs) summary.fcs.push_back({queue.name, "", decision});
  }
  assess();
  summary.title = state.ports[0].name;
  if (state.forwards) summary.title += " and " + state.ports[1].name;
  for (const WatchedPort& port : state.ports) {
    summary.tally.warnings[Warning::nic_error] += port.nic_other_errors;
  }
  summary.tally.warnings[Warning::port_changed] =
      summary.tally.frames - state.frames_before_change.value_or(summary.tally.frames);
}

void LiveResult::attempt(const std::function<void()>& step) {
  try {
    step();
  } catch (const std::runtime_error& error) {
    add_fault(with_advice(error));
  }
}

void LiveResult::add_fault(const std::string& message) {
  if (std::ranges::count(summary.faults, message, &Summary::Fault::message) == 0) {
    summary.faults.push_back({state.ports[0].name, message});
  }
}

bool LiveResult::is_incomplete() const noexcept {
  return !summary.faults.empty() || std::ranges::any_of(state.ports, [](const WatchedPort& port) {
    return port.link_losses != 0 || !port.was_ever_up;
  });
}

LiveResult live(ports::Backend& backend, const LivePlan& options, FrameListener& frames,
                PortListener& ports) {
  return Watch(backend, options, frames, ports).run();
}

}  // namespace wiresum::jobs
