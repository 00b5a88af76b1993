// Reads frames as what the user says they are, where their file does not say or says wrongly.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "framers/frame.hpp"

namespace wiresum::capture {

struct Relabel {
  std::optional<LinkType> link;
  uint64_t skip = 0;  // bytes before each frame

  explicit operator bool() const noexcept { return link || skip != 0; }
  uint32_t skipped(uint32_t size) const noexcept {
    return static_cast<uint32_t>(std::min<uint64_t>(skip, size));
  }
  Frame apply(Frame frame) const noexcept;
};

// One of ours such as "ethernet", libpcap's such as "EN10MB", or a number. Throws
// std::invalid_argument unless it is a link type that is read.
LinkType link_named(const std::string& name);
// The shortest that link_named() takes.
std::string link_name(LinkType link);

}  // namespace wiresum::capture
