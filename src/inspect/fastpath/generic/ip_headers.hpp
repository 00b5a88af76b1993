// The IP and transport headers of a vector of frames.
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

// An IP header of either version, and the eight bytes after it.
template <class Lanes>
struct IpHeaders {
  using Group = fastpath::Group<Lanes>;
  using Words = typename Lanes::Words;
  using Flags = typename Lanes::Flags;
  using Pair = typename Group::Pair;

  Words unusual;  // zero unless it has options, is a fragment or is no IP header at all
  Flags has_right_sum;
  Words header_size;
  Words length;  // of what follows the header. Negative if IPv4's total length is too short.
  Words protocol;
  Words address_sum;
  Words ports;
  Words udp_rest;  // the length and the checksum

  // RFC 791, 3.1, from bytes 0 to 15 and 12 to 27.
  static IpHeaders of_ipv4(const Pair& bytes) noexcept {
    constexpr uint32_t fragment_bits =
        uint32_t{__builtin_bswap16(ipv4::more_fragments | ipv4::fragment_position)} << 16;
    const auto& [start, rest] = bytes;
    const Words address_sum = add_halves(start.fourth) + add_halves(rest.second);
    const Words header_sum =
        add_halves(start.first) + add_halves(start.second) + add_halves(start.third) + address_sum;
    return {.unusual = ((start.first & 0xff) ^ 0x45) | (start.second & fragment_bits),
            .has_right_sum = is_right_sum(header_sum),
            .header_size = Words{} + ipv4::base_header_size,
            .length = (Lanes::swap_halves(start.first) >> 16) - ipv4::base_header_size,
            .protocol = start.third >> 8 & 0xff,
            .address_sum = address_sum,
            .ports = rest.third,
            .udp_rest = rest.fourth};
  }

  // RFC 8200, 3, from bytes 0 to 15 and 16 to 47. An extension header is just a protocol that the
  // fast path does not know.
  static IpHeaders of_ipv6(const typename Group::Columns& start, const Pair& bytes) noexcept {
    const auto& [middle, last] = bytes;
    return {.unusual = Words{},
            .has_right_sum = ~Flags{},
            .header_size = Words{} + ipv6::header_size,
            .length = Lanes::swap_halves(start.second) & 0xffff,
            .protocol = start.second >> 16 & 0xff,
            .address_sum = add_halves(start.third) + add_halves(start.fourth) +
                           add_halves(middle.first) + add_halves(middle.second) +
                           add_halves(middle.third) + add_halves(middle.fourth) +
                           add_halves(last.first) + add_halves(last.second),
            .ports = last.third,
            .udp_rest = last.fourth};
  }

  Flags carries_tcp() const noexcept {
    return (protocol == ip_protocol::tcp) & is_over(length, tcp::header_size - 1);
  }

  Flags carries_udp() const noexcept {
    return (protocol == ip_protocol::udp) & ((Lanes::swap_halves(udp_rest) & 0xffff) == length) &
           is_over(length, udp::header_size - 1);
  }

  // Shifting a number by a byte swaps its bytes, modulo FFFF.
  Words pseudo_header_sum() const noexcept { return address_sum + ((protocol + length) << 8); }

  // These two are of UDP. Most traffic's ports are outside the range of the tunnels' and RoCE's.
  Flags lacks_sum() const noexcept { return udp_rest >> 16 == 0; }
  Flags has_far_ports() const noexcept {
    constexpr uint16_t span = tunnel_port::highest_but_tzsp - tunnel_port::lowest;
    const auto each = typename Lanes::Halves(Lanes::swap_halves(ports));
    return Words((each - tunnel_port::lowest <= span) | (each == tunnel_port::tzsp)) == 0;
  }

  void note_udp(Group group, Flags is_udp, Packets& packets) const noexcept {
    group.gather(packets.absent, is_udp & lacks_sum());
    group.gather(packets.may_lead_further, is_udp & ~has_far_ports());
  }
};

// The size of the Ethernet frame, with its FCS, in which a packet ends there.
template <class Words>
Words sealed_sizes(Words ends) noexcept {
  const Words padded = Words{} + ethernet::padded_size;
  return (ends < padded ? padded : ends) + ethernet::fcs_size;
}

}  // namespace
}  // namespace wiresum::fastpath
