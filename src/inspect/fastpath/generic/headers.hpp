// Reads the headers of a vector of frames at once.
//
// A parser for one frame is a chain of branches, each of which waits for a load, and mixed traffic
// mispredicts them. Here the same 16 bytes of each frame are transposed, so that a vector holds one
// header word of every frame. Each test is then one instruction for all of them, and its answers
// make a set of frames. Nothing is decided for a frame that fails a test: it only leaves the set.
//
// Words are as a little-endian processor loads them, so a header's first byte is the lowest.
#pragma once

#include "framers/transport/tcp.hpp"
#include "framers/tunnel/udp_ports.hpp"
#include "inspect/fastpath/generic/lanes.hpp"

namespace wiresum::fastpath {
namespace {

template <class Lanes>
class Headers {
 public:
  [[gnu::flatten]] static FrameSet read_common_headers(const Frames& frames, FrameSet set,
                                                       Packets& packets, Room& room) noexcept {
    constexpr uint32_t untagged = ethernet::header_size;
    constexpr uint32_t tag_size = 4;
    constexpr uint32_t headers_size = ipv4::base_header_size + udp::header_size;
    const size_t first = __builtin_ctzll(set);
    const uint64_t first_sender =
        frames.captured[first] < untagged
            ? 0
            : read<uint64_t>(frames.data[first] + ethernet::source_offset);
    FrameSet common = 0, right_sum = 0, tcp = 0, for_fcs = 0, same_sender = 0;
    packets.zero_sum = packets.may_lead_further = 0;
    Group::for_each(frames, [&](Group group) {
      const Words size = group.load(frames.size);
      const unsigned readable =
          group.members(set) &
          Lanes::bits((group.load(frames.captured) == size) & ~less(size, untagged + headers_size));
      // Bytes 6 to 17: the source address, the EtherType, and the rest of a tag if it has one.
      Columns link;
      Pair packet;
      group.with_zeros_unless(
          readable, [&](size_t n) { return frames.data[n]; },
          [&](const auto& at) {
            link = group.columns([&](size_t n) { return at(n) + ethernet::source_offset; });
            packet = read_pair(group, at, untagged, untagged + ipv4::source_offset);
          });
      Words type = link.second >> 16;
      Words network = Words{} + untagged;
      group.store(packets.network, network);
      const Flags is_tagged = type == __builtin_bswap16(ethertype::vlan);
      if (Lanes::bits(is_tagged) != 0) [[unlikely]] {
        type = is_tagged ? link.third >> 16 : type;
        network += Words(is_tagged) & tag_size;
        group.store(packets.network, network);
        packet = read_pair(group, frames, readable, packets, 0, ipv4::source_offset);
      }

      // A preamble that was left in would put an odd byte here, which no source address starts
      // with.
      const Words unusual = (link.first & 1) | (type ^ __builtin_bswap16(ethertype::ipv4));
      const Words other_sender = (link.first ^ static_cast<uint32_t>(first_sender)) |
                                 (link.second ^ static_cast<uint32_t>(first_sender >> 32));
      const Ip ip = read_ipv4(packet.front, packet.back, unusual);
      const Words transport = network + ipv4::base_header_size;
      const Words end = transport + ip.length;
      const Flags has_fcs_room = size == with_fcs(end);
      const Flags is_tcp = carries_tcp(ip);
      const Flags is_udp = carries_udp(ip);
      group.gather(right_sum, ip.has_right_sum);
      group.gather(common, ip.is_usual & (is_tcp | is_udp) & (has_fcs_room | (size == end)));
      group.gather(tcp, is_tcp);
      group.gather(for_fcs, has_fcs_room);
      group.gather(same_sender, other_sender == 0);
      note_udp(group, ip, is_udp, packets);
      group.store(packets.transport, transport);
      group.store(packets.end, end);
      group.store(packets.pseudo_header_sum, pseudo_header_sum(ip));
    });
    packets.ipv4 = common;
    packets.wrong_ipv4_sum = common & ~right_sum;
    packets.ipv6 = packets.icmp = 0;
    packets.tcp = common & tcp;
    packets.udp = common & ~tcp;
    packets.zero_sum &= common;
    packets.may_lead_further &= common;
    packets.from_one_sender = common & same_sender;
    room = {.for_fcs = common & for_fcs, .none = common & ~for_fcs, .whole = common};
    return common;
  }

