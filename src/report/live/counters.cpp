#include "report/live/counters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/text.hpp"

namespace wiresum::report {
namespace {

std::string port_label(std::string_view name) {
  std::string label = "port=\"";
  for (const char letter : printable(name)) {
    if (letter == '\\' || letter == '"') label += '\\';
    label += letter;
  }
  return label + '"';
}

// A check that has been seen has its `bad` series from the start, so that the first failure shows
// as an increase.
template <typename Visit>
void for_each_finding_count(const Tally& tally, const Visit& visit) {
  for (const Check check : every<Check, check_count>()) {
    const auto& counts = tally.statuses[check];
    if (counts == CountsBy<Status, status_count>{}) continue;
    for (const Status status : every<Status, status_count>()) {
      if (counts[status] != 0 || status == Status::bad) visit(check, status, counts[status]);
    }
  }
}

class Exposition {
 public:
  // Its heading is written with its first sample.
  void family(std::string_view name, std::string_view help) {
    name_ = fmt::format("wiresum_{}", name);
    heading_ = fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name_, help,
                           name.ends_with("_total") ? "counter" : "gauge");
  }
  template <typename Number>
  void sample(std::string_view labels, Number value) {
    text += fmt::format("{}{}{{{}}} {}\n", std::exchange(heading_, {}), name_, labels, value);
  }

  std::string text;

 private:
  std::string name_;
  std::string heading_;
};

}  // namespace

std::string to_prometheus(const LiveState& state) {
  Exposition out;
  const Tally& tally = state.totals.tally;
  const std::string label = port_label(state.ports[0].name);
  const auto total = [&](std::string_view name, std::string_view help, auto value) {
    out.family(name, help);
    out.sample(label, value);
  };
  const auto by_port = [&](std::string_view name, std::string_view help, const auto& value_of) {
    out.family(name, help);
    for (const WatchedPort& port : state.ports) {
      if (const std::optional<uint64_t> value = value_of(port)) {
        out.sample(port_label(port.name), *value);
      }
    }
  };

  total("frames_total", "Frames inspected.", tally.frames);
  total("bytes_total", "Bytes inspected.", tally.bytes);
  total("bad_frames_total", "Frames that failed a check.", tally.bad_frames);
  out.family("findings_total", "Checks made, by outcome.");
  for_each_finding_count(tally, [&](Check check, Status status, uint64_t count) {
    out.sample(fmt::format(R"({},check="{}",status="{}")", label, name(check), name(status)),
               count);
  });
  const SettledSeconds& seconds = state.health.seconds;
  total("seconds_total", "Seconds in which a frame came.", seconds.seconds);
  total("errored_seconds_total", "Seconds in which a frame failed.", seconds.errored);
  // It can fall by one, while sound frames go on coming in the latest second.
  total("severely_errored_seconds", "Seconds in which 30% of the frames failed.",
        seconds.severely_errored);
  total("episodes_total", "Spells of failures, ended by ten seconds without one.",
        seconds.episodes.size() + seconds.dropped_episodes);
  if (!seconds.episodes.empty())
    total("last_failure_timestamp_seconds", "When a frame last failed.",
          state.health.last_failure_ns / ns_per_second);
  if (const auto& rate = state.health.frame_error_rate)
    total("frame_error_rate", "The share of frames that failed.", *rate);
  if (const auto& rate = state.health.bit_error_rate) {
    total("bit_error_rate", "The line's likeliest bit error rate.", rate->rate);
    total("bit_error_rate_low", "The low end of its 95% interval.", rate->low);
    total("bit_error_rate_high", "The high end of its 95% interval.", rate->high);
  }
  by_port("dropped_total", "Frames known to have been lost before inspection.",
          [](const WatchedPort& port) { return port.overflowed + port.rejected; });
  by_port("loss_is_known", "1 if the driver counts every loss.",
          [](const WatchedPort& port) { return port.loss_is_known; });
  by_port("nic_crc_errors_total", "Frames with a wrong FCS, by the NIC's own count.",
          [](const WatchedPort& port) { return port.nic_crc_errors; });
  by_port("nic_other_errors_total", "Faulty frames that the NIC's driver does not classify.",
          [](const WatchedPort& port) { return port.nic_other_errors; });
  by_port("shows_fcs", "1 if the port hands over the FCS.", [&](const WatchedPort& port) {
    // A virtual port cannot promise one, but its frames can show it.
    const bool was_seen = tally.statuses[Check::eth_fcs][Status::good] != 0;
    return port.shows_fcs == ports::Sight::yes || (port.shows_fcs != ports::Sight::no && was_seen);
  });
  by_port("shows_bad_frames", "1 if the port hands over frames with a wrong FCS.",
          [](const WatchedPort& port) { return port.shows_bad_frames == ports::Sight::yes; });
  by_port("link_up", "1 if the link is up.", [](const WatchedPort& port) { return port.link_up; });
  if (state.forwards) {
    const ports::Forwarding& counts = state.totals.forwarding;
    total("forwarding_sent_total", "Frames forwarded.", counts.sent);
    total("forwarding_blocked_total", "Frames held back for failing a check.", counts.blocked);
    total("forwarding_lost_total", "Sound frames that the other port did not take.", counts.lost);
  }
  return out.text;
}

ports::NamedCounters to_telemetry(const LiveState& state) {
  const Tally& tally = state.totals.tally;
  ports::NamedCounters counters{{"frames", tally.frames},
                                {"bytes", tally.bytes},
                                {"bad_frames", tally.bad_frames},
                                {"dropped", state.dropped()},
                                {"loss_is_known", state.loss_is_known()}};
  if (const auto errors = state.nic_crc_errors()) counters.emplace_back("nic_crc_errors", *errors);
  if (state.forwards) {
    counters.emplace_back("forwarding_sent", state.totals.forwarding.sent);
    counters.emplace_back("forwarding_blocked", state.totals.forwarding.blocked);
    counters.emplace_back("forwarding_lost", state.totals.forwarding.lost);
  }
  for_each_finding_count(tally, [&](Check check, Status status, uint64_t count) {
    std::string key = fmt::format("{}_{}", name(check), name(status));
    std::ranges::replace(key, '.', '_');
    counters.emplace_back(std::move(key), count);
  });
  return counters;
}

}  // namespace wiresum::report
