// Puts together the frames that express traffic has cut into pieces (IEEE 802.3, 99.4).
#pragma once

#include <map>

#include "inspect/walk/link.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

class PreemptedFrames {
 public:
  static constexpr size_t max_ports = 256;
  static constexpr size_t longest_frame = 16384;

  void begin(Walk& walk, const LinkFrame& link, const Verdict& verdict);
  void go_on(Walk& walk, const LinkFrame& link);
  // Counts each frame that still lacks its end as not checked.
  void abandon_all(WalkMemory& memory);

 private:
  struct Unfinished {
    Origin origin;
    std::vector<uint8_t> bytes;
    // Of the bytes so far. They differ after a piece that failed, and either may be the sender's.
    uint32_t stored_crc = 0;
    uint32_t computed_crc = 0;
    uint8_t next_fragment = 0;
    bool is_damaged = false;

    void take(Unit piece, const Verdict& verdict);
    Verdict verify(Unit piece, bool is_last) const noexcept;
  };
  using Table = std::map<uint64_t, Unfinished>;

  void abandon(WalkMemory& memory, Table::iterator frame);

  Table frames_;  // by port, direction and frame count
};

// Whether what follows a start delimiter is only the first piece of its frame.
bool is_preempted(Unit piece) noexcept;
void walk_mpacket(Walk& walk, const LinkFrame& link);

}  // namespace wiresum
