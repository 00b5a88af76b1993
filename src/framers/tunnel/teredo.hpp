// IPv6 through NATs: RFC 4380, 5.1.1.
#pragma once

#include "framers/carried.hpp"

namespace wiresum::teredo {

inline Carried carried(Unit packet) noexcept {
  enum : uint16_t { origin_indication = 0, authentication = 1 };
  if (packet.u16(0) == authentication) packet = packet.from(13U + packet[2] + packet[3]);
  if (packet.has(2) && packet.u16(0) == origin_indication) packet = packet.from(8);
  return ipv6::is_plausible(packet) ? Carried{packet, ethertype::ipv6} : Carried{};
}

}  // namespace wiresum::teredo
