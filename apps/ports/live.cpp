#include "../captures/check_options.hpp"
#include "../captures/report_printer.hpp"
#include "../progress_bar.hpp"
#include "../stop_signals.hpp"
#include "port_flags.hpp"

namespace wiresum::app {
namespace {

class Live final : public Command {
 public:
  Live() : Command("live", "Check the frames that arrive on a port") {}

  void declare(Options& options) override {
    const auto [interface, dpdk] = flags_.declare(options);
    options.add("--count", job_.count, "Stop after this many frames").between(1, 1e19);
    declare_duration(options, job_.duration, "Stop after this long");
    printer_.declare(options);
    declare_check_options(options, job_);
    declare_mtu(options, job_.mtu,
                "Warn of frames that carry more; also the MTU to give a DPDK NIC");
    options.flag("--fcs-only", job_.fcs_only, "Check nothing but the FCS");
    options.add("--prometheus", job_.prometheus, "Keep the counters in this text file")
        .placeholder("FILE");
    options.flag("--promiscuous", job_.promiscuous, "Take frames addressed to other hosts too");
    options.flag("--configure", job_.configure,
                 "Turn rx-fcs and rx-all on, and gro and lro off, until the run ends");
    options.flag("--outbound", job_.outbound, "Also check the frames that this host sends")
        .needs(interface);
    options.add("--buffer", job_.buffer, "Memory for received frames (libpcap's default: 32)")
        .placeholder("MIB")
        .in(Unit::mebibytes)
        .between(1, 2047);
    options.add("--queues", job_.queues, "Receive queues (default: one for each worker lcore)")
        .between(1, 1024)
        .needs(dpdk);
    options
        .choice<FcsPosition>(
            "--fcs-position", job_.fcs_position,
            {{"auto", FcsPosition::automatic},
             {"inside", FcsPosition::inside},
             {"beyond", FcsPosition::beyond}},
            "Where the driver leaves the FCS: within the frame's length, or after it")
        .needs(dpdk);
    options.add("--forward", job_.forward, "Pass sound frames to and from this second port")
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
    const std::string& port = flags_.port();
    LiveOptions job = job_;
    job.dpdk = flags_.dpdk();
    printer_.make_way_for(job.write_bad);
    printer_.make_way_for(job.html);
    printer_.take_lines_of(job);
    ProgressBar status;
    job.on_notice = status.on_notice();
    if (!printer_.lists_on_terminal()) job.on_progress = status.on_progress();
    catch_stop_signals(ClosedPipe::fails_a_write);
    job.should_stop = stop_was_asked;

    const LiveReport result = live(port, job);
    status.clear();
    std::vector<std::string> errors = result.errors();
    try {
      printer_.print(result);
    } catch (const std::system_error& error) {
      errors.emplace_back(error.code() == std::errc::broken_pipe ? LiveReport::closed_pipe
                                                                 : error.what());
    }
    std::clearerr(stdout);  // or a failed write would be reported twice
    if (printer_.format() != ReportPrinter::Format::text) warn_of(result.losses());
    const bool is_complete = result.is_complete() && errors.empty();
    std::erase(errors, LiveReport::closed_pipe);  // a reader that has had enough needs no message
    warn_of(errors);
    return is_complete ? printer_.exit_for(result) : Exit::not_done;
  }

 private:
  PortFlags flags_;
  LiveOptions job_;
  ReportPrinter printer_;
} live_command;

}  // namespace
}  // namespace wiresum::app
