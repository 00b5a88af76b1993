#include <wiresum/files.hpp>

#include "../progress_bar.hpp"
#include "check_options.hpp"
#include "codes/spelling.hpp"
#include "report/text.hpp"

namespace wiresum::app {
namespace {

size_t parse_size(const std::string& text) {
  if (lower_case(text) == "imix") return 0;
  const size_t size = parse_count(text).value_or(0);
  if (size == 0)
    refuse("--size takes a number of bytes or imix, not '", report::printable(text), "'");
  return size;
}

class Generate final : public Command {
 public:
  Generate() : Command("generate", "Write valid traffic as a capture or a raw stream") {}

  void declare(Options& options) override {
    options.add("-o,--output", path_, "The file to write; - is standard output")
        .placeholder("OUT")
        .required();
    options.add("--count", traffic_.count, "How many frames; on ATM, PDUs").required();
    options.add("--size", size_, "Bytes in a frame, with its FCS (default: imix)")
        .placeholder("N|imix");
    options.add("--protocol", traffic_.protocol, "See below (default: udp)").placeholder("NAME");
    options.add("--flows", traffic_.flows,
                "How many flows, or ATM circuits, take turns (default: 1)");
    options.add("--seed", traffic_.seed, "The same seed gives the same file (default: 1)");
    options.choice<FcsMode>("--fcs", traffic_.fcs,
                            {{"present", FcsMode::present},
                             {"undeclared", FcsMode::automatic},
                             {"absent", FcsMode::absent}},
                            "Keep the FCS and say so (default), keep it silently, or leave it off");
    options.choice<unsigned>("--hdlc-fcs", traffic_.hdlc_fcs, {{"16", 16}, {"32", 32}},
                             "The width of the FCS on HDLC frames (default: 16)");
    options.add("--src-mac", traffic_.src_mac, "Default: 02:00:00:00:00:01").placeholder("MAC");
    options.add("--dst-mac", traffic_.dst_mac, "Default: 02:00:00:00:00:02").placeholder("MAC");
    options.add("--src-ip", traffic_.src_ip, "Default: 192.0.2.x or 2001:db8:1::x")
        .placeholder("IP");
    options.add("--dst-ip", traffic_.dst_ip, "Default: 198.51.100.1 or 2001:db8:2::1")
        .placeholder("IP");
    const Option stream =
        declare_stream_option(options, job_.stream, "Write a raw line, not a capture");
    options.add("--idle", job_.idle, "Idle cells or flags after each cell or frame")
        .between(0, 65535)
        .needs(stream);
    options.flag("--scramble", job_.scramble, "Scramble ATM payloads with x^43 + 1").needs(stream);
    options
        .choice<FileFormat>(
            "--format", job_.format,
            {{"pcap", FileFormat::pcap}, {"pcapng", FileFormat::pcapng}, {"erf", FileFormat::erf}},
            "Default: what OUT ends in, or pcap")
        .excludes(stream);
    options.flag("--erf-records", job_.erf_records, "Put ERF records in the pcap or pcapng file")
        .excludes(stream);
    options.add("--pps", traffic_.pps, "Frames a second, by the timestamps (100000)")
        .in(Unit::per_second)
        .excludes(stream);
    options.footer(
        "NAME is up to one name from each line, joined by '/', as in ppp/ipv6/tcp.\n"
        "A layer that is left out is ethernet, ipv4, no tunnel, udp.\n" +
        protocol_names());
  }

  Exit run() override {
    traffic_.size = parse_size(size_);
    traffic_.protocol = report::printable(traffic_.protocol);
    ProgressBar bar(report::printable(path_));
    job_.on_notice = bar.on_notice();
    // What reads a pipe may draw a bar of its own.
    if (path_ != "-") job_.on_progress = bar.on_progress();
    generate(path_, traffic_, job_);
    return Exit::ok;
  }

 private:
  std::string path_;
  std::string size_ = "imix";
  TrafficOptions traffic_;
  GenerateOptions job_;
} generate_command;

}  // namespace
}  // namespace wiresum::app
