// Makes the fast path's routines for one instruction set.
#pragma once

#include "inspect/fastpath/generic/common_frames.hpp"
#include "inspect/fastpath/generic/common_tunnels.hpp"
#include "inspect/fastpath/generic/other_frames.hpp"

namespace wiresum::fastpath {
namespace {

// The arguments are those of BurstSums.
template <class Lanes, class Isa, class IsaLanes = Lanes>
consteval Routines routines_of() {
  using Reader = BurstSums<Lanes, Isa, IsaLanes>;
  Routines routines{.read_and_check = CommonFrames<Lanes, Reader>::read_and_check,
                    .read_common_headers = CommonFrames<Lanes, Reader>::read_headers,
                    .read_ip_headers = OtherFrames<Lanes>::read_ip_headers,
                    .measure_room = OtherFrames<Lanes>::measure_room,
                    .find_common_tunnels = CommonTunnelReader<Lanes>::find,
                    .check_common_tunnels = CommonTunnelReader<Lanes>::with_right_sum,
                    .check_fcs = Reader::check_fcs,
                    .check_segments = check_segments<Lanes>};
  if constexpr (Reader::multiplies)
    routines.derive_crc_change = FrameSums<Isa, IsaLanes>::change_under;
  return routines;
}

}  // namespace
}  // namespace wiresum::fastpath
