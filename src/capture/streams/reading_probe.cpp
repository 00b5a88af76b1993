#include "capture/streams/reading_probe.hpp"

#include <algorithm>
#include <cmath>

namespace wiresum::capture {
namespace {

// In bits of evidence. One right FCS among a few frames is enough for the plainest reading, or when
// the stream ends. Any other reading needs a second.
constexpr double plausible = 11;
constexpr double certain = 24;

bool allows(std::optional<bool> option, bool value) noexcept {
  return option.value_or(value) == value;
}

}  // namespace

ReadingProbe::ReadingProbe(LineCode code, const StreamOptions& options) {
  const auto is_reversed =
      options.bit_order ? std::optional(options.bit_order != bit_order_of(code)) : std::nullopt;
  const auto is_nrzi = code == LineCode::hdlc_bits ? options.nrzi : false;
  std::optional<bool> bit_per_byte;
  if (options.form != StreamForm::automatic) {
    bit_per_byte = options.form == StreamForm::bit_per_byte || options.form == StreamForm::bit_text;
  }
  for (unsigned choices = 0; choices < 8; ++choices) {
    const LineReading reading{(choices & 4) != 0, (choices & 1) != 0, (choices & 2) != 0};
    if (!allows(bit_per_byte, reading.bit_per_byte) || !allows(is_reversed, reading.is_reversed) ||
        !allows(is_nrzi, reading.is_nrzi))
      continue;
    Trial& trial = trials_.emplace_back(Trial{reading, {code, reading}});
    if (code == LineCode::atm_cells) {
      trial.delineator.emplace();
    } else {
      trial.deframer.emplace(stuffing_of(code), hdlc::DeframerOptions{.accm = options.accm});
    }
  }
}

void ReadingProbe::add(Bytes piece, bool is_last) {
  for (Trial& trial : trials_) {
    const Bytes line = trial.decoder.decode(piece, is_last);
    if (trial.deframer) {
      trial.add_frames(line);
    } else {
      trial.add_cells(line, is_last);
    }
  }
}

// A right FCS is worth its bits, less those of the number of frames that it took to find one.
void ReadingProbe::Trial::add_frames(Bytes line) {
  while (const auto received = deframer->next(line)) {
    if (received->outcome != hdlc::Outcome::complete) continue;
    ++frames;
    const Bytes frame = received->bytes;
    const double bits = hdlc::verify(frame, hdlc::Fcs::bits32)   ? 32
                        : hdlc::verify(frame, hdlc::Fcs::bits16) ? 16
                                                                 : 0;
    if (bits == 0 || std::ranges::equal(frame, last_good)) continue;
    last_good.assign(frame.begin(), frame.end());
    ++good;
    evidence +=
        std::max(0.0, bits - std::log2(static_cast<double>(frames) / static_cast<double>(good)));
  }
}

// A boundary that is found is ample evidence in random data, but cells that repeat can mimic one.
// So each further cell adds only a little, which gives the plainest reading time to find its own.
void ReadingProbe::Trial::add_cells(Bytes line, bool is_last) {
  for (atm::Cell cell; delineator->next(line, cell) || (is_last && delineator->finish(cell));) {
    evidence = std::max(evidence + 1, plausible);
  }
}

bool ReadingProbe::is_sure() const noexcept {
  return trials_.size() == 1 || trials_[0].evidence >= plausible ||
         std::ranges::max_element(trials_, {}, &Trial::evidence)->evidence >= certain;
}

std::optional<LineReading> ReadingProbe::best() const noexcept {
  if (trials_[0].evidence >= plausible) return trials_[0].reading;
  const auto best = std::ranges::max_element(trials_, {}, &Trial::evidence);
  return best->evidence >= plausible ? std::optional(best->reading) : std::nullopt;
}

LineReading ReadingProbe::fallback(bool bit_per_byte) const noexcept {
  const auto like = std::ranges::find_if(
      trials_, [=](const Trial& trial) { return trial.reading.bit_per_byte == bit_per_byte; });
  return (like == trials_.end() ? trials_[0] : *like).reading;
}

}  // namespace wiresum::capture
