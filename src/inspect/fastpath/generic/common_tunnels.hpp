// The two tunnels that carry most traffic, in their simplest forms and over IPv4: VXLAN (RFC 7348,
// 5), and GTP-U with no optional field and IPv4 inside (3GPP TS 29.281, 5). Any other form is left
// to the tunnel's framer, which would find these too.
#pragma once

#include "framers/tunnel/udp_ports.hpp"
#include "inspect/fastpath/generic/lanes.hpp"

namespace wiresum::fastpath {
namespace {

template <class Lanes>
class CommonTunnelReader {
 public:
  [[gnu::flatten]] static void find(const Frames& frames, FrameSet set, const Packets& packets,
                                    const Sums& sums, CommonTunnels& found,
                                    Frames& inner) noexcept {
    constexpr uint32_t payload_offset = ipv4::base_header_size + udp::header_size;
    constexpr uint32_t plain_gtp = 0x30 | gtp::user_packet << 8;
    static_assert(vxlan::header_size == gtp::header_size);
    FrameSet vxlan = 0, gtp = 0;
    Group::for_each(frames, [&](Group group) {
      // Bytes 12 to 27 of the packet are the addresses and UDP's header. Then come the tunnel's
      // header and what it carries, which has at least an IPv4 header.
      const Words network = group.load(packets.network);
      const Words size = group.load(packets.end) - network - (payload_offset + vxlan::header_size);
      Columns outer, tunnel, rest;
      group.with_zeros_unless(
          group.members(set) & Lanes::bits(is_over(size, 23)),
          [&](size_t n) { return frames.data[n] + packets.network[n]; },
          [&](const auto& at) {
            outer = group.columns([&](size_t n) { return at(n) + ipv4::source_offset; });
            tunnel = group.columns([&](size_t n) { return at(n) + payload_offset; });
            rest = group.columns([&](size_t n) { return at(n) + payload_offset + 16; });
          });
      const Words port = Lanes::swap_halves(outer.third) >> 16;
      const Flags is_vxlan =
          (port == tunnel_port::vxlan) & ((tunnel.first & vxlan::has_identifier) != 0);
      group.gather(vxlan, is_vxlan);
      group.gather(gtp, (port == tunnel_port::gtp_user) & ((tunnel.first & 0xffff) == plain_gtp) &
                            ((tunnel.third & 0xf0) == 0x40));
      const Words address_sum = add_halves(outer.first) + add_halves(outer.second);
      group.store(found.address_sum, Lanes::swap_halves(add_halves(add_halves(address_sum))));
      group.store(found.identifier, tunnel.second);
      group.store(inner.captured, size);
      group.store(inner.size, size);

      // The tunnel's sum covers the packet inside, so that packet's is the tunnel's less the
      // headers between them.
      const Words ethernet_sum = add_halves(tunnel.third) + add_halves(tunnel.fourth) +
                                 add_halves(rest.first) + (rest.second & 0xffff);
      const Words headers_sum = add_halves(outer.third) + add_halves(outer.fourth) +
                                add_halves(tunnel.first) + add_halves(tunnel.second) +
                                (ethernet_sum & Words(is_vxlan));
      group.store(found.packet_sum, group.load(sums.segment_sum) - headers_sum);
      group.store(found.network, Words(is_vxlan) & ethernet::header_size);
    });
    for_each_in(vxlan | gtp, [&](size_t n) {
      inner.data[n] = frames.data[n] + packets.transport[n] + udp::header_size + vxlan::header_size;
    });
    found.vxlan = vxlan;
    found.gtp = gtp;
  }

  // A right IPv4 header adds nothing to a sum, modulo FFFF, and so need not be taken out.
  [[gnu::flatten]] static FrameSet with_right_sum(const CommonTunnels& found, const Frames& inner,
                                                  const Packets& packets) noexcept {
    FrameSet right = 0;
    Group::for_each(inner, [&](Group group) {
      group.gather(right, (group.load(packets.network) == group.load(found.network)) &
                              (group.load(packets.end) == group.load(inner.size)) &
                              is_right_sum(group.load(found.packet_sum) +
                                           group.load(packets.pseudo_header_sum)));
    });
    return right & (found.vxlan | found.gtp) & packets.ipv4 & (packets.tcp | packets.udp);
  }

 private:
  using Group = fastpath::Group<Lanes>;
  using Words = typename Lanes::Words;
  using Flags = typename Lanes::Flags;
  using Columns = typename Group::Columns;
};

}  // namespace
}  // namespace wiresum::fastpath
