// Recognises frames whose capture calls them something else, or gives them a private link type.
#pragma once

#include "framers/frame.hpp"
#include "framers/unit.hpp"

namespace wiresum {

// A link type, and the bytes to take off first.
struct LinkLabel {
  LinkType link{};
  uint32_t skip = 0;

  bool operator==(const LinkLabel&) const = default;
};

// Only where the label leads to an IP packet, which chance would not.
std::optional<LinkLabel> guess_link(Unit frame) noexcept;
// The same, or Ethernet behind a header of any kind.
std::optional<LinkLabel> guess_private_link(Unit frame) noexcept;

}  // namespace wiresum
