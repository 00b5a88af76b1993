#include "jobs/bench.hpp"

#include "codes/spelling.hpp"
#include "port_flags.hpp"
#include "ports/ring_bench.hpp"
#include "report/live/bench_table.hpp"

namespace wiresum::app {
namespace {

size_t parse_bench_size(const std::string& text) {
  if (lower_case(text) == "imix") return traffic::imix;
  if (const auto size = parse_count(text); size && *size >= 64 && *size <= 9018) return *size;
  throw std::invalid_argument("--size: '" + text + "' is neither imix nor from 64 to 9018");
}

class Bench final : public Command {
 public:
  Bench() : Command("bench", "Measure how fast frames can be checked") {}

  void declare(Options& options) override {
    flags_.declare(options);
    Option from = options.add("--from", from_, "Send on this port").placeholder("PORT");
    Option to = options.add("--to", to_, "Receive on this port").placeholder("PORT");
    from.needs(to);
    to.needs(from);
    options.add("--size", sizes_, "A frame size, FCS included (default: RFC 2544's, and IMIX)")
        .placeholder("N|imix")
        .one_at_a_time();
    options.choice<std::string>(
        "--traffic", bench_.protocol,
        {{"plain", "udp"},
         {"vlan", "vlan"},
         {"qinq", "qinq"},
         {"mpls", "mpls"},
         {"vxlan", "vxlan"},
         {"gtp", "gtp"},
         {"gre", "gre"},
         {"roce", "roce"}},
        "The tags or tunnel around each UDP packet, or RoCE (default: plain)");
    options.add("--bad", bench_.bad_share, "The share of frames that are damaged (default: 0.001)")
        .placeholder("SHARE")
        .between(0, 1)
        .excludes(from);
    declare_duration(options, bench_.seconds, "Of each row (default: 0.2) or trial (default: 2)");
    options.add("--seed", bench_.seed, "The same seed gives the same frames (default: 1)");
    declare_json_option(options, json_);
    options.footer(
        "With no ports, it times the pipeline on a DPDK ring port, and needs no privileges.\n"
        "With --from and --to, which are interfaces unless --dpdk is given, it floods the link\n"
        "between them to find the highest rate without loss.");
  }

  Exit run() override {
    for (const std::string& size : sizes_) bench_.sizes.push_back(parse_bench_size(size));
    if (sizes_.empty()) bench_.sizes = ports::bench_sizes(bench_.protocol);
    const bool on_ring = from_.empty() && to_.empty();
    if (bench_.seconds == 0) bench_.seconds = on_ring ? 0.2 : 2;
    report::BenchTable table(bench_, json_);
    bool is_complete = true;
    if (!on_ring) {
      is_complete = jobs::bench_ports(*flags_.start(), from_, to_, bench_, table);
    } else if (flags_.eal().empty()) {
      jobs::bench_ring(*ports::start_dpdk(ports::ring_eal_arguments()), bench_, table);
    } else {
      throw std::invalid_argument("'" + flags_.eal()[0] +
                                  "' was not expected: EAL arguments need --dpdk, --from and --to");
    }
    table.finish();
    if (!is_complete) throw std::runtime_error("stopped before every size was measured");
    return Exit::ok;
  }

 private:
  BackendFlags flags_;
  std::string from_;
  std::string to_;
  std::vector<std::string> sizes_;
  jobs::BenchOptions bench_;
  bool json_ = false;
};

Bench bench;

}  // namespace
}  // namespace wiresum::app
