#include <fmt/format.h>

#include "../stop_signals.hpp"
#include "codes/spelling.hpp"
#include "port_flags.hpp"

namespace wiresum::app {
namespace {

size_t parse_bench_size(const std::string& text) {
  if (lower_case(text) == "imix") return 0;
  if (const auto size = parse_count(text); size && *size >= 64 && *size <= 9018) return *size;
  throw std::invalid_argument("--size: '" + text + "' is neither imix nor from 64 to 9018");
}

class Bench final : public Command {
 public:
  Bench() : Command("bench", "Measure how fast frames can be checked") {}

  void declare(Options& options) override {
    flags_.declare_dpdk(options);
    Option from = options.add("--from", job_.from, "Send on this port").placeholder("PORT");
    Option to = options.add("--to", job_.to, "Receive on this port").placeholder("PORT");
    from.needs(to);
    to.needs(from);
    options.add("--size", sizes_, "A frame size, FCS included (default: RFC 2544's, 68 and IMIX)")
        .placeholder("N|imix")
        .one_at_a_time();
    options.choice<std::string>(
        "--traffic", job_.protocol,
        {{"plain", "udp"},
         {"vlan", "vlan"},
         {"qinq", "qinq"},
         {"mpls", "mpls"},
         {"vxlan", "vxlan"},
         {"gtp", "gtp"},
         {"gre", "gre"},
         {"roce", "roce"}},
        "The tags or tunnel around each UDP packet, or RoCE (default: plain)");
    options.add("--flows", job_.flows, "How many flows the frames belong to (default: 64)")
        .placeholder("N");
    options.add("--model", job_.model, "The damage to do, such as bits:1, burst:40 or ber:1e-5")
        .placeholder("MODEL")
        .not_empty()
        .excludes(from);
    options
        .add("--bad", bad_,
             "The share of frames that are damaged (default: 0.001), or that the model is applied "
             "to (default: 1)")
        .placeholder("SHARE")
        .between(0, 1)
        .excludes(from);
    options.add("--cores", job_.cores, "Run on this many cores, each with a ring port (default: 1)")
        .placeholder("N")
        .excludes(from);
    declare_duration(options, job_.duration, "Of each row (default: 0.2) or trial (default: 2)");
    options.add("--seed", job_.seed, "The same seed gives the same frames (default: 1)");
    declare_json_option(options, json_);
    options.footer(
        "With no ports, it times the pipeline of live on a DPDK ring port, and needs no "
        "privileges.\n"
        "With --from and --to, which are interfaces unless --dpdk is given, it floods the link\n"
        "between them to find the highest rate without loss.");
  }

  Exit run() override {
    BenchOptions job = job_;
    if (bad_ != not_given) {
      job.bad = bad_;
    } else if (!job.model.empty()) {
      job.bad = 1;
    }
    for (const std::string& size : sizes_) job.sizes.push_back(parse_bench_size(size));
    if (!job.from.empty()) {
      job.dpdk = flags_.dpdk();
      catch_stop_signals(ClosedPipe::fails_a_write);
      job.should_stop = stop_was_asked;
    } else if (!flags_.eal().empty()) {
      refuse("'", flags_.eal()[0],
             "' was not expected: EAL arguments need --dpdk, --from and --to");
    }
    if (!json_) {
      job.on_lines = [](std::string_view lines) {
        fmt::print("{}", lines);
        std::fflush(stdout);
      };
    }
    const BenchReport result = bench(job);
    if (json_) fmt::print("{}", result.json());
    if (result.was_stopped()) throw std::runtime_error("stopped before every size was measured");
    return Exit::ok;
  }

 private:
  static constexpr double not_given = -1;

  BackendFlags flags_;
  double bad_ = not_given;
  std::vector<std::string> sizes_;
  BenchOptions job_;
  bool json_ = false;
} bench_command;

}  // namespace
}  // namespace wiresum::app
