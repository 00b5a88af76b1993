#include <wiresum/hdlc.hpp>

#include "capture/streams/stream_parser.hpp"
#include "framers/link/modem_text.hpp"

namespace wiresum::capture {
namespace {

using hdlc::Outcome;

class HdlcParser final : public StreamParser {
 public:
  HdlcParser(hdlc::Stuffing stuffing, uint32_t accm)
      : stuffing_(stuffing), deframer_(stuffing, {.accm = accm}) {}

 private:
  void take(Bytes piece, Parsed& out) override {
    while (const auto received = deframer_.next(piece)) accept(*received, out);
  }

  void take_the_end(Parsed& out) override {
    if (const auto received = deframer_.finish()) accept(*received, out);
  }

  void accept(const hdlc::Received& received, Parsed& out) {
    const auto emit_as = [&](uint8_t flags) {
      emit(received.bytes, LinkType::hdlc_line, flags, out);
    };
    if (stuffing_ == hdlc::Stuffing::octets && is_modem_text(received.bytes) &&
        !hdlc::verify(received.bytes, hdlc::Fcs::bits16) &&
        !hdlc::verify(received.bytes, hdlc::Fcs::bits32)) {
      modem_text_ += received.bytes.size();
      return;
    }
    switch (received.outcome) {
      case Outcome::complete: emit_as(0); break;
      case Outcome::aborted: emit_as(Frame::aborted); break;
      case Outcome::misaligned: emit_as(Frame::misaligned); break;
      case Outcome::too_short: ++too_short_; break;  // not an FCS error: RFC 1662, 4.3
      case Outcome::too_long:
        ++too_long_;
        emit_as(Frame::misaligned);
        break;
      case Outcome::unfinished: ++unfinished_; break;
    }
  }

  std::vector<Note> notes() const override {
    const std::string limit = std::to_string(hdlc::DeframerOptions{}.max_frame_size);
    return {{"skipped-bytes", "byte(s) passed over in search of a flag",
             (deframer_.skipped_bits() + 7) / 8},
            {"modem-text", "byte(s) of a modem's dialogue between frames", modem_text_},
            {"short-frames", "frame(s) of under 4 bytes discarded", too_short_},
            {"long-frames", "frame(s) of over " + limit + " bytes given up", too_long_},
            {"unfinished-frames", "frame(s) cut off by the end of the stream", unfinished_}};
  }

  std::string advice() const override {
    return std::string("no HDLC frame lies between two flags; ") +
           (stuffing_ == hdlc::Stuffing::bits
                ? "if the line is asynchronous PPP, use --stream hdlc-octets"
                : "if the line is synchronous, use --stream hdlc-bits");
  }

  hdlc::Stuffing stuffing_;
  hdlc::Deframer deframer_;
  uint64_t modem_text_ = 0;
  uint64_t too_short_ = 0;
  uint64_t too_long_ = 0;
  uint64_t unfinished_ = 0;
};

}  // namespace

std::unique_ptr<Parser> hdlc_parser(hdlc::Stuffing stuffing, uint32_t accm) {
  return std::make_unique<HdlcParser>(stuffing, accm);
}

}  // namespace wiresum::capture
