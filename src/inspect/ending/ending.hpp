// How a frame ends: with no FCS, with one, or with one before a tap's trailer.
#pragma once

#include <optional>

#include "inspect/ending/mistakes.hpp"

namespace wiresum {

// What the checks under an FCS say.
enum class PacketState : uint8_t {
  unverified,  // none covers more than a header
  intact,
  damaged,
};

struct Ending {
  // Which frame's: the captured one or one that a tunnel carries. Counted like WalkFinding::field.
  uint32_t offset = 0;
  bool reassembled = false;

  uint8_t fcs_size = 0;  // of an FCS in its last bytes
  uint16_t trailer = 0;  // if not 0, the wire's FCS lies before so many bytes, `fcs_size` included
  bool fcs_is_missing = false;      // it should have one, and its packet leaves no room
  bool is_sliced = false;           // a mirror kept only its start
  bool has_unread_trailer = false;  // long enough to be a tap's, so its FCS may be the tap's too
  Mistakes mistakes;                // by which its FCS was made
  std::optional<Warning> warning;

  // Whether a wrong FCS may be overwritten or removed: those bytes can be nothing else.
  bool is_sure = true;
  PacketState packet = PacketState::unverified;
  // Whether any right FCS has been seen.
  bool link_has_right_fcs = false;
  bool sender_has_right_fcs = false;

  // The bytes after the packet and its padding.
  size_t size() const noexcept { return trailer != 0 ? trailer + 4U : fcs_size; }
  // Whether it is no more than an FCS of that size, or none.
  bool is_just(uint8_t size) const noexcept {
    return fcs_size == size && trailer == 0 && !fcs_is_missing && !is_sliced && !mistakes;
  }
};

}  // namespace wiresum
