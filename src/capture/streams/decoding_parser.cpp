// Holds back the start of a stream until it is known how to read it.
#include <algorithm>
#include <stdexcept>
#include <utility>

#include "capture/streams/reading_probe.hpp"
#include "capture/streams/stream_parser.hpp"
#include "capture/streams/stream_text.hpp"
#include "codes/spelling.hpp"

namespace wiresum::capture {
namespace {

constexpr size_t most_held_line_bytes = size_t{2} << 20;
// The probe is asked at fixed points, so that the size of the pieces does not matter.
constexpr size_t probe_step = 64;

class DecodingParser final : public Parser {
 public:
  DecodingParser(LineCode code, const StreamOptions& options, std::unique_ptr<Parser> receiver)
      : code_(code), options_(options), receiver_(std::move(receiver)), text_(options) {}

  Format format() const noexcept override { return Format::stream; }
  std::vector<Note> notes() const override { return receiver_->notes(); }

  void parse(Bytes data, uint64_t /*offset*/, Parsed& out) override {
    take(data, false, out);
    out.consumed = data.size();
  }

  void finish(size_t /*left_over*/, uint64_t offset, Parsed& out) override {
    const size_t consumed = out.consumed;
    take({}, true, out);
    out.consumed = consumed;
    receiver_->finish(0, offset, out);
  }

 private:
  void take(Bytes data, bool is_last, Parsed& out) {
    Bytes values = text_.decode(data, is_last);
    is_last |= !text_.fault().empty();
    if (!decoder_ && (is_last || !values.empty())) values = probe(values, is_last, out);
    if (decoder_) receiver_->parse(decoder_->decode(values, is_last), 0, out);
    if (!text_.fault().empty()) throw std::runtime_error(text_.fault());
  }

  // Returns what it did not need.
  Bytes probe(Bytes values, bool is_last, Parsed& out) {
    if (!probe_) {
      if (text_.is_bits()) options_.form = StreamForm::bit_text;
      probe_.emplace(code_, options_);
    }
    while (!probe_->is_sure() && held_.size() < most_held_line_bytes * (is_all_bits_ ? 8 : 1)) {
      const Bytes part =
          values.first(std::min(values.size(), probe_step - held_.size() % probe_step));
      values = values.subspan(part.size());
      append(held_, part);
      is_all_bits_ =
          is_all_bits_ && std::ranges::all_of(part, [](uint8_t value) { return value <= 1; });
      const bool is_short = part.empty() || held_.size() % probe_step != 0;
      if (is_short && !is_last) return {};
      probe_->add(Bytes(held_).subspan(std::exchange(probed_, held_.size())), is_short);
      if (is_short) break;
    }
    settle(out);
    return values;
  }

  void settle(Parsed& out) {
    const auto found = probe_->best();
    if (!found && !text_.doubt().empty()) {
      throw std::runtime_error("it looks like text, but " + text_.doubt() +
                               " (if it is the line itself, use --stream-form bytes)");
    }
    const bool has_ones = std::ranges::count(held_, 1) != 0;
    const LineReading reading = found.value_or(probe_->fallback(is_all_bits_ && has_ones));
    probe_.reset();
    announce(reading);
    decoder_.emplace(code_, reading);
    receiver_->parse(decoder_->decode(held_, false), 0, out);
    held_ = {};
  }

  void announce(LineReading reading) const {
    std::vector<std::string> traits;
    if (!text_.form().empty())
      traits.push_back(text_.form() == plain_hex ? "hex text" : text_.form());
    if (reading.bit_per_byte && !text_.is_bits()) traits.emplace_back("one bit in each byte");
    if (reading.is_reversed) {
      traits.emplace_back(bit_order_of(code_) == BitOrder::lsb_first
                              ? "most significant bit first"
                              : "least significant bit first");
    }
    if (reading.is_nrzi) traits.emplace_back("NRZI");
    if (options_.announce && !traits.empty()) options_.announce(join(traits, ", "));
  }

  LineCode code_;
  StreamOptions options_;
  std::unique_ptr<Parser> receiver_;
  StreamText text_;
  std::optional<ReadingProbe> probe_;
  std::vector<uint8_t> held_;
  size_t probed_ = 0;
  bool is_all_bits_ = true;
  std::optional<LineDecoder> decoder_;
};

}  // namespace

std::unique_ptr<Parser> decoding_parser(LineCode code, const StreamOptions& options,
                                        std::unique_ptr<Parser> receiver) {
  return std::make_unique<DecodingParser>(code, options, std::move(receiver));
}

}  // namespace wiresum::capture
