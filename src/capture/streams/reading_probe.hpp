// Finds out how a line's bits lie in a file, by reading it in every way and seeing whose check
// fields are right.
#pragma once

#include <wiresum/atm.hpp>

#include "capture/streams/line_reading.hpp"
#include "capture/streams/streams.hpp"

namespace wiresum::capture {

class ReadingProbe {
 public:
  // Tries the readings that the options allow.
  ReadingProbe(LineCode code, const StreamOptions& options);

  void add(Bytes piece, bool is_last);

  // Whether no more of the stream need be seen.
  bool is_sure() const noexcept;
  // Nothing if no reading is better than chance allows.
  std::optional<LineReading> best() const noexcept;
  // The plainest that is allowed, for when the check fields do not tell.
  LineReading fallback(bool bit_per_byte) const noexcept;

 private:
  struct Trial {
    LineReading reading;
    LineDecoder decoder;
    std::optional<hdlc::Deframer> deframer;
    std::optional<atm::Delineator> delineator;
    uint64_t frames = 0;
    uint64_t good = 0;
    double evidence = 0;  // in bits
    std::vector<uint8_t> last_good;

    void add_frames(Bytes line);
    void add_cells(Bytes line, bool is_last);
  };

  std::vector<Trial> trials_;  // plainest first
};

}  // namespace wiresum::capture
