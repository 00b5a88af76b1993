// What the library asks of a Frame, beyond its members.
#pragma once

#include <wiresum/frame.hpp>

#include "base/bytes.hpp"

namespace wiresum {

constexpr bool is_from_raw_stream(const Frame& frame) noexcept {
  return frame.link >= LinkType::atm_cell;
}

// The last four members as one number, which seldom changes from frame to frame.
inline uint64_t circumstances_of(const Frame& frame) noexcept {
  static_assert(offsetof(Frame, interface) + sizeof(uint64_t) == sizeof(Frame));
  return load<uint64_t>(reinterpret_cast<const uint8_t*>(&frame) + offsetof(Frame, interface),
                        std::endian::native);
}

}  // namespace wiresum
