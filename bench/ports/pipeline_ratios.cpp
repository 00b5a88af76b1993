// The RX callback and `live`'s pipeline beside a plain loop over DPDK's own functions, on one core
// and the same mbufs of a ring port. Each receives a burst, checks it and frees it.
//   pipeline-ratios [PATTERN]     only the rows that match it
#include <rte_net_crc.h>
#include <wiresum/dpdk.h>
#include <wiresum/kernel.hpp>

#include <cmath>
#include <regex>

#include "jobs/ring_bench.hpp"
#include "ports/clock.hpp"
#include "ports/dpdk_loop.h"
#include "ports/dpdk_module.hpp"
#include "support/ratio.hpp"

namespace {

using namespace wiresum;
using ports::Cache;
using ports::FcsPlace;
using ports::Workload;

constexpr uint16_t usual_burst_size = 32;

struct Row {
  std::string name;
  double target = 0;
  Workload::Options frames;
  Cache cache = Cache::warm;
  bool fcs_is_beyond = false;
};

// Nanoseconds for a frame.
struct Times {
  double callback = HUGE_VAL;
  double pipeline = HUGE_VAL;
  double loop_by_32 = HUGE_VAL;  // the callback's peer
  double loop_by_64 = HUGE_VAL;  // the pipeline's, which asks for bursts of that size

  double callback_ratio() const noexcept { return loop_by_32 / callback; }
  double pipeline_ratio() const noexcept { return loop_by_64 / pipeline; }
};

Workload::Options of_size(size_t size, std::string protocol = "udp") {
  return {.size = size, .faults = 1, .protocol = std::move(protocol)};
}

std::vector<Row> rows() {
  using traffic::imix;
  const DamagePlan one_in_ten{parse_error_model("bits:1"), 0.1};
  return {{"64 bytes", 3, of_size(64)},
          {"68 bytes", 1.6, of_size(68)},
          {"68 bytes, tagged", 1.6, of_size(68, "vlan")},
          {"IMIX", 3, of_size(imix)},
          {"1518 bytes", 3, of_size(1518)},
          {"IMIX, one in ten with a bit flipped anywhere", 1.7, {.noise = one_in_ten}},
          {"IMIX out of cache", 1.8, of_size(imix), Cache::cold},
          {"1518 bytes out of cache", 1.8, of_size(1518), Cache::cold},
          {"64 bytes out of cache", 0, of_size(64), Cache::cold},
          {"IMIX in VXLAN", 2.5, of_size(imix, "vxlan")},
          {"IMIX in GTP-U", 2.5, of_size(imix, "gtp")},
          {"64 bytes, no FCS", 2, {.size = 64, .faults = 1, .has_fcs = false}},
          {"IMIX, no FCS", 2, {.faults = 1, .has_fcs = false}},
          {"64 bytes, the FCS beyond the length", 0, of_size(64), Cache::warm, true},
          {"IMIX, the FCS beyond the length", 0, of_size(imix), Cache::warm, true}};
}

class Contest {
 public:
  Contest(ports::DpdkBackend& backend, const Row& row)
      : workload_(row.frames),
        loop_{.has_fcs = workload_.has_fcs(), .fcs_is_beyond = row.fcs_is_beyond},
        place_(!loop_.has_fcs        ? FcsPlace::undeclared
               : loop_.fcs_is_beyond ? FcsPlace::beyond
                                     : FcsPlace::inside),
        port_(backend.open(ports::ring_port_options(0, place_))),
        feeder_(backend.feeder(*port_, workload_.frames(), row.cache)),
        lane_(*port_->queues()[0], workload_, false) {}

  // They take short turns, and each one's best pass counts: for the loop, in the better of its
  // forms.
  void run(double seconds, Times& best) {
    for (const uint64_t start = ports::now_ns();
         ports::in_seconds(ports::now_ns() - start) < seconds;) {
      time_callback(best.callback);
      keep_best(best.pipeline, 8, [&] { return lane_.pass(*feeder_); });
      for (const bool prefetches : {false, true}) {
        keep_best(best.loop_by_32, 4, [&] { return loop_pass(usual_burst_size, prefetches); });
        keep_best(best.loop_by_64, 4, [&] { return loop_pass(ports::burst_size, prefetches); });
      }
    }
  }

 private:
  static void keep_best(double& best, int passes, const std::function<uint64_t()>& pass) {
    while (passes-- != 0)
      best = std::min(best, static_cast<double>(pass()) / Workload::frame_count);
  }

  void require_all_found(uint64_t found, std::string_view who) const {
    if (found != workload_.damage().frames(false))
      throw std::runtime_error(fmt::format("{} miscounted the bad frames", who));
  }

