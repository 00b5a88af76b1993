#include "jobs/audit.hpp"

#include <fmt/format.h>

#include <csignal>

#include "check_options.hpp"
#include "ports/stop_signals.hpp"
#include "report/progress.hpp"
#include "report/text.hpp"
#include "stream_flags.hpp"

namespace wiresum::app {
namespace {

class Audit final : public Command {
 public:
  Audit() : Command("audit", "Check every frame of capture files") {}

  void declare(Options& options) override {
    options
        .add("FILE", files_,
             "A capture, plain or compressed, or a folder of them; - is standard input")
        .required();
    checks_.declare(options, audit_.inspector, recorder_, audit_.filter);
    declare_hdlc_fcs_option(options, audit_.inspector.hdlc_fcs_size);
    options.add("--mtu", mtu_, "Warn of frames that carry more bytes than this")
        .between(46, 1 << 22);
    declare_relabel_options(options, audit_.relabel);
    stream_.declare(options);
    options.flag("--nni", audit_.inspector.nni, "ATM headers are NNI, with a 12-bit VPI");
    options.add("--threads", threads_, "How many to use (default: the cores, up to 8)")
        .between(1, 256);
    options.footer(
        "Exit status: 0 nothing failed, 1 a check failed, 2 a file could not be read in full.");
  }

  Exit run() override {
    audit_.threads = static_cast<unsigned>(threads_);
    stream_.apply(audit_);
    // A raw stream may be text.
    if (audit_.stream_parser) recorder_.replaces = report::BadFrames::Replaces::nothing_else;
    audit_.inspector.mtu = static_cast<uint32_t>(mtu_);
    checks_.apply(recorder_);
    audit_.inspector.observe_all = recorder_.lists_every_finding();

    audit_.outputs = {recorder_.bad_frames_path, recorder_.html_path};
    report::Recorder recorder(recorder_, files_);
    ports::catch_stop_signals();
    std::signal(SIGPIPE, SIG_DFL);  // a closed pipe still ends it quietly
    audit_.is_stopped = ports::stop_was_asked;
    std::optional<report::Progress> bar;
    audit_.on_progress = [&](const capture::Reader& reader, uint64_t frames, bool is_done) {
      if (is_done) return bar.reset();
      if (!bar) bar.emplace(reader.name());
      if (!bar->is_due() || recorder.lists_on_terminal()) return;
      bar->update(reader.progress(), report::counted(frames, "frame"));
    };
    const jobs::Summary summary = jobs::audit(files_, audit_, recorder);
    const bool read_anything =
        summary.tally.frames != 0 || summary.faults.size() < summary.files.size();
    if (read_anything || recorder_.format == report::Format::json) recorder.print_summary(summary);
    for (const jobs::Summary::Fault& fault : summary.faults) {
      fmt::print(stderr, "wiresum: {}\n", report::printable(fault.message));
    }
    if (read_anything) {
      recorder.close();
      recorder.write_page(summary);
    }
    if (!summary.faults.empty()) return Exit::not_done;
    return checks_.exit_for(summary.conclusion());
  }

 private:
  std::vector<std::string> files_;
  jobs::AuditOptions audit_;
  report::RecorderOptions recorder_;
  CheckFlags checks_;
  StreamFlags stream_;
  uint64_t mtu_ = 0;
  uint64_t threads_ = capture::default_scan_threads();
};

Audit audit;

}  // namespace
}  // namespace wiresum::app
