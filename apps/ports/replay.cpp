#include "jobs/replay.hpp"

#include <fmt/format.h>

#include "../captures/check_options.hpp"
#include "../faults/damage_options.hpp"
#include "capture/output_file.hpp"
#include "port_files.hpp"
#include "port_flags.hpp"
#include "report/codes/damage_log.hpp"
#include "report/live/replay_report.hpp"
#include "report/progress.hpp"
#include "report/text.hpp"

namespace wiresum::app {
namespace {

using ports::Pace;
using ports::TxFcs;

class Replay final : public Command {
 public:
  Replay() : Command("replay", "Send a capture's frames on a port") {}

  void declare(Options& options) override {
    options.add("FILE", replay_.path, "The capture; - is standard input").required();
    const Option dpdk = flags_.declare(options, replay_.port).dpdk;
    declare_mtu(options, replay_.port,
                "The MTU to give a DPDK NIC (default: its largest, up to 9000)")
        .needs(dpdk);
    const Option speed =
        options.add("--speed", speed_, "This many times as fast as captured (default: 1)")
            .between(1e-6, 1e12);
    const Option pps = options.add("--pps", pps_, "So many frames a second")
                           .placeholder("N")
                           .in(Unit::per_second)
                           .between(1e-3, 1e12)
                           .excludes(speed);
    const Option mbps =
        options.add("--mbps", mbps_, "So many megabits of frames a second, or as in 1.5Gbps")
            .placeholder("N")
            .in(Unit::megabits_per_second)
            .between(1e-6, 1e12)
            .excludes(speed)
            .excludes(pps);
    options.flag("--top-speed", top_speed_, "As fast as the port takes them")
        .excludes(speed)
        .excludes(pps)
        .excludes(mbps);
    options.add("--loop", replay_.replayer.loops, "Send it this many times; 0 is until stopped");
    declare_duration(options, replay_.duration, "Stop after this long");
    declare_fcs_option(options, replay_.fcs);
    options.choice<TxFcs>(
        "--tx-fcs", replay_.replayer.tx_fcs,
        {{"strip", TxFcs::strip}, {"keep", TxFcs::keep}, {"raw", TxFcs::raw}},
        "A captured FCS is taken off (default), kept as data, or sent as the frame's real FCS");
    const Option model = damage_.declare(options).model;
    options.add("--log", log_path_, "Write a JSON line for each damaged frame")
        .placeholder("FILE")
        .needs(model);
    declare_json_option(options, json_);
    options.footer(DamageFlags::model_help() +
                   "\nExit status: 0 every frame was sent, 2 some were not.");
  }

  Exit run() override {
    replay_.pace = {Pace::Kind::speed, speed_};
    if (pps_ != 0) replay_.pace = {Pace::Kind::pps, pps_};
    if (mbps_ != 0) replay_.pace = {Pace::Kind::mbps, mbps_};
    if (top_speed_) replay_.pace = {Pace::Kind::top_speed};
    replay_.replayer.damage = damage_.parsed();
    refuse_shared_files(flags_.eal(), {replay_.path}, {log_path_});
    const std::unique_ptr<ports::Backend> backend = flags_.start(replay_.port);
    std::optional<capture::OutputFile> log;
    if (!log_path_.empty()) {
      log.emplace(log_path_, std::vector{replay_.path});
      replay_.replayer.on_damage = [&](const DamagedFrame& damaged) {
        log->write(report::damage_log_line(damaged));
      };
    }
    std::optional<report::Progress> status;
    replay_.on_progress = [&](const std::string& port, const ports::SendReport& sent) {
      if (!status) status.emplace(port);
      status->update({}, report::replay_status(sent));
    };
    const jobs::ReplayResult result = jobs::replay(*backend, replay_);
    status.reset();
    print(result);
    if (log) log->commit();
    return result.sent_all() ? Exit::ok : Exit::not_done;
  }

 private:
  void print(const jobs::ReplayResult& result) const {
    fmt::print(log_path_ == "-" ? stderr : stdout, "{}",
               json_ ? report::replay_to_json(result) : report::replay_to_text(result));
    if (json_ || !report::is_terminal(STDOUT_FILENO))
      fmt::print(stderr, "{}", report::omissions_text(result, "wiresum: "));
    if (!result.fault.empty()) fmt::print(stderr, "wiresum: {}\n", report::printable(result.fault));
  }

  PortFlags flags_;
  DamageFlags damage_;
  jobs::ReplayOptions replay_;
  std::string log_path_;
  bool json_ = false;
  double speed_ = 1;
  double pps_ = 0;
  double mbps_ = 0;
  bool top_speed_ = false;
};

Replay replay;

}  // namespace
}  // namespace wiresum::app
