#include "capture/streams/line_reading.hpp"

#include <utility>

namespace wiresum::capture {

Bytes LineDecoder::decode(Bytes piece, bool is_last) {
  if (reading_ == LineReading{}) return piece;
  line_.clear();
  for (const uint8_t byte : piece) {
    if (!reading_.bit_per_byte) {
      put(byte);
      continue;
    }
    gathered_ |= static_cast<uint8_t>((byte & 1) << bit_in_byte(gathered_bits_, order_));
    if (++gathered_bits_ < 8) continue;
    put(std::exchange(gathered_, 0));
    gathered_bits_ = 0;
  }
  if (is_last && gathered_bits_ != 0 && !reading_.is_reversed && order_ == BitOrder::lsb_first) {
    put(gathered_);
    line_.back() |= static_cast<uint8_t>(0xff << std::exchange(gathered_bits_, 0));
  }
  return line_;
}

void LineDecoder::put(uint8_t byte) {
  if (reading_.is_reversed) byte = static_cast<uint8_t>(reflect(byte, 8));
  if (reading_.is_nrzi) {
    // The level before the first bit is unknown. A flag begins with a change.
    const bool before = level_.value_or((byte & 1) == 0);
    level_ = byte >> 7 != 0;
    byte = static_cast<uint8_t>(~(byte ^ (byte << 1 | (before ? 1 : 0))));
  }
  line_.push_back(byte);
}

}  // namespace wiresum::capture
