// The options of `audit` that describe a raw line.
#pragma once

#include <charconv>
#include <stdexcept>

#include "../codes/input.hpp"
#include "../command.hpp"
#include "capture/streams/streams.hpp"
#include "jobs/audit.hpp"

namespace wiresum::app {

class StreamFlags {
 public:
  void declare(Options& options) {
    using capture::Scrambling;
    using capture::StreamForm;
    const Option stream = options.choice("--stream", line_code_, line_code_names(),
                                         "Each FILE is a raw line of this kind");
    options.choice<Scrambling>(
        "--scrambler", stream_.scrambling,
        {{"auto", Scrambling::automatic}, {"on", Scrambling::on}, {"off", Scrambling::off}},
        "Whether the payloads of atm-cells are scrambled (default: find out)");
    options.add("--accm", accm_, "Control characters to drop from hdlc-octets (default: none)")
        .placeholder("HEX");
    options
        .choice<StreamForm>("--stream-form", stream_.form,
                            {{"auto", StreamForm::automatic},
                             {"bytes", StreamForm::bytes},
                             {"bit-per-byte", StreamForm::bit_per_byte},
                             {"hex-text", StreamForm::hex_text},
                             {"bit-text", StreamForm::bit_text}},
                            "How the line is written in the file (default: find out)")
        .needs(stream);
    options
        .choice<std::optional<BitOrder>>(
            "--bit-order", stream_.bit_order,
            {{"auto", std::nullopt}, {"lsb", BitOrder::lsb_first}, {"msb", BitOrder::msb_first}},
            "Which bit of each byte came first on the line (default: find out)")
        .needs(stream);
    options
        .choice<std::optional<bool>>("--nrzi", stream_.nrzi,
                                     {{"auto", std::nullopt}, {"on", true}, {"off", false}},
                                     "Whether hdlc-bits are still NRZI-coded (default: find out)")
        .needs(stream);
    declare_column_option(options, stream_.column).needs(stream);
  }

  // Gives the audit its parser, if a raw line was named.
  void apply(jobs::AuditOptions& audit) {
    if (stream_.scrambling != capture::Scrambling::automatic && line_code_ != LineCode::atm_cells) {
      throw std::invalid_argument("--scrambler needs --stream atm-cells");
    }
    if (!accm_.empty() && line_code_ != LineCode::hdlc_octets) {
      throw std::invalid_argument("--accm needs --stream hdlc-octets");
    }
    if (stream_.nrzi == true && line_code_ != LineCode::hdlc_bits) {
      throw std::invalid_argument("--nrzi needs --stream hdlc-bits");
    }
    if (!line_code_) return;
    if (!audit.filter.empty()) {
      throw std::invalid_argument("--filter needs a capture: a raw stream has no link type for it");
    }
    if (audit.relabel)
      throw std::invalid_argument("--link and --skip need a capture, not --stream");
    if (audit.inspector.fcs == FcsMode::absent) {
      throw std::invalid_argument("a raw stream always has its check fields: drop --fcs absent");
    }
    if (!accm_.empty()) stream_.accm = parse_accm(accm_);
    stream_.announce = [](const std::string& reading) { warn("reading the stream as " + reading); };
    audit.stream_parser = [this] { return capture::stream_parser(*line_code_, stream_); };
  }

 private:
  static uint32_t parse_accm(std::string_view text) {
    if (text.starts_with("0x") || text.starts_with("0X")) text.remove_prefix(2);
    uint32_t accm = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), accm, 16);
    if (error != std::errc() || end != text.end()) {
      throw std::invalid_argument("--accm takes up to 8 hex digits, such as 000a0000");
    }
    return accm;
  }

  std::optional<LineCode> line_code_;
  capture::StreamOptions stream_;
  std::string accm_;
};

}  // namespace wiresum::app
