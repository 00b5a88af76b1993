// The UDP ports whose payload is another packet. Any program may be given one of them, so each
// tunnel's framer makes sure that the bytes bear it out.
#pragma once

#include <array>

#include "framers/transport/roce.hpp"
#include "framers/tunnel/ayiya.hpp"
#include "framers/tunnel/capwap.hpp"
#include "framers/tunnel/geneve.hpp"
#include "framers/tunnel/gre.hpp"
#include "framers/tunnel/gtp.hpp"
#include "framers/tunnel/l2tp.hpp"
#include "framers/tunnel/lisp.hpp"
#include "framers/tunnel/mpls.hpp"
#include "framers/tunnel/teredo.hpp"
#include "framers/tunnel/tzsp.hpp"
#include "framers/tunnel/vxlan.hpp"

namespace wiresum {

namespace tunnel_port {
inline constexpr uint16_t gtp_user = 2152;
inline constexpr uint16_t vxlan = 4789;
inline constexpr uint16_t tzsp = 37008;
// Those that lead further lie in this range, or are TZSP's. The ports of most traffic do not.
inline constexpr uint16_t lowest = 1701;
inline constexpr uint16_t highest_but_tzsp = 8472;
}  // namespace tunnel_port

struct UdpTunnel {
  enum Trait : uint8_t {
    either_port = 1,   // replies come from it
    may_omit_sum = 2,  // over IPv6 too (RFC 6936)
  };

  uint16_t port;
  Carried (*carried)(Unit payload) noexcept;  // which has at least 8 bytes
  unsigned traits = 0;

  // Without a branch, so that it can be asked of a vector of datagrams at once.
  constexpr bool has_ports(uint16_t source, uint16_t destination) const noexcept {
    return (destination == port) | (((traits & either_port) != 0) & (source == port));
  }
};

// The commonest first.
inline constexpr auto udp_tunnels = [] {
  using enum UdpTunnel::Trait;
  return std::to_array<UdpTunnel>({
      {tunnel_port::vxlan, vxlan::carried, may_omit_sum},
      {tunnel_port::gtp_user, gtp::carried, either_port | may_omit_sum},
      {6081, geneve::carried, may_omit_sum},
      {8472, vxlan::carried, may_omit_sum},  // Linux's old default
      {4790, vxlan::carried_by_gpe, may_omit_sum},
      {6635, mpls::in_udp, may_omit_sum},
      {4754, gre::in_udp, may_omit_sum},
      {4341, lisp::carried, may_omit_sum},
      {4342, lisp::carried_by_control},
      {1701, l2tp::carried, either_port},
      {3544, teredo::carried, either_port},
      {5072, ayiya::carried, either_port},
      {5247, capwap::carried, either_port},
      {tunnel_port::tzsp, tzsp::carried},
  });
}();

// Whether there may be more to check in such a datagram: another packet, or RoCE's CRC.
constexpr bool leads_further(uint16_t source, uint16_t destination) noexcept {
  bool any = destination == roce::udp_port;
#pragma GCC unroll 32
  for (const UdpTunnel& tunnel : udp_tunnels) any |= tunnel.has_ports(source, destination);
  return any;
}

static_assert(std::ranges::all_of(udp_tunnels, [](const UdpTunnel& tunnel) {
  return tunnel.port == tunnel_port::tzsp ||
         (tunnel.port >= tunnel_port::lowest && tunnel.port <= tunnel_port::highest_but_tzsp);
}));

// Those that run at line rate. Trying the others too would slow the code for these.
inline constexpr size_t common_tunnel_count = 6;

// Unrolled, so that each framer can be inlined.
template <size_t count, size_t row = 0>
Carried carried_by_first(Unit payload, const auto& matches, const auto& otherwise) noexcept {
  if constexpr (row == count) {
    return otherwise();
  } else {
    constexpr UdpTunnel tunnel = udp_tunnels[row];
    constexpr auto carried = tunnel.carried;
    return matches(tunnel) ? carried(payload)
                           : carried_by_first<count, row + 1>(payload, matches, otherwise);
  }
}

// Tries the first `count` tunnels.
template <size_t count = udp_tunnels.size()>
Carried carried_by_udp(Unit datagram) noexcept {
  constexpr size_t shortest_header = 8;
  if (!datagram.has(udp::header_size + shortest_header)) return {};
  const size_t length = datagram.u16(udp::length_offset);
  const Unit payload = datagram.first(length == 0 ? datagram.size : length).from(udp::header_size);
  if (!payload.has(shortest_header)) return {};
  const uint16_t source = datagram.u16(udp::source_port_offset);
  const uint16_t destination = datagram.u16(udp::destination_port_offset);
  const auto as_destination = [&](const UdpTunnel& tunnel) { return tunnel.port == destination; };
  const auto as_source = [&](const UdpTunnel& tunnel) {
    return tunnel.has_ports(source, destination);
  };
  return carried_by_first<count>(payload, as_destination, [&] {
    // The destination port comes first, even if its tunnel is not among those tried.
    if (std::any_of(udp_tunnels.begin() + count, udp_tunnels.end(), as_destination))
      return Carried{};
    return carried_by_first<count>(payload, as_source, [] { return Carried{}; });
  });
}

// RoCEv2 has a CRC in its place. AMT is a tunnel that is not entered.
constexpr bool may_omit_udp_checksum(uint16_t source, uint16_t destination) noexcept {
  constexpr uint16_t amt = 2268;
  return destination == roce::udp_port || source == amt || destination == amt ||
         std::ranges::any_of(udp_tunnels, [&](const UdpTunnel& tunnel) {
           return (tunnel.traits & UdpTunnel::may_omit_sum) != 0 &&
                  tunnel.has_ports(source, destination);
         });
}

}  // namespace wiresum
