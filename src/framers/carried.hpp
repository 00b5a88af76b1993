// What a header that has no check of its own says of the bytes after it.
#pragma once

#include "framers/link/ethernet.hpp"
#include "framers/network/ipv4.hpp"
#include "framers/network/ipv6.hpp"
#include "framers/protocol_number.hpp"

namespace wiresum {

// The EtherType of bytes that nothing labels, if they are an IP packet; else 0.
inline uint16_t ip_type_of(Unit data) noexcept {
  if (ipv4::is_plausible(data)) return ethertype::ipv4;
  return ipv6::is_plausible(data) ? ethertype::ipv6 : 0;
}

inline bool is_snap(Unit pdu) noexcept {
  return pdu.has(3) && pdu.u16(0) == 0xaaaa && pdu[2] == 0x03;
}

// Bytes that nothing labels are taken for Ethernet only if something to check follows.
inline bool is_plausible_ethernet(Unit frame) noexcept {
  if (!frame.has(ethernet::header_size)) return false;
  const auto [type, payload, vlan] = ethernet::payload(frame);
  if (!payload.has(8)) return false;
  if (type <= ethertype::longest_length)
    return is_snap(payload) || (payload.u16(0) == 0xfefe && payload[2] == 0x03);
  return (type == ethertype::ipv4 && payload[0] >> 4 == 4) ||
         (type == ethertype::ipv6 && payload[0] >> 4 == 6) ||
         (type == ethertype::pppoe_session && payload.u16(0) == 0x1100);
}

struct Carried {
  Unit unit;
  uint16_t type = 0;           // 0 if there is nothing to follow
  Reason stop = Reason::none;  // why not, unless the header was none of that kind
  uint32_t label = 0;          // tells this tunnel from others between the same ends
  Numbering numbering = Numbering::ethertype;  // of `type`

  static Carried unknown() noexcept { return {.stop = Reason::unknown_protocol}; }
  static Carried cut_short(Unit header) noexcept { return {.stop = header.why_short()}; }
  static Carried if_ip(Unit data, uint32_t label = 0) noexcept {
    return {.unit = data, .type = ip_type_of(data), .label = label};
  }
};

// Stands for the VLANs and tunnels around a packet. The same addresses may be in use on each path.
constexpr uint64_t longer_path(uint64_t path, uint64_t label) noexcept {
  return std::rotl((path ^ label) * 0x9e3779b97f4a7c15, 29);
}

}  // namespace wiresum
