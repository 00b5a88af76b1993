// RoCEv2's invariant CRC, derived from the FCS of its frame.
#pragma once

#include "framers/transport/roce.hpp"
#include "inspect/fastpath/routines.hpp"

namespace wiresum::fastpath {

inline constexpr size_t shortest_roce_datagram =
    udp::header_size + roce::transport_header_size + roce::icrc_size;

// The packet lies from `network` to `end` in a whole frame. Its IP header has no options, and its
// datagram is no shorter than the shortest.
bool has_right_icrc(const Routines& routines, Unit frame, size_t network, size_t end,
                    bool has_right_fcs) noexcept;

}  // namespace wiresum::fastpath
