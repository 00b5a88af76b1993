// RFC 3032, and the Ethernet pseudowires of RFC 4448.
#pragma once

#include "framers/carried.hpp"

namespace wiresum::mpls {

inline constexpr size_t entry_size = 4;

inline Carried carried(Unit stack) noexcept {
  uint32_t label = 0;
  for (bool bottom = false; !bottom; stack = stack.from(entry_size)) {
    if (!stack.has(entry_size)) return Carried::cut_short(stack);
    bottom = (stack[2] & 1) != 0;
    label = stack.u32(0) >> 12;
  }
  if (const uint16_t type = ip_type_of(stack)) return {.unit = stack, .type = type, .label = label};
  // A control word starts with 0.
  const bool has_control_word =
      stack.has(4) && stack[0] >> 4 == 0 && is_plausible_ethernet(stack.from(4));
  if (!has_control_word && !is_plausible_ethernet(stack)) return Carried::unknown();
  return {.unit = stack.from(has_control_word ? 4 : 0),
          .type = ethertype::bridged_ethernet,
          .label = label};
}

// RFC 7510.
inline Carried in_udp(Unit stack) noexcept { return {stack, ethertype::mpls}; }

}  // namespace wiresum::mpls
