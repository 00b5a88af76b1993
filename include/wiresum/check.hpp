// Checks frames that are written as text: a hex dump, source code, a simulator's log.
#pragma once

#include <wiresum/finding.hpp>
#include <wiresum/frame.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace wiresum {

enum class PastedLink : uint8_t { automatic, ethernet, hdlc, atm, ip };

// Offsets count from the first of CheckedFrame::bytes.
struct CheckedLayer {
  Finding finding{};
  size_t covered_begin = 0;  // the bytes that the check covers, apart from any pseudo-header
  size_t covered_end = 0;
  std::vector<uint8_t> right_bytes;  // the field as it should be sent; empty if none was computed
};

struct CheckedFrame {
  PastedLink link = PastedLink::automatic;
  std::vector<uint8_t> bytes;        // without a preamble, flags or stuffing
  std::vector<CheckedLayer> layers;  // outermost first
  // If it has no FCS: what a transmitter would append, padding included.
  std::vector<uint8_t> to_append;
  bool failed = false;
};

// One result for each frame in the text. With FcsMode::automatic, a frame that has room for an FCS
// has one. It is thread-safe. Throws std::invalid_argument, which names the cause, if the text or a
// frame's link cannot be told.
WIRESUM_API std::vector<CheckedFrame> check_frames(std::string_view text,
                                                   PastedLink link = PastedLink::automatic,
                                                   FcsMode fcs = FcsMode::automatic);

}  // namespace wiresum
