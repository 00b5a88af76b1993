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
    declare_check_options(options, audit_.inspector, audit_.recorder, audit_.scan.filter);
    declare_hdlc_fcs_option(options, audit_.inspector.hdlc_fcs_size);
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
    const report::Summary summary = report::audit(files_, audit_);
    if (!summary.faults.empty()) return Exit::not_done;
    return summary.tally.bad_frames == 0 ? Exit::ok : Exit::check_failed;
  }

 private:
  std::vector<std::string> files_;
  report::AuditOptions audit_;
  StreamFlags stream_;
  uint64_t threads_ = capture::default_scan_threads();
};

Audit audit;

}  // namespace
}  // namespace wiresum::app
