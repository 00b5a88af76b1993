#include <fmt/format.h>
#include <unistd.h>

#include "../captures/check_options.hpp"
#include "../faults/damage_options.hpp"
#include "../progress_bar.hpp"
#include "../stop_signals.hpp"
#include "port_flags.hpp"
#include "report/text.hpp"

namespace wiresum::app {
namespace {

class Replay final : public Command {
 public:
  Replay() : Command("replay", "Send a capture's frames on a port") {}

  void declare(Options& options) override {
    options.add("FILE", input_, "The capture; - is standard input").required();
    const Option dpdk = flags_.declare(options).dpdk;
    declare_mtu(options, job_.mtu, "The MTU to give a DPDK NIC (default: its largest, up to 9000)")
        .needs(dpdk);
    const Option speed =
        options.add("--speed", job_.speed, "This many times as fast as captured (default: 1)")
            .between(1e-6, 1e12);
    const Option pps = options.add("--pps", job_.pps, "So many frames a second")
                           .placeholder("N")
                           .in(Unit::per_second)
                           .between(1e-3, 1e12)
                           .excludes(speed);
    const Option mbps =
        options.add("--mbps", job_.mbps, "So many megabits of frames a second, or as in 1.5Gbps")
            .placeholder("N")
            .in(Unit::megabits_per_second)
            .between(1e-6, 1e12)
            .excludes(speed)
            .excludes(pps);
    options.flag("--top-speed", job_.top_speed, "As fast as the port takes them")
        .excludes(speed)
        .excludes(pps)
        .excludes(mbps);
    options.add("--loop", job_.loop, "Send it this many times; 0 is until stopped");
    declare_duration(options, job_.duration, "Stop after this long");
    declare_fcs_option(options, job_.fcs);
    options.choice<TxFcs>(
        "--tx-fcs", job_.tx_fcs,
        {{"strip", TxFcs::strip}, {"keep", TxFcs::keep}, {"raw", TxFcs::raw}},
        "A captured FCS is taken off (default), kept as data, or sent as the frame's real FCS");
    const Option model = declare_damage_options(options, job_.model, job_).model;
    options.add("--log", job_.log, "Write a JSON line for each damaged frame")
        .placeholder("FILE")
        .needs(model);
    declare_json_option(options, json_);
    options.footer(model_help() + "\nExit status: 0 every frame was sent, 2 some were not.");
  }

  Exit run() override {
    const std::string& port = flags_.port();
    ReplayOptions job = job_;
    job.dpdk = flags_.dpdk();
    ProgressBar status;
    job.on_progress = status.on_progress();
    catch_stop_signals(ClosedPipe::fails_a_write);
    job.should_stop = stop_was_asked;

    const ReplayReport result = replay(input_, port, job);
    status.clear();
    fmt::print(job.log == "-" ? stderr : stdout, "{}", json_ ? result.json() : result.text());
    if (json_ || !report::is_terminal(STDOUT_FILENO)) warn_of(result.omissions());
    warn_of(result.errors());
    return result.errors().empty() && result.not_sent() == 0 ? Exit::ok : Exit::not_done;
  }

 private:
  std::string input_;
  PortFlags flags_;
  ReplayOptions job_;
  bool json_ = false;
} replay_command;

}  // namespace
}  // namespace wiresum::app
