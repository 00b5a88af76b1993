#include <stdexcept>

#include "../command.hpp"
#include "addresses.hpp"
#include "codes/spelling.hpp"
#include "output.hpp"
#include "report/text.hpp"

namespace wiresum::app {
namespace {

using capture::Format;
using traffic::FcsForm;

size_t parse_size(const std::string& text) {
  if (lower_case(text) == "imix") return traffic::imix;
  const size_t size = parse_count(text).value_or(0);
  if (size == 0) {
    throw std::invalid_argument("--size takes a number of bytes or imix, not '" +
                                report::printable(text) + "'");
  }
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
    options.add("--flows", flows_, "How many flows, or ATM circuits, take turns (default: 1)");
    options.add("--seed", traffic_.seed, "The same seed gives the same file (default: 1)");
    options.choice<FcsForm>("--fcs", traffic_.fcs,
                            {{"present", FcsForm::declared},
                             {"undeclared", FcsForm::undeclared},
                             {"absent", FcsForm::none}},
                            "Keep the FCS and say so (default), keep it silently, or leave it off");
    options.choice<hdlc::Fcs>("--hdlc-fcs", traffic_.hdlc_fcs,
                              {{"16", hdlc::Fcs::bits16}, {"32", hdlc::Fcs::bits32}},
                              "The width of the FCS on HDLC frames (default: 16)");
    options.add("--src-mac", source_mac_, "Default: 02:00:00:00:00:01").placeholder("MAC");
    options.add("--dst-mac", destination_mac_, "Default: 02:00:00:00:00:02").placeholder("MAC");
    options.add("--src-ip", source_ip_, "Default: 192.0.2.x or 2001:db8:1::x").placeholder("IP");
    options.add("--dst-ip", destination_ip_, "Default: 198.51.100.1 or 2001:db8:2::1")
        .placeholder("IP");
    const Option stream = options.choice("--stream", line_code_, line_code_names(),
                                         "Write a raw line, not a capture");
    options.add("--idle", idle_, "Idle cells or flags after each cell or frame")
        .between(0, 65535)
        .needs(stream);
    options.flag("--scramble", scramble_, "Scramble ATM payloads with x^43 + 1").needs(stream);
    options
        .choice<std::optional<Format>>(
            "--format", format_,
            {{"pcap", Format::pcap}, {"pcapng", Format::pcapng}, {"erf", Format::erf}},
            "Default: what OUT ends in, or pcap")
        .excludes(stream);
    options.flag("--erf-records", erf_records_, "Put ERF records in the pcap or pcapng file")
        .excludes(stream);
    options.add("--pps", traffic_.frames_per_second, "Frames a second, by the timestamps (100000)")
        .in(Unit::per_second)
        .excludes(stream);
    options.footer(
        "NAME is up to one name from each line, joined by '/', as in ppp/ipv6/tcp.\n"
        "A layer that is left out is ethernet, ipv4, no tunnel, udp.\n" +
        traffic::protocol_names());
  }

  Exit run() override {
    if (traffic_.count == 0) throw std::invalid_argument("--count must be at least 1");
    traffic_.size = parse_size(size_);
    traffic_.flows = flows_;
    const traffic::Stack stack = traffic::parse_stack(
        report::printable(traffic_.protocol), {.line = line_code_, .network = set_addresses()});
    traffic::Generator generator(traffic_, stack);
    if (!line_code_) {
      write_capture(generator, path_, format_.value_or(format_for(path_)), erf_records_);
    } else if (traffic_.fcs == FcsForm::none) {
      throw std::invalid_argument("frames on a line always have their FCS: drop --fcs absent");
    } else {
      write_stream(generator, path_, {*line_code_, *stack.link, {idle_, scramble_}});
    }
    return Exit::ok;
  }

 private:
  // Returns the version of any IP addresses that were given.
  std::optional<traffic::Network> set_addresses() {
    traffic::Addresses& set = traffic_.addresses;
    if (!source_mac_.empty()) set.source_mac = parse_mac(source_mac_);
    if (!destination_mac_.empty()) set.destination_mac = parse_mac(destination_mac_);
    set.source_per_flow = source_ip_.empty();
    std::optional<traffic::Network> source;
    if (!source_ip_.empty()) source = parse_ip(source_ip_, set.source_ipv4, set.source_ipv6);
    if (destination_ip_.empty()) return source;
    const auto destination = parse_ip(destination_ip_, set.destination_ipv4, set.destination_ipv6);
    if (source && source != destination) {
      throw std::invalid_argument("--src-ip and --dst-ip must be of the same IP version");
    }
    return destination;
  }

  traffic::Options traffic_;
  std::string path_;
  std::string size_ = "imix";
  uint64_t flows_ = 1;
  std::string source_mac_;
  std::string destination_mac_;
  std::string source_ip_;
  std::string destination_ip_;
  std::optional<LineCode> line_code_;
  uint64_t idle_ = 0;
  bool scramble_ = false;
  std::optional<Format> format_;
  bool erf_records_ = false;
};

Generate generate;

}  // namespace
}  // namespace wiresum::app
