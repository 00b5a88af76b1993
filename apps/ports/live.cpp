#include "jobs/live.hpp"

#include "../captures/check_options.hpp"
#include "capture/filter.hpp"
#include "port_files.hpp"
#include "port_flags.hpp"
#include "ports/stop_signals.hpp"
#include "report/live/live_display.hpp"

namespace wiresum::app {
namespace {

using ports::FcsPlace;

class Live final : public Command {
 public:
  Live() : Command("live", "Check the frames that arrive on a port") {}

  void declare(Options& options) override {
    ports::PortOptions& port = live_.port;
    const auto [interface, dpdk] = flags_.declare(options, port);
    options.add("--count", live_.count, "Stop after this many frames").between(1, 1e19);
    declare_duration(options, live_.duration, "Stop after this long");
    checks_.declare(options, live_.inspector, recorder_, live_.filter);
    declare_mtu(options, port, "Warn of frames that carry more; also the MTU to give a DPDK NIC");
    options.flag("--fcs-only", live_.inspector.fcs_only, "Check nothing but the FCS");
    options.add("--prometheus", prometheus_path_, "Keep the counters in this text file")
        .placeholder("FILE");
    options.flag("--promiscuous", port.promiscuous, "Take frames addressed to other hosts too");
    options.flag("--configure", port.configure,
                 "Turn rx-fcs and rx-all on, and gro and lro off, until the run ends");
    options.flag("--outbound", port.outbound, "Also check the frames that this host sends")
        .needs(interface);
    options.add("--buffer", port.buffer_mib, "Memory for received frames (libpcap's default: 32)")
        .placeholder("MIB")
        .in(Unit::mebibytes)
        .between(1, 2047);
    options.add("--queues", port.queues, "Receive queues (default: one for each worker lcore)")
        .between(1, 1024)
        .needs(dpdk);
    options
        .choice<std::optional<FcsPlace>>(
            "--fcs-position", port.fcs,
            {{"auto", std::nullopt}, {"inside", FcsPlace::inside}, {"beyond", FcsPlace::beyond}},
            "Where the driver leaves the FCS: within the frame's length, or after it")
        .needs(dpdk);
    options.add("--forward", live_.forward_port, "Pass sound frames to and from this second port")
        .placeholder("PORT")
        .needs(dpdk);
    options.footer(
        "Examples:\n"
        "  wiresum live -i eth0 --configure --promiscuous --write-bad bad.pcapng\n"
        "  wiresum live --dpdk -- -l 0-4 -a 0000:03:00.0\n\n"
        "Exit status: 0 nothing failed, 1 a check failed or the NIC counted a CRC error,\n"
        "2 the port or an output failed, or the link went down.");
  }

  Exit run() override {
    if (live_.inspector.fcs_only && live_.inspector.payload_check) {
      throw std::invalid_argument("--fcs-only excludes --payload-check");
    }
    if (flags_.dpdk()) reconcile_fcs_options();
    if (!live_.filter.empty()) const capture::Filter trial(live_.filter);
    refuse_shared_files(flags_.eal(), {},
                        {recorder_.bad_frames_path, recorder_.html_path, prometheus_path_});
    live_.inspector.mtu = static_cast<uint32_t>(live_.port.mtu);
    checks_.apply(recorder_);
    ports::catch_stop_signals();
    const std::unique_ptr<ports::Backend> backend = flags_.start(live_.port);
    live_.inspector.observe_all = recorder_.lists_every_finding();
    report::Recorder recorder(recorder_, {});
    report::LiveDisplay display(recorder, *backend, prometheus_path_);
    jobs::LiveResult result = jobs::live(*backend, live_, recorder, display);
    display.conclude(result);
    return result.is_incomplete() ? Exit::not_done : checks_.exit_for(result.summary.conclusion());
  }

 private:
  void reconcile_fcs_options() {
    live_.port.trusts_fcs = live_.inspector.fcs == FcsMode::present;
    if (live_.inspector.fcs != FcsMode::absent) return;
    if (live_.port.fcs) throw std::invalid_argument("--fcs absent excludes --fcs-position");
    live_.port.fcs = FcsPlace::absent;
  }

  PortFlags flags_;
  CheckFlags checks_;
  jobs::LiveOptions live_;
  report::RecorderOptions recorder_;
  std::string prometheus_path_;
};

Live live;

}  // namespace
}  // namespace wiresum::app
