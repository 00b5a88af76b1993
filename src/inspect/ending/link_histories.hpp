// The history of each interface, direction and tunnel of one input.
#pragma once

#include <unordered_map>

#include "inspect/ending/link_history.hpp"

namespace wiresum {

// The references that it gives stay valid.
class LinkHistories {
 public:
  // Past this, further interfaces pool their evidence, and so do further tunnels.
  static constexpr size_t max_links = 4096;

  LinkHistories(FcsMode mode, uint8_t hdlc_fcs_size) noexcept
      : mode_(mode), hdlc_fcs_size_(hdlc_fcs_size) {}

  LinkHistory& of_interface(const Frame& frame, const LinkFrame& link);
  // `path` is the walk's.
  LinkHistory& of_tunnel(uint64_t path, const LinkFrame& link);
  // The same for Ethernet frames of which nothing is claimed, if that history was used lately.
  LinkHistory* of_recent_tunnel(uint64_t path) const noexcept {
    return tunnels_.find_recent(key_of(path >> 16, tunnelled_ethernet({})));
  }

  // One for each interface and basis: directions and ERF ports are added together.
  std::vector<FcsDecision> decisions() const;

 private:
  // `place` has 48 bits.
  static uint64_t key_of(uint64_t place, const LinkFrame& link) noexcept {
    return place << 16 | uint64_t{static_cast<uint8_t>(link.medium)} << 8 |
           uint64_t{static_cast<uint8_t>(link.claim)} << 4 | uint64_t{link.claimed_size} << 1 |
           link.outbound;
  }

  struct Table {
    using Recent = std::pair<uint64_t, LinkHistory*>;
    static constexpr unsigned slot_bits = 10;

    std::unordered_map<uint64_t, LinkHistory> histories;
    // The latest two to fall into each slot. The map alone would take as long as the rest of a
    // frame.
    std::vector<std::array<Recent, 2>> recent;

    static size_t slot_of(uint64_t key) noexcept {
      return key * 0x9e3779b97f4a7c15 >> (64 - slot_bits);
    }
    LinkHistory* find_recent(uint64_t key) const noexcept {
      if (recent.empty()) return nullptr;
      const std::array<Recent, 2>& slot = recent[slot_of(key)];
      const Recent& likelier = slot[slot[1].first == key];
      return likelier.first == key ? likelier.second : nullptr;
    }
    template <typename Make>
    LinkHistory& find(uint64_t key, Make make);
  };

  FcsMode mode_;
  uint8_t hdlc_fcs_size_;
  Table interfaces_;
  Table tunnels_;
};

}  // namespace wiresum
