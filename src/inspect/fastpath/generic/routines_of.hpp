// Makes the fast path's routines for one instruction set.
#pragma once

#include "inspect/fastpath/generic/headers.hpp"
#include "inspect/fastpath/generic/payloads.hpp"

namespace wiresum::fastpath {
namespace {

// The arguments are those of Payloads.
template <class Lanes, class Isa, class IsaLanes = Lanes>
consteval Routines routines_of() {
  using Reader = Payloads<Lanes, Isa, IsaLanes>;
  Routines routines{.read_common_headers = Headers<Lanes>::read_common_headers,
                    .read_ip_headers = Headers<Lanes>::read_ip_headers,
                    .measure_room = Headers<Lanes>::measure_room,
                    .read_payloads = Reader::read_payloads,
                    .derive_inner_sums = Reader::derive_inner_sums};
  if constexpr (Reader::multiplies)
    routines.derive_crc_change = FrameSums<Isa, IsaLanes, false>::change_under;
  return routines;
}

}  // namespace
}  // namespace wiresum::fastpath
