#include "../codes/input.hpp"
#include "../progress_bar.hpp"
#include "../stop_signals.hpp"
#include "check_options.hpp"
#include "codes/spelling.hpp"
#include "report_printer.hpp"

namespace wiresum::app {
namespace {

uint32_t parse_accm(std::string_view text) {
  if (text.starts_with("0x") || text.starts_with("0X")) text.remove_prefix(2);
  if (const auto accm = parse_number<uint32_t>(text, 16)) return *accm;
  refuse("--accm takes up to 8 hex digits, such as 000a0000");
}

class Audit final : public Command {
 public:
  Audit() : Command("audit", "Check every frame of capture files") {}

  void declare(Options& options) override {
    options
        .add("FILE", files_,
             "A capture, plain or compressed, or a folder of them; - is standard input")
        .required();
    printer_.declare(options);
    declare_check_options(options, job_);
    declare_hdlc_fcs_option(options, job_.hdlc_fcs);
    options.add("--mtu", job_.mtu, "Warn of frames that carry more bytes than this")
        .between(46, 1 << 22);
    declare_relabel_options(options, job_);
    declare_raw_line(options);
    options.flag("--nni", job_.nni, "ATM headers are NNI, with a 12-bit VPI");
    options.add("--threads", job_.threads, "How many to use (default: the cores, up to 8)")
        .between(1, 256);
    options.footer(
        "Exit status: 0 nothing failed, 1 a check failed, 2 a file could not be read in full.");
  }

  Exit run() override {
    if (!accm_.empty()) job_.accm = parse_accm(accm_);
    printer_.make_way_for(job_.write_bad);
    printer_.make_way_for(job_.html);
    printer_.take_lines_of(job_);
    ProgressBar bar;
    job_.on_notice = bar.on_notice();
    if (!printer_.lists_on_terminal()) job_.on_progress = bar.on_progress();
    catch_stop_signals(ClosedPipe::ends_the_process);
    job_.should_stop = stop_was_asked;

    const Report result = audit(files_, job_);
    bar.clear();
    const bool read_anything =
        result.frames() != 0 || result.errors().size() < result.files().size();
    if (read_anything || printer_.format() == ReportPrinter::Format::json) printer_.print(result);
    warn_of(result.errors());
    return printer_.exit_for(result);
  }

 private:
  void declare_raw_line(Options& options) {
    const std::vector<std::pair<std::string, std::optional<bool>>> switches{
        {"auto", std::nullopt}, {"on", true}, {"off", false}};
    const Option stream =
        declare_stream_option(options, job_.stream, "Each FILE is a raw line of this kind");
    options.choice("--scrambler", job_.scrambler, switches,
                   "Whether the payloads of atm-cells are scrambled (default: find out)");
    options.add("--accm", accm_, "Control characters to drop from hdlc-octets (default: none)")
        .placeholder("HEX");
    options
        .choice<StreamForm>("--stream-form", job_.stream_form,
                            {{"auto", StreamForm::automatic},
                             {"bytes", StreamForm::bytes},
                             {"bit-per-byte", StreamForm::bit_per_byte},
                             {"hex-text", StreamForm::hex_text},
                             {"bit-text", StreamForm::bit_text}},
                            "How the line is written in the file (default: find out)")
        .needs(stream);
    options
        .choice<std::optional<BitOrder>>(
            "--bit-order", job_.bit_order,
            {{"auto", std::nullopt}, {"lsb", BitOrder::lsb_first}, {"msb", BitOrder::msb_first}},
            "Which bit of each byte came first on the line (default: find out)")
        .needs(stream);
    options
        .choice("--nrzi", job_.nrzi, switches,
                "Whether hdlc-bits are still NRZI-coded (default: find out)")
        .needs(stream);
    declare_column_option(options, job_.column).needs(stream);
  }

  std::vector<std::string> files_;
  AuditOptions job_;
  std::string accm_;
  ReportPrinter printer_;
} audit_command;

}  // namespace
}  // namespace wiresum::app
