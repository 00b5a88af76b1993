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

  // One for each interface and basis: directions and ERF ports are added together.
  std::vector<FcsDecision> decisions() const;

 private:
  struct Table {
    std::unordered_map<uint64_t, LinkHistory> histories;
    // The latest to fall into each slot. The map alone would take as long as the rest of a frame.
    std::vector<std::pair<uint64_t, LinkHistory*>> recent;

    template <typename Make>
    LinkHistory& find(uint64_t place, const LinkFrame& link, Make make);
  };

  FcsMode mode_;
  uint8_t hdlc_fcs_size_;
  Table interfaces_;
  Table tunnels_;
};

}  // namespace wiresum
