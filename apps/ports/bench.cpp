#include "report/live/bench.hpp"

#include "codes/spelling.hpp"
#include "port_flags.hpp"
#include "ports/ring_bench.hpp"

namespace wiresum::app {
namespace {

size_t parse_size(const std::string& text) {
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
    declare_duration(options, bench_.seconds, "Of each row (default: 0.2) or trial (default: 2)");
    options.add("--seed", bench_.seed, "The same seed gives the same frames (default: 1)");
    declare_json_option(options, bench_.json);
    options.footer(
        "With no ports, it times the pipeline on a DPDK ring port, and needs no privileges.\n"
        "With --from and --to, which are interfaces unless --dpdk is given, it floods the link\n"
        "between them to find the highest rate without loss.");
  }

  Exit run() override {
    for (const std::string& size : sizes_) bench_.sizes.push_back(parse_size(size));
    if (sizes_.empty())
      bench_.sizes.assign(std::begin(ports::bench_sizes), std::end(ports::bench_sizes));
    const bool on_ring = from_.empty() && to_.empty();
    if (bench_.seconds == 0) bench_.seconds = on_ring ? 0.2 : 2;
    if (!on_ring) {
      report::bench_ports(*flags_.start(), from_, to_, bench_);
    } else if (flags_.eal().empty()) {
      report::bench_ring(*ports::start_dpdk(ports::ring_eal_arguments()), bench_);
    } else {
      throw std::invalid_argument("'" + flags_.eal()[0] +
                                  "' was not expected: EAL arguments need --dpdk, --from and --to");
    }
    return Exit::ok;
  }

 private:
  BackendFlags flags_;
  std::string from_;
  std::string to_;
  std::vector<std::string> sizes_;
  report::BenchOptions bench_;
};

Bench bench;

}  // namespace
}  // namespace wiresum::app
