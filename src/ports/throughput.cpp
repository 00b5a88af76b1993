#include "ports/throughput.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "framers/link/ethernet.hpp"
#include "ports/pipeline.hpp"
#include "ports/sender.hpp"

namespace wiresum::ports {
namespace {

constexpr double resolution = 0.01;
constexpr unsigned most_trials = 14;
constexpr uint64_t settling_ns = 50 * millisecond;  // for frames still in a device between the two

}  // namespace

Throughput search_throughput(const std::function<Trial(double)>& trial,
                             const StopTest& is_stopped) {
  const Trial fastest = trial(0);
  if (fastest.lost == 0) return {fastest.frames_per_second, true, 1};
  Throughput best{.trials = 1};
  double low = 0;
  double high = fastest.frames_per_second;
  for (; high - low > resolution * high && best.trials < most_trials && !says_stop(is_stopped);
       ++best.trials) {
    const double rate = (low + high) / 2;
    const Trial result = trial(rate);
    (result.lost == 0 ? low : high) = rate;
    // A sender that fell behind has proved only the rate that it reached.
    if (result.lost == 0) {
      best.frames_per_second =
          std::max(best.frames_per_second, std::min(rate, result.frames_per_second));
    }
  }
  return best;
}

traffic::Addresses addresses_between(const Port& from, const Port& to) {
  return {.source_mac = from.address(),
          .destination_mac = to.address(),
          .source_ipv4 = {198, 18, 0, 1},
          .destination_ipv4 = {198, 19, 0, 1}};
}

Trial run_trial(Backend& backend, Port& from, Port& to, const Workload& workload, double rate,
                double seconds, const StopTest& is_stopped) {
  Pipeline pipeline(backend, to.queues(), {});
  Sender sender(from, {rate == 0 ? Pace::Kind::top_speed : Pace::Kind::pps, rate}, seconds,
                is_stopped);
  for (size_t at = 0; sender.report().longest_not_sent == 0; ++at) {
    const Bytes frame = workload.frames()[at % Workload::frame_count].bytes();
    if (!sender.send(frame.first(frame.size() - ethernet::fcs_size))) break;
  }
  sender.finish();
  sleep_ns(settling_ns);
  pipeline.stop();

  const SendReport& sent = sender.report();
  if (sent.longest_not_sent != 0) throw std::runtime_error(from.how_to_send(sent.longest_not_sent));
  if (!pipeline.fault().empty()) throw std::runtime_error(pipeline.fault());
  const uint64_t arrived = pipeline.totals().tally.statuses[Check::udp][Status::good];
  if (arrived == 0 && !says_stop(is_stopped)) {
    throw std::runtime_error(fmt::format("no frame sent on {} came to {}: check what joins them",
                                         from.status().name, to.status().name));
  }
  return {sent.frames_per_second(),
          sent.frames - std::min(sent.frames, arrived) + sent.all_not_sent()};
}

}  // namespace wiresum::ports
