// The options that `audit`, `live` and `fix` have in common.
#pragma once

#include "../command.hpp"
#include "../output_name.hpp"
#include "capture/relabel.hpp"
#include "codes/payload_check.hpp"
#include "inspect/inspector.hpp"
#include "report/recorder.hpp"

namespace wiresum::app {

inline void declare_fcs_option(Options& options, FcsMode& mode) {
  options.choice<FcsMode>(
      "--fcs", mode,
      {{"auto", FcsMode::automatic}, {"present", FcsMode::present}, {"absent", FcsMode::absent}},
      "Whether frames end in an FCS (default: find out)");
}

inline void declare_hdlc_fcs_option(Options& options, uint8_t& size) {
  options.choice<uint8_t>("--hdlc-fcs", size, {{"auto", 0}, {"16", 2}, {"32", 4}},
                          "The width of the FCS on HDLC frames (default: find out)");
}

// Gives the two options.
inline std::array<Option, 2> declare_relabel_options(Options& options, capture::Relabel& relabel) {
  const auto name_link = [&relabel](const std::string& name) {
    relabel.link = capture::link_named(name);
  };
  return {
      options
          .call("--link", name_link, "Read the frames as this link type, such as ethernet or wlan")
          .placeholder("NAME"),
      options.add("--skip", relabel.skip, "Pass over so many bytes before each frame")
          .placeholder("BYTES")
          .between(0, 65535)};
}

inline void declare_format_option(Options& options, report::Format& format) {
  using report::Format;
  options.choice<Format>("--format", format,
                         {{"text", Format::text},
                          {"json", Format::json},
                          {"jsonl", Format::jsonl},
                          {"csv", Format::csv}},
                         "A report, one JSON summary, or a line of JSON or CSV for each failure");
}

inline void declare_report_options(Options& options, report::RecorderOptions& recorder) {
  options.add("--html", recorder.html_path, "Also write the report as one page, with charts")
      .placeholder("OUT");
  options.add("--top", recorder.top, "List this many senders and files").between(1, 1e9);
}

class StrictFlag {
 public:
  void declare(Options& options) {
    options.flag("--strict", strict_, "Exit 1 also on a warning, or if nothing was verified");
  }

  Exit exit_for(Conclusion conclusion) const noexcept {
    const bool fails =
        strict_ ? conclusion != Conclusion::passed : conclusion == Conclusion::failed;
    return fails ? Exit::check_failed : Exit::ok;
  }

 private:
  bool strict_ = false;
};

// Those of `audit` and `live`.
class CheckFlags : public StrictFlag {
 public:
  void declare(Options& options, InspectorOptions& inspector, report::RecorderOptions& recorder,
               std::string& filter) {
    declare_format_option(options, recorder.format);
    declare_report_options(options, recorder);
    options.flag("--all", recorder.all, "List every finding, not only failures");
    StrictFlag::declare(options);
    declare_fcs_option(options, inspector.fcs);
    options.add("--filter", filter, "Check only frames that match, in tcpdump's syntax")
        .placeholder("BPF");
    options
        .call(
            "--payload-check",
            [&inspector](const std::string& spec) {
              inspector.payload_check = std::make_shared<PayloadCheck>(PayloadCheck::parse(spec));
              warn(doubt_about_spec(spec));
            },
            "Also verify this check, as `identify` prints it, on each UDP or TCP payload")
        .placeholder("SPEC");
    const Option write_bad =
        options.add("--write-bad", recorder.bad_frames_path, "Save the frames that fail, as pcapng")
            .placeholder("OUT");
    options.flag("--force", force_, "Let --write-bad replace a capture that it did not write")
        .needs(write_bad);
  }

  void apply(report::RecorderOptions& recorder) const {
    if (force_) recorder.replaces = report::BadFrames::Replaces::anything;
    warn_if_misnamed(recorder.html_path, "html");
    warn_if_misnamed(recorder.bad_frames_path, capture::Format::pcapng);
  }

 private:
  bool force_ = false;
};

}  // namespace wiresum::app
