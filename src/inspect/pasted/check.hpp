// Inspects pasted frames, for the public check_frames() and the command alike.
#pragma once

#include "inspect/inspector.hpp"
#include "inspect/pasted/links.hpp"

namespace wiresum {

struct PastedResults {
  struct Entry {
    PastedFrame pasted;
    std::vector<WalkFinding> findings;
  };

  std::vector<Entry> frames;
  Tally tally;
  Health health;
  std::vector<FcsDecision> decisions;
};

// `observer` may be null, and sees every frame. Throws std::invalid_argument.
PastedResults inspect_pasted(const std::vector<std::vector<uint8_t>>& typed,
                             const PastedOptions& options, Observer* observer);

// The padding and the FCS that a transmitter would put after all of the frame's bytes.
std::vector<uint8_t> ending_for(const PastedFrame& pasted, uint8_t hdlc_fcs_size);

// The finding's field with the value that it should have; empty if none was computed.
std::vector<uint8_t> right_bytes(const WalkFinding& finding, Bytes frame);

}  // namespace wiresum
