// The Locator/ID Separation Protocol: RFC 9300, 5, and RFC 9301, 5.8.
#pragma once

#include "framers/carried.hpp"

namespace wiresum::lisp {

inline Carried carried(Unit packet) noexcept {
  constexpr uint8_t has_instance = 0x08;
  return Carried::if_ip(packet.from(8), (packet[0] & has_instance) != 0 ? packet.u32(4) >> 8 : 0);
}

inline Carried carried_by_control(Unit message) noexcept {
  constexpr uint8_t encapsulated = 8;
  return message[0] >> 4 == encapsulated ? Carried::if_ip(message.from(4)) : Carried{};
}

}  // namespace wiresum::lisp
