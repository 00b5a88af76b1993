// What a header that has no check of its own says of the bytes after it.
#pragma once

#include "framers/link/ethernet.hpp"
#include "framers/network/ipv4.hpp"
#include "framers/network/ipv6.hpp"

namespace wiresum {

struct Carried {
  Unit unit;
  uint16_t type = 0;           // an EtherType; 0 if there is nothing to follow
  Reason stop = Reason::none;  // why not, unless the header was none of that kind
  uint32_t label = 0;          // tells this tunnel from others between the same ends

  static Carried unknown() noexcept { return {.stop = Reason::unknown_protocol}; }
  static Carried cut_short(Unit header) noexcept { return {.stop = header.why_short()}; }
};

// The EtherType of bytes that nothing labels, if they are an IP packet; else 0.
inline uint16_t ip_type_of(Unit data) noexcept {
  if (ipv4::is_plausible(data)) return ethertype::ipv4;
  return ipv6::is_plausible(data) ? ethertype::ipv6 : 0;
}

// Stands for the VLANs and tunnels around a packet. The same addresses may be in use on each path.
constexpr uint64_t longer_path(uint64_t path, uint64_t label) noexcept {
  return std::rotl((path ^ label) * 0x9e3779b97f4a7c15, 29);
}

}  // namespace wiresum
