// RFC 3032, and the Ethernet pseudowires of RFC 4448.
#pragma once

#include "framers/carried.hpp"

namespace wiresum::mpls {

inline constexpr size_t entry_size = 4;

// Nothing labels a pseudowire, so it is taken for Ethernet only if something to check follows.
inline bool is_plausible_ethernet(Unit frame) noexcept {
  if (!frame.has(ethernet::header_size)) return false;
  const auto [type, payload, vlan] = ethernet::payload(frame);
  if (!payload.has(8)) return false;
  if (type <= ethertype::longest_length) return payload.u16(0) == 0xfefe && payload[2] == 0x03;
  return (type == ethertype::ipv4 && payload[0] >> 4 == 4) ||
         (type == ethertype::ipv6 && payload[0] >> 4 == 6) ||
         (type == ethertype::pppoe_session && payload.u16(0) == 0x1100);
}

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

}  // namespace wiresum::mpls
