// Anything In Anything: draft-massar-v6ops-ayiya-02, 3.
#pragma once

#include "framers/carried.hpp"

namespace wiresum::ayiya {

inline Carried carried(Unit packet) noexcept {
  if (packet[3] != ip_protocol::ipv4 && packet[3] != ip_protocol::ipv6) return {};
  const size_t identity_size = size_t{1} << (packet[0] >> 4);
  const size_t signature_size = size_t{4} * (packet[1] >> 4);
  return Carried::if_ip(packet.from(8 + identity_size + signature_size));
}

}  // namespace wiresum::ayiya
