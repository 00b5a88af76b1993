// The headers of the frames that are not of the common kind: IPv6, ICMP, snapped, or with their
// packet anywhere else.
#pragma once

#include "inspect/fastpath/generic/ip_headers.hpp"

namespace wiresum::fastpath {
namespace {

template <class Lanes>
class OtherFrames {
 public:
  [[gnu::flatten]] static void read_ip_headers(const Frames& frames, FrameSet set,
                                               Packets& packets) noexcept {
    FrameSet sound = 0, ipv6 = 0, tcp = 0, udp = 0;
    Group::for_each(frames, [&](Group group) {
      if (group.members(set) == 0) return;
      const Pair bytes =
          group.in_packets(frames, group.members(set), packets, 0, ipv4::source_offset);
      const Flags is_ipv6 = (bytes.front.first & 0xf0) == 0x60;
      const Ip ip = read_either(group, frames, packets, bytes, is_ipv6);
      const Words transport = group.load(packets.network) + ip.header_size;
      const Words end = transport + ip.length;
      const Flags is_tcp = ip.carries_tcp();
      const Flags is_udp = ip.carries_udp();
      // Every type of ICMP message has a header as long as UDP's.
      const Flags is_icmpv4 = ~is_ipv6 & (ip.protocol == ip_protocol::icmp);
      const Flags is_icmp = (is_icmpv4 | (is_ipv6 & (ip.protocol == ip_protocol::icmpv6))) &
                            is_over(ip.length, udp::header_size - 1);
      const Flags is_sound = (ip.unusual == 0) & ip.has_right_sum & (is_tcp | is_udp | is_icmp) &
                             ~is_over(end, group.load(frames.size));
      group.gather(sound, is_sound);
      group.gather(ipv6, is_ipv6);
      group.gather(tcp, is_tcp);
      group.gather(udp, is_udp);
      ip.note_udp(group, is_udp & is_sound, packets);

      const auto store_if_sound = [&](uint32_t* array, Words words) {
        group.store(array, is_sound ? words : group.load(array));
      };
      store_if_sound(packets.transport, transport);
      store_if_sound(packets.end, end);
      store_if_sound(packets.ipv4_source, bytes.front.fourth);
      // ICMP has no pseudo-header on IPv4.
      store_if_sound(packets.pseudo_header_sum, ip.pseudo_header_sum() & ~Words(is_icmpv4));
    });
    packets.ipv4 |= sound & ~ipv6;
    packets.ipv6 |= sound & ipv6;
    packets.tcp |= sound & tcp;
    packets.udp |= sound & udp;
    packets.icmp |= sound & ~(tcp | udp);
  }

  [[gnu::flatten]] static void measure_room(const Frames& frames, FrameSet set,
                                            const Packets& packets, Room& room) noexcept {
    constexpr uint32_t untagged_headers_size = ethernet::header_size + ipv4::base_header_size;
    FrameSet for_fcs = 0, none = 0, for_padding = 0, whole = 0, snapped = 0;
    Group::for_each(frames, [&](Group group) {
      if (group.members(set) == 0) return;
      const Words captured = group.load(frames.captured);
      const Words size = group.load(frames.size);
      const Words end = group.load(packets.end);
      group.gather(for_fcs, size == sealed_sizes(end));
      group.gather(none, size == end);
      group.gather(for_padding, size == ethernet::padded_size);
      group.gather(whole, captured == size);
      // A short frame may have been tagged after it was padded, which only its last bytes can show.
      const Words most_tags = group.load(packets.transport) - untagged_headers_size;
      group.gather(snapped,
                   is_over(end, captured) & is_over(size, most_tags + ethernet::padded_size));
    });
    room.for_fcs |= set & for_fcs;
    room.none |= set & none;
    room.for_padding |= set & for_padding & ~none;
    room.whole |= set & whole;
    room.snapped |= set & snapped;
  }

 private:
  using Group = fastpath::Group<Lanes>;
  using Ip = IpHeaders<Lanes>;
  using Words = typename Lanes::Words;
  using Flags = typename Lanes::Flags;
  using Pair = typename Group::Pair;

  static Ip read_either(Group group, const Frames& frames, const Packets& packets,
                        const Pair& bytes, Flags is_ipv6) noexcept {
    const Ip as_ipv4 = Ip::of_ipv4(bytes);
    if (Lanes::bits(is_ipv6) == 0) return as_ipv4;
    // One that was not captured so far has zeros for its UDP header, but could still pass for TCP.
    const Flags is_captured =
        is_over(group.load(frames.captured),
                group.load(packets.network) + (ipv6::header_size + udp::header_size - 1));
    const Ip as_ipv6 =
        Ip::of_ipv6(bytes.front, group.in_packets(frames, Lanes::bits(is_ipv6), packets, 16, 32));
    const Flags takes_ipv6 = is_ipv6 & is_captured;
    const auto either = [&](auto field) { return takes_ipv6 ? as_ipv6.*field : as_ipv4.*field; };
    return {either(&Ip::unusual), either(&Ip::has_right_sum), either(&Ip::header_size),
            either(&Ip::length),  either(&Ip::protocol),      either(&Ip::address_sum),
            either(&Ip::ports),   either(&Ip::udp_rest)};
  }
};

}  // namespace
}  // namespace wiresum::fastpath
