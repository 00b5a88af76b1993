// The C API's wiresum_packet, which is a Frame byte for byte.
#pragma once

#include <wiresum/common.h>
#include <wiresum/frame.hpp>

#include <bit>

namespace wiresum {

static_assert(offsetof(Frame, link) == offsetof(wiresum_packet, link_type) &&
              offsetof(Frame, flags) == offsetof(wiresum_packet, flags) &&
              Frame::fcs_unknown == WIRESUM_FCS_UNDECLARED);

inline Frame to_frame(const wiresum_packet& packet) noexcept {
  return std::bit_cast<Frame>(packet);
}
inline wiresum_packet to_packet(const Frame& frame) noexcept {
  return std::bit_cast<wiresum_packet>(frame);
}

}  // namespace wiresum
