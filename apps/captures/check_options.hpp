// The options that several commands on frames have in common.
#pragma once

#include <wiresum/audit.hpp>

#include "../command.hpp"

namespace wiresum::app {

inline void declare_fcs_option(Options& options, FcsMode& mode) {
  options.choice<FcsMode>(
      "--fcs", mode,
      {{"auto", FcsMode::automatic}, {"present", FcsMode::present}, {"absent", FcsMode::absent}},
      "Whether frames end in an FCS (default: find out)");
}

inline void declare_hdlc_fcs_option(Options& options, unsigned& bits) {
  options.choice<unsigned>("--hdlc-fcs", bits, {{"auto", 0}, {"16", 16}, {"32", 32}},
                           "The width of the FCS on HDLC frames (default: find out)");
}

inline Option declare_stream_option(Options& options, std::optional<LineCode>& code,
                                    const std::string& help) {
  return options.choice<std::optional<LineCode>>("--stream", code,
                                                 {{"atm-cells", LineCode::atm_cells},
                                                  {"hdlc-bits", LineCode::hdlc_bits},
                                                  {"hdlc-octets", LineCode::hdlc_octets}},
                                                 help);
}

// Gives the two options.
template <typename Job>
std::array<Option, 2> declare_relabel_options(Options& options, Job& job) {
  return {
      options.add("--link", job.link, "Read the frames as this link type, such as ethernet or wlan")
          .placeholder("NAME")
          .not_empty(),
      options.add("--skip", job.skip, "Pass over so many bytes before each frame")
          .placeholder("BYTES")
          .between(0, 65535)};
}

template <typename Job>
void declare_report_options(Options& options, Job& job) {
  options.add("--html", job.html, "Also write the report as one page, with charts")
      .placeholder("OUT");
  options.add("--top", job.top, "List this many senders and files").between(1, 1e9);
}

// Those of `audit` and `live`.
template <typename Job>
void declare_check_options(Options& options, Job& job) {
  declare_report_options(options, job);
  options.flag("--all", job.all, "List every finding, not only failures");
  declare_fcs_option(options, job.fcs);
  options.add("--filter", job.filter, "Check only frames that match, in tcpdump's syntax")
      .placeholder("BPF");
  options
      .add("--payload-check", job.payload_check,
           "Also verify this check, as `identify` prints it, on each UDP or TCP payload")
      .placeholder("SPEC")
      .not_empty();
  const Option write_bad =
      options.add("--write-bad", job.write_bad, "Save the frames that fail, as pcapng")
          .placeholder("OUT");
  options.flag("--force", job.force, "Let --write-bad replace a capture that it did not write")
      .needs(write_bad);
}

}  // namespace wiresum::app