  [[gnu::flatten]] static void read_ip_headers(const Frames& frames, FrameSet set,
                                               Packets& packets) noexcept {
    FrameSet sound = 0, ipv6 = 0, tcp = 0, udp = 0;
    Group::for_each(frames, [&](Group group) {
      if (group.members(set) == 0) return;
      const Ip ip = read_ip(group, frames, group.members(set), packets);
      const Words transport = group.load(packets.network) + ip.header_size;
      const Words end = transport + ip.length;
      const Flags is_tcp = carries_tcp(ip);
      const Flags is_udp = carries_udp(ip);
      // Every type of ICMP message has a header as long as UDP's.
      const Flags is_icmp = (ip.protocol == ip.icmp_number) & ~less(ip.length, udp::header_size);
      const Flags is_sound = ip.is_usual & ip.has_right_sum & (is_tcp | is_udp | is_icmp) &
                             ~less(group.load(frames.size), end);
      group.gather(sound, is_sound);
      group.gather(ipv6, ip.header_size == ipv6::header_size);
      group.gather(tcp, is_tcp);
      group.gather(udp, is_udp);
      note_udp(group, ip, is_udp & is_sound, packets);

      const auto store_if_sound = [&](uint32_t* array, Words words) {
        group.store(array, is_sound ? words : group.load(array));
      };
      store_if_sound(packets.transport, transport);
      store_if_sound(packets.end, end);
      // ICMP has no pseudo-header on IPv4.
      store_if_sound(packets.pseudo_header_sum,
                     pseudo_header_sum(ip) & ~Words(ip.protocol == ip_protocol::icmp));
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
      const Words captured = group.load(frames.captured);
      const Words size = group.load(frames.size);
      const Words end = group.load(packets.end);
      group.gather(for_fcs, size == with_fcs(end));
      group.gather(none, size == end);
      group.gather(for_padding, size == ethernet::padded_size);
      group.gather(whole, captured == size);
      // A short frame may have been tagged after it was padded, which only its last bytes can show.
      const Words most_tags = group.load(packets.transport) - untagged_headers_size;
      group.gather(snapped, less(captured, end) & less(most_tags + ethernet::padded_size, size));
    });
    room.for_fcs |= set & for_fcs;
    room.none |= set & none;
    room.for_padding |= set & for_padding & ~none;
    room.whole |= set & whole;
    room.snapped |= set & snapped;
  }

 private:
  using Group = fastpath::Group<Lanes>;
  using Words = typename Lanes::Words;
  using Flags = typename Lanes::Flags;
  using Halves = typename Lanes::Halves;
  using Columns = typename Group::Columns;

  struct Pair {
    Columns front, back;
  };

  // An IP header of either version, and the eight bytes after it.
  struct Ip {
    Flags is_usual;
    Flags has_right_sum;
    Words header_size;
    Words length;  // of what follows the header. Negative if IPv4's total length is too short.
    Words protocol;
    Words icmp_number;
    Words address_sum;
    Words ports;
    Words udp_rest;  // the length and the checksum
  };

  // As signed numbers, which is all that most instruction sets can compare.
  static Flags less(Words left, auto right) noexcept {
    if constexpr (sizeof right == sizeof left) {
      return Flags(left) < Flags(right);
    } else {
      return Flags(left) < static_cast<int32_t>(right);
    }
  }

  // The big-endian 16-bit fields of a word.
  static Words first_half(Words words) noexcept { return Lanes::swap_halves(words) & 0xffff; }
  static Words second_half(Words words) noexcept { return Lanes::swap_halves(words) >> 16; }

  // The size of the Ethernet frame in which a packet ends there.
  static Words with_fcs(Words end) noexcept {
    const Words padded = Words{} + ethernet::padded_size;
    return (end < padded ? padded : end) + ethernet::fcs_size;
  }

  static Flags carries_tcp(const Ip& ip) noexcept {
    return (ip.protocol == ip_protocol::tcp) & less(Words{} + (tcp::header_size - 1), ip.length);
  }

  static Flags carries_udp(const Ip& ip) noexcept {
    return (ip.protocol == ip_protocol::udp) & (first_half(ip.udp_rest) == ip.length) &
           less(Words{} + (udp::header_size - 1), ip.length);
  }

  // Shifting a number by a byte swaps its bytes, modulo FFFF.
  static Words pseudo_header_sum(const Ip& ip) noexcept {
    return ip.address_sum + ((ip.protocol + ip.length) << 8);
  }

