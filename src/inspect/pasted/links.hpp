// Finds out what a pasted frame is, since no capture's header says.
#pragma once

#include <wiresum/check.hpp>

#include "inspect/walk/link.hpp"

namespace wiresum {

struct PastedFrame {
  PastedLink link = PastedLink::automatic;
  std::vector<uint8_t> bytes;
  std::string removed;   // "a preamble of 8 bytes"; empty if nothing was taken off
  uint32_t size = 0;     // more than `bytes` if only its header was given
  bool has_fcs = false;  // which is a guess if `may_lack_fcs`
  bool may_lack_fcs = false;

  Frame frame() const noexcept;
};

struct PastedOptions {
  PastedLink link = PastedLink::automatic;
  FcsMode fcs = FcsMode::automatic;
  uint8_t hdlc_fcs_size = 0;
};

// Several, if it is a piece of an HDLC line. Throws std::invalid_argument if its link is unclear.
std::vector<PastedFrame> take_pasted(Bytes typed, const PastedOptions& options);

}  // namespace wiresum
