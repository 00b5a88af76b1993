// The two tunnels that carry most traffic, in their simplest forms and over IPv4: VXLAN (RFC 7348,
// 5), and GTP-U with no optional field and IPv4 inside (3GPP TS 29.281, 5). Any other form is left
// to the tunnel's framer, which would find these too.
#pragma once

#include "framers/tunnel/udp_ports.hpp"
#include "inspect/fastpath/generic/lanes.hpp"

namespace wiresum::fastpath {
namespace {

template <class Lanes>
[[gnu::flatten]] void find_common_tunnels(const Frames& frames, FrameSet set,
                                          const Packets& packets, CommonTunnels& found) noexcept {
  using Words = typename Lanes::Words;
  constexpr uint32_t payload_offset = ipv4::base_header_size + udp::header_size;
  constexpr uint32_t plain_gtp = 0x30 | gtp::user_packet << 8;
  FrameSet vxlan = 0, gtp = 0;
  Group<Lanes>::for_each(frames, [&](Group<Lanes> group) {
    // The addresses and the UDP header; then the tunnel's eight bytes, and the next eight.
    const auto [outer, tunnel] =
        group.in_packets(frames, group.members(set), packets, ipv4::source_offset, payload_offset);
    const auto has_room =
        is_over(group.load(packets.end), group.load(packets.network) + (payload_offset + 15));
    const Words port = Lanes::swap_halves(outer.third) >> 16;
    group.gather(vxlan, has_room & (port == tunnel_port::vxlan) &
                            ((tunnel.first & vxlan::has_identifier) != 0));
    group.gather(gtp, has_room & (port == tunnel_port::gtp_user) &
                          ((tunnel.first & 0xffff) == plain_gtp) & ((tunnel.third & 0xf0) == 0x40));
    const Words address_sum = add_halves(outer.first) + add_halves(outer.second);
    group.store(found.address_sum, Lanes::swap_halves(add_halves(add_halves(address_sum))));
    group.store(found.identifier, tunnel.second);
  });
  found.vxlan = vxlan;
  found.gtp = gtp;
}

}  // namespace
}  // namespace wiresum::fastpath
