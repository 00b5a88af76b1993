// A generated packet from its network header on.
#pragma once

#include "traffic/payloads.hpp"

namespace wiresum::traffic {

// Its outer header is of the same IP version as the packet inside.
enum class Tunnel : uint8_t { none, gre, vxlan, gtp };

struct PacketKind {
  const Payload* payload = nullptr;
  Tunnel tunnel = Tunnel::none;

  size_t min_size() const noexcept;
  // Writes and seals the largest packet that fits in `room`, and returns its size.
  size_t write(MutableBytes room, Draft& draft) const noexcept;
};

uint16_t ethertype_of(Network network) noexcept;

}  // namespace wiresum::traffic
