// The UDP ports whose payload is another packet.
#pragma once

#include "framers/transport/udp.hpp"
#include "framers/tunnel/geneve.hpp"
#include "framers/tunnel/gtp.hpp"
#include "framers/tunnel/vxlan.hpp"

namespace wiresum {

namespace tunnel_port {
inline constexpr uint16_t gtp_user = 2152;  // either port
inline constexpr uint16_t vxlan = 4789;
inline constexpr uint16_t vxlan_gpe = 4790;
inline constexpr uint16_t geneve = 6081;
inline constexpr uint16_t mpls_in_udp = 6635;
inline constexpr uint16_t linux_vxlan = 8472;
}  // namespace tunnel_port

// Without a branch, so that it can be asked of a vector of datagrams at once.
constexpr bool is_tunnel_port(uint16_t source, uint16_t destination) noexcept {
  namespace port = tunnel_port;
  return (source == port::gtp_user) | (destination == port::gtp_user) |
         (destination == port::vxlan) | (destination == port::vxlan_gpe) |
         (destination == port::geneve) | (destination == port::mpls_in_udp) |
         (destination == port::linux_vxlan);
}

inline Carried carried_by_udp(Unit datagram) noexcept {
  constexpr size_t shortest_header = 8;
  if (!datagram.has(udp::header_size + shortest_header)) return {};
  const size_t length = datagram.u16(udp::length_offset);
  const Unit payload = datagram.first(length == 0 ? datagram.size : length).from(udp::header_size);
  if (!payload.has(shortest_header)) return {};
  switch (datagram.u16(udp::destination_port_offset)) {
    case tunnel_port::vxlan:
    case tunnel_port::linux_vxlan: return vxlan::carried(payload, false);
    case tunnel_port::vxlan_gpe: return vxlan::carried(payload, true);
    case tunnel_port::geneve: return geneve::carried(payload);
    case tunnel_port::mpls_in_udp: return {.unit = payload, .type = ethertype::mpls};
    case tunnel_port::gtp_user: return gtp::carried(payload);
    default: break;
  }
  const bool is_from_gtp = datagram.u16(udp::source_port_offset) == tunnel_port::gtp_user;
  return is_from_gtp ? gtp::carried(payload) : Carried{};
}

// RFC 6936 lets a tunnel leave UDP's checksum out over IPv6 too. RoCEv2 has a CRC in its place.
constexpr bool may_omit_udp_checksum(uint16_t source, uint16_t destination) noexcept {
  enum : uint16_t { amt = 2268, lisp = 4341, gre_in_udp = 4754, roce = 4791 };
  return is_tunnel_port(source, destination) || source == amt || destination == amt ||
         destination == lisp || destination == gre_in_udp || destination == roce;
}

}  // namespace wiresum
