#include "report/audit.hpp"

#include "check_options.hpp"
#include "stream_flags.hpp"

namespace wiresum::app {
namespace {

class Audit final : public Command {
 public:
  Audit() : Command("audit", "Check every frame of capture files") {}

  void declare(Options& options) override {
    options.add("FILE", files_, "pcap, pcapng or ERF, plain or compressed; - is standard input")
        .required();
    checks_.declare(options, audit_.inspector, audit_.recorder, audit_.scan.filter);
    declare_hdlc_fcs_option(options, audit_.inspector.hdlc_fcs_size);
    options.add("--mtu", mtu_, "Warn of frames that carry more bytes than this")
        .between(46, 1 << 22);
    stream_.declare(options);
    options.flag("--nni", audit_.inspector.nni, "ATM headers are NNI, with a 12-bit VPI");
    options.add("--threads", threads_, "How many to use (default: the cores, up to 8)")
        .between(1, 256);
    options.footer(
        "Exit status: 0 nothing failed, 1 a check failed, 2 a file could not be read in full.");
  }

  Exit run() override {
    audit_.scan.threads = static_cast<unsigned>(threads_);
    stream_.apply(audit_);
    // A raw stream may be text.
    if (audit_.stream_parser) audit_.recorder.replaces = report::BadFrames::Replaces::nothing_else;
    audit_.inspector.mtu = static_cast<uint32_t>(mtu_);
    checks_.apply(audit_.recorder);
    const report::Summary summary = report::audit(files_, audit_);
    if (!summary.faults.empty()) return Exit::not_done;
    return checks_.exit_for(summary.conclusion());
  }

 private:
  std::vector<std::string> files_;
  report::AuditOptions audit_;
  CheckFlags checks_;
  StreamFlags stream_;
  uint64_t mtu_ = 0;
  uint64_t threads_ = capture::default_scan_threads();
};

Audit audit;

}  // namespace
}  // namespace wiresum::app
