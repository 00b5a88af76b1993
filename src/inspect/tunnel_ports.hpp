// The UDP ports whose payload is another packet.
#pragma once

#include <cstdint>

namespace wiresum {

namespace tunnel_port {
inline constexpr uint16_t gtp_user = 2152;  // either port
inline constexpr uint16_t vxlan = 4789;
inline constexpr uint16_t vxlan_gpe = 4790;
inline constexpr uint16_t geneve = 6081;
inline constexpr uint16_t mpls_in_udp = 6635;
inline constexpr uint16_t linux_vxlan = 8472;
}  // namespace tunnel_port

// Without a branch, so that the fast path can ask it of a vector of datagrams at once.
constexpr bool is_tunnel_port(uint16_t source, uint16_t destination) noexcept {
  using namespace tunnel_port;
  return (source == gtp_user) | (destination == gtp_user) | (destination == vxlan) |
         (destination == vxlan_gpe) | (destination == geneve) | (destination == mpls_in_udp) |
         (destination == linux_vxlan);
}

// RFC 6936 lets a tunnel leave UDP's checksum out over IPv6 too. RoCEv2 has a CRC in its place.
constexpr bool may_omit_udp_checksum(uint16_t source, uint16_t destination) noexcept {
  enum : uint16_t { amt = 2268, lisp = 4341, gre_in_udp = 4754, roce = 4791 };
  return is_tunnel_port(source, destination) || source == amt || destination == amt ||
         destination == lisp || destination == gre_in_udp || destination == roce;
}

}  // namespace wiresum