  // Its first passes are slower, while it learns how the frames of each link and tunnel end.
  void time_callback(double& best) {
    const wiresum_dpdk_fcs fcs = !loop_.has_fcs        ? WIRESUM_DPDK_FCS_AUTO
                                 : loop_.fcs_is_beyond ? WIRESUM_DPDK_FCS_BEYOND
                                                       : WIRESUM_DPDK_FCS_INSIDE;
    const std::unique_ptr<wiresum_dpdk_check, decltype(&wiresum_dpdk_detach)> check(
        wiresum_dpdk_attach(0, 0, fcs, WIRESUM_DPDK_DROP_BAD, nullptr, nullptr),
        wiresum_dpdk_detach);
    if (!check) throw std::runtime_error("cannot attach the callback");
    keep_best(best, 16, [&] {
      const uint64_t before = wiresum_dpdk_read(check.get()).bad_frames;
      const uint64_t time =
          ports::time_one_pass(*feeder_, [] { run_empty_loop(usual_burst_size); });
      require_all_found(wiresum_dpdk_read(check.get()).bad_frames - before, "the callback");
      return time;
    });
  }

  uint64_t loop_pass(uint16_t burst_size, bool prefetches) {
    loop_.burst_size = burst_size;
    loop_.prefetches = prefetches;
    size_t bad = 0;
    const uint64_t time = ports::time_one_pass(*feeder_, [&] { bad += run_dpdk_loop(loop_); });
    require_all_found(bad, "the plain loop");
    return time;
  }

  Workload workload_;
  DpdkLoop loop_;
  FcsPlace place_;
  std::unique_ptr<ports::Port> port_;
  std::unique_ptr<ports::Feeder> feeder_;
  jobs::CheckedLane lane_;
};

void print_row(std::string_view name, const Times& times, double target) {
  const auto shown = [&](double ratio) {
    return fmt::format("{:.2f}{}", ratio, ratio < target ? ", under" : "");
  };
  fmt::print("| {} | {:.1f} | {:.1f} | {} | {:.1f} | {:.1f} | {} | {} |\n", name, times.loop_by_32,
             times.callback, shown(times.callback_ratio()), times.loop_by_64, times.pipeline,
             shown(times.pipeline_ratio()), target == 0 ? "none" : fmt::format("{:.1f}", target));
  std::fflush(stdout);
}

// Whatever shares the core can slow it for seconds, so each row's turns are spread over the run.
std::vector<Times> time_rows(ports::DpdkBackend& backend, std::span<const Row> chosen, int rounds,
                             double seconds) {
  std::vector<Times> best(chosen.size());
  for (int round = 0; round < rounds; ++round) {
    // DPDK's widest CRC is not its quickest at every size.
    const bool is_wide = round % 2 == 0 && active_kernel().starts_with("avx512");
    rte_net_crc_set_alg(is_wide ? RTE_NET_CRC_AVX512 : RTE_NET_CRC_SSE42);
    for (size_t at = 0; at < chosen.size(); ++at)
      Contest(backend, chosen[at]).run(seconds, best[at]);
  }
  return best;
}

// Every size is timed briefly, and the worst few again at length.
void print_worst_size(ports::DpdkBackend& backend) {
  constexpr double target = 1.5;
  std::vector<Row> sizes;
  for (size_t size = 64; size <= 1518; ++size)
    sizes.push_back({fmt::format("{} bytes", size), target, of_size(size)});
  const auto worst_first = [&](int rounds, double seconds) {
    const std::vector<Times> times = time_rows(backend, sizes, rounds, seconds);
    std::vector<std::pair<Row, Times>> ranked(sizes.size());
    for (size_t at = 0; at < sizes.size(); ++at) ranked[at] = {sizes[at], times[at]};
    std::ranges::sort(ranked, {}, [](const auto& each) {
      return std::min(each.second.callback_ratio(), each.second.pipeline_ratio());
    });
    return ranked;
  };
  const auto first_look = worst_first(1, 1e-6);
  sizes.clear();
  for (const auto& [row, times] : std::span(first_look).first(60)) sizes.push_back(row);
  const auto [row, times] = worst_first(5, 0.05).front();
  print_row("The worst size from 64 to 1518: " + row.name, times, target);
}

}  // namespace

int main(int argc, char** argv) try {
  const std::regex filter(argc > 1 ? argv[1] : "");
  const auto is_wanted = [&](const std::string& name) { return std::regex_search(name, filter); };
  std::vector<std::string> arguments = ports::ring_eal_arguments();
  arguments.emplace_back("--force-max-simd-bitwidth=512");
  const std::unique_ptr<ports::DpdkBackend> backend(wiresum_dpdk_backend(arguments));

  std::vector<Row> chosen = rows();
  std::erase_if(chosen, [&](const Row& row) { return !is_wanted(row.name); });
  fmt::print(
      "Nanoseconds for a frame, and the loop's time over ours, with the `{}` kernel:\n\n"
      "| Frames | Loop, by 32 | Callback | Ratio | Loop, by 64 | `live` | Ratio | Target |\n"
      "|---|--:|--:|--:|--:|--:|--:|--:|\n",
      active_kernel());
  const std::vector<Times> times = time_rows(*backend, chosen, 8, 0.15);
  for (size_t at = 0; at < chosen.size(); ++at)
    print_row(chosen[at].name, times[at], chosen[at].target);
  if (is_wanted("The worst size")) print_worst_size(*backend);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
