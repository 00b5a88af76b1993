// The ways in which a line's bits may lie in a file.
#pragma once

#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "codes/bits.hpp"
#include "framers/serial/line_code.hpp"

namespace wiresum::capture {

// The default is what the receivers take.
struct LineReading {
  bool bit_per_byte = false;  // in its lowest bit
  bool is_reversed = false;   // each 8 bits, against the order in which the line sends a byte
  bool is_nrzi = false;       // a 0 is a change of level, and a 1 is none

  bool operator==(const LineReading&) const = default;
};

constexpr BitOrder bit_order_of(LineCode code) noexcept {
  return code == LineCode::atm_cells ? BitOrder::msb_first : BitOrder::lsb_first;
}

// Turns a file's bytes into the default reading, piece by piece.
class LineDecoder {
 public:
  LineDecoder(LineCode code, LineReading reading) noexcept
      : order_(bit_order_of(code)), reading_(reading) {}

  // The result is valid until the next call. The last piece is filled up with an idle line's 1s.
  Bytes decode(Bytes piece, bool is_last);

 private:
  void put(uint8_t byte);

  BitOrder order_;
  LineReading reading_;
  uint8_t gathered_ = 0;
  unsigned gathered_bits_ = 0;
  std::optional<bool> level_;
  std::vector<uint8_t> line_;
};

}  // namespace wiresum::capture