  // Few datagrams lack a sum, and the ports of most are far from all those that lead further.
  static void note_udp(Group group, const Ip& ip, Flags is_udp, Packets& packets) noexcept {
    constexpr uint16_t span = tunnel_port::highest_but_tzsp - tunnel_port::lowest;
    const auto ports = Halves(Lanes::swap_halves(ip.ports));
    const auto is_near =
        Words((ports - tunnel_port::lowest <= span) | (ports == tunnel_port::tzsp));
    const Flags lacks_sum = ip.udp_rest >> 16 == 0;
    if (Lanes::bits(is_udp & (lacks_sum | (is_near != 0))) == 0) [[likely]]
      return;
    group.gather(packets.zero_sum, is_udp & lacks_sum);
    group.gather(packets.may_lead_further, is_udp & (is_near != 0));
  }

  // The 16 bytes at each of two offsets from at(n).
  static Pair read_pair(Group group, const auto& at, size_t front, size_t back) noexcept {
    return {group.columns([&](size_t n) { return at(n) + front; }),
            group.columns([&](size_t n) { return at(n) + back; })};
  }

  // The same in the packets that are wanted, and have been captured that far.
  static Pair read_pair(Group group, const Frames& frames, unsigned wanted, const Packets& packets,
                        uint32_t front, uint32_t back) noexcept {
    const Flags is_short =
        less(group.load(frames.captured), group.load(packets.network) + (back + 16));
    return group.with_zeros_unless(
        wanted & ~Lanes::bits(is_short),
        [&](size_t n) { return frames.data[n] + packets.network[n]; },
        [&](const auto& at) { return read_pair(group, at, front, back); });
  }

  static Ip read_ip(Group group, const Frames& frames, unsigned members,
                    const Packets& packets) noexcept {
    const auto [start, rest] = read_pair(group, frames, members, packets, 0, ipv4::source_offset);
    const Ip as_ipv4 = read_ipv4(start, rest);
    const Flags is_ipv6 = (start.first & 0xf0) == 0x60;
    if (Lanes::bits(is_ipv6) == 0) return as_ipv4;

    const auto [middle, last] = read_pair(group, frames, Lanes::bits(is_ipv6), packets, 16, 32);
    const Flags is_captured = ~less(group.load(frames.captured), group.load(packets.network) + 48);
    const Ip as_ipv6 = read_ipv6(start, middle, last);
    const auto either = [&](Words Ip::*field) { return is_ipv6 ? as_ipv6.*field : as_ipv4.*field; };
    return {as_ipv4.is_usual | (is_ipv6 & is_captured),
            as_ipv4.has_right_sum | is_ipv6,
            either(&Ip::header_size),
            either(&Ip::length),
            either(&Ip::protocol),
            either(&Ip::icmp_number),
            either(&Ip::address_sum),
            either(&Ip::ports),
            either(&Ip::udp_rest)};
  }

  // RFC 791, 3.1: bytes 0 to 15, and 12 to 27. It is usual if it has no options and is no fragment,
  // and if nothing else about its frame is `unusual`.
  static Ip read_ipv4(const Columns& start, const Columns& rest, Words unusual = Words{}) noexcept {
    constexpr uint32_t fragment_bits =
        uint32_t{__builtin_bswap16(ipv4::more_fragments | ipv4::fragment_position)} << 16;
    const Words address_sum = add_halves(start.fourth) + add_halves(rest.second);
    const Words header_sum =
        add_halves(start.first) + add_halves(start.second) + add_halves(start.third) + address_sum;
    unusual |= ((start.first & 0xff) ^ 0x45) | (start.second & fragment_bits);
    return {.is_usual = unusual == 0,
            .has_right_sum = is_right_sum(header_sum),
            .header_size = Words{} + ipv4::base_header_size,
            .length = second_half(start.first) - ipv4::base_header_size,
            .protocol = start.third >> 8 & 0xff,
            .icmp_number = Words{} + ip_protocol::icmp,
            .address_sum = address_sum,
            .ports = rest.third,
            .udp_rest = rest.fourth};
  }

  // RFC 8200, 3: bytes 0 to 47. An extension header is a protocol that the fast path does not know.
  static Ip read_ipv6(const Columns& start, const Columns& middle, const Columns& last) noexcept {
    return {.is_usual = ~Flags{},
            .has_right_sum = ~Flags{},
            .header_size = Words{} + ipv6::header_size,
            .length = first_half(start.second),
            .protocol = start.second >> 16 & 0xff,
            .icmp_number = Words{} + ip_protocol::icmpv6,
            .address_sum = add_halves(start.third) + add_halves(start.fourth) +
                           add_halves(middle.first) + add_halves(middle.second) +
                           add_halves(middle.third) + add_halves(middle.fourth) +
                           add_halves(last.first) + add_halves(last.second),
            .ports = last.third,
            .udp_rest = last.fourth};
  }
};

}  // namespace
}  // namespace wiresum::fastpath
