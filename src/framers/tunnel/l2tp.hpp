// The data messages of L2TP: RFC 2661, 3.1 (version 2) and RFC 3931, 4.1 (version 3).
#pragma once

#include "framers/carried.hpp"

namespace wiresum::l2tp {

// The address and control, and half the protocol, may be left out.
inline Carried ip_in_ppp(Unit frame, uint32_t session) noexcept {
  if (frame.has(2) && frame.u16(0) == 0xff03) frame = frame.from(2);
  if (frame.has(1) && frame[0] == 0) frame = frame.from(1);
  if (!frame.has(1) || (frame[0] != 0x21 && frame[0] != 0x57)) return {};
  return Carried::if_ip(frame.from(1), session);
}

// From the session's number on. Only the control messages say how long the cookie is, whether a
// sublayer follows it, and what kind of frame follows that.
inline Carried carried_by_session(Unit packet) noexcept {
  if (!packet.has(4) || packet.u32(0) == 0) return Carried::unknown();
  const uint32_t session = packet.u32(0);
  for (size_t offset = 4; offset <= 16; offset += 4) {
    const Unit frame = packet.from(offset);
    if (is_plausible_ethernet(frame)) return {frame, ethertype::bridged_ethernet, {}, session};
    // Bare, or after the four bytes of Cisco HDLC or PPP.
    for (const size_t header_size : {0U, 4U}) {
      if (const Carried ip = Carried::if_ip(frame.from(header_size), session); ip.type != 0)
        return ip;
    }
  }
  return Carried::unknown();
}

inline Carried carried(Unit packet) noexcept {
  enum : uint16_t {
    has_length = 0x4000,
    has_sequence = 0x0800,
    has_offset = 0x0200,
    priority = 0x0100
  };
  const uint16_t flags = packet.u16(0);
  if (flags == 3) return carried_by_session(packet.from(4));
  if ((flags & ~(has_length | has_sequence | has_offset | priority)) != 2) return {};
  Unit rest = packet.from((flags & has_length) != 0 ? 4 : 2);
  const uint32_t session = rest.u32(0);
  rest = rest.from((flags & has_sequence) != 0 ? 8 : 4);
  if ((flags & has_offset) != 0 && rest.has(2)) rest = rest.from(2U + rest.u16(0));
  return ip_in_ppp(rest, session);
}

}  // namespace wiresum::l2tp
