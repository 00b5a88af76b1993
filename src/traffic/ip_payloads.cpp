#include "framers/network/icmp.hpp"
#include "framers/network/icmpv6.hpp"
#include "framers/network/igmp.hpp"
#include "framers/network/ip.hpp"
#include "framers/routing/ospf.hpp"
#include "framers/routing/pim.hpp"
#include "framers/routing/vrrp.hpp"
#include "framers/transport/dccp.hpp"
#include "framers/transport/roce.hpp"
#include "framers/transport/sctp.hpp"
#include "framers/transport/tcp.hpp"
#include "framers/transport/udp.hpp"
#include "framers/transport/udplite.hpp"
#include "traffic/payloads.hpp"

namespace wiresum::traffic {
namespace {

constexpr uint16_t discard_port = 9;  // RFC 863: whoever receives it throws it away

Fields after_ports(MutableBytes room, const Draft& draft) {
  return Fields(room).u16(draft.flow.port()).u16(discard_port);
}

size_t write_udp(MutableBytes room, Draft& draft) {
  after_ports(room, draft).u16(room.size()).checksum().fill(draft.random);
  udp::seal(room, draft.ip);
  return room.size();
}

size_t write_udplite(MutableBytes room, Draft& draft) {
  after_ports(room, draft).u16(room.size()).checksum().fill(draft.random);
  udplite::seal(room, draft.ip);
  return room.size();
}

// The middle of a one-way transfer.
size_t write_tcp(MutableBytes room, Draft& draft) {
  constexpr uint16_t five_words_and_ack = 0x5010;
  uint32_t& sent = draft.flow.tcp_bytes[draft.ip.is_v6 ? 1 : 0];
  Fields out = after_ports(room, draft).u32(1 + sent).u32(1);
  out.u16(five_words_and_ack).u16(0xffff).checksum().u16(0).fill(draft.random);
  sent += static_cast<uint32_t>(room.size() - tcp::header_size);
  tcp::seal(room, draft.ip);
  return room.size();
}

// Echo replies, which ask for no answer.
size_t write_echo(MutableBytes room, Draft& draft) {
  Fields out = Fields(room).u8(draft.ip.is_v6 ? 129 : 0).u8(0).checksum();
  out.u16(draft.flow.index).u16(draft.flow.packets).fill(draft.random);
  if (draft.ip.is_v6) {
    icmpv6::seal(room, draft.ip);
  } else {
    icmp::seal(room);
  }
  return room.size();
}

// A version 3 query, for a group of RFC 6676's documentation range and as many sources as fit.
size_t write_igmp(MutableBytes room, Draft& draft) {
  const size_t sources = (room.size() - 12) / 4;
  Fields out = Fields(room).u8(0x11).u8(100).checksum().u32(0xe9fc0001).u8(2).u8(125).u16(sources);
  out.noise(draft.random, 4 * sources);
  igmp::seal(room.first(12 + 4 * sources));
  return 12 + 4 * sources;
}

// One DATA chunk, or where that cannot fit, a COOKIE ACK.
size_t write_sctp(MutableBytes room, Draft& draft) {
  constexpr size_t data_header_size = 16;
  Fields out = after_ports(room, draft).u32(1 + draft.flow.index).u32(0);
  size_t chunk_size = out.rest().size() / 4 * 4;
  if (chunk_size > data_header_size) {
    constexpr uint8_t whole_and_unordered = 7;
    out.u8(0).u8(whole_and_unordered).u16(chunk_size).u32(draft.flow.packets).u32(0).u32(0);
    out.noise(draft.random, chunk_size - data_header_size);
  } else {
    chunk_size = 4;
    out.u8(11).u8(0).u16(chunk_size);
  }
  sctp::seal(room.first(sctp::header_size + chunk_size));
  return sctp::header_size + chunk_size;
}

size_t write_dccp(MutableBytes room, Draft& draft) {
  constexpr uint8_t data_with_long_sequence = 2 << 1 | 1;
  Fields out = after_ports(room, draft).u8(4).u8(0).checksum().u8(data_with_long_sequence).u8(0);
  out.u16(0).u32(draft.flow.packets).fill(draft.random);
  dccp::seal(room, draft.ip);
  return room.size();
}

// An advertisement: version 2 over IPv4, which ends in 8 unused bytes, and version 3 over IPv6.
size_t write_vrrp(MutableBytes room, Draft& draft) {
  const bool v6 = draft.ip.is_v6;
  const size_t fixed_size = v6 ? 8 : 16;
  const size_t address_size = v6 ? 16 : 4;
  const size_t count = std::min<size_t>((room.size() - fixed_size) / address_size, 255);
  Fields out = Fields(room).u8(v6 ? 0x31 : 0x21).u8(1).u8(100).u8(count).u16(v6 ? 100 : 1);
  out.checksum().noise(draft.random, count * address_size);
  if (!v6) out.u32(0).u32(0);
  vrrp::seal(room.first(fixed_size + count * address_size), draft.ip);
  return fixed_size + count * address_size;
}

// A Hello with a hold time and one option from the range for private use.
size_t write_pim(MutableBytes room, Draft& draft) {
  Fields out = Fields(room).u8(0x20).u8(0).checksum().u16(1).u16(2).u16(105).u16(65100);
  out.u16(out.rest().size() - 2).fill(draft.random);
  pim::seal(room, draft.ip);
  return room.size();
}

// A Link State Update with one Network-LSA, which lists as many routers as fit.
size_t write_ospf(MutableBytes room, Draft& draft) {
  const bool v3 = draft.ip.is_v6;
  const MutableBytes packet = room.first(room.size() / 4 * 4);
  const Bytes router = draft.addresses.source_ipv4;
  Fields out = Fields(packet).u8(v3 ? 3 : 2).u8(4).u16(packet.size()).bytes(router).u32(0);
  out.checksum().u16(0);
  if (!v3) out.u32(0).u32(0);  // no password
  const MutableBytes lsa = out.u32(1).rest();
  out.u16(1).u16(v3 ? 0x2002 : 0x0202).bytes(router).bytes(router);
  out.u32(0x80000001 + draft.flow.packets).checksum().u16(lsa.size());
  out.u32(v3 ? 0x13 : 0xffffff00).fill(draft.random);  // options, or the network's mask
  ospf::seal_lsa(lsa);
  ospf::seal(packet, draft.ip);
  return packet.size();
}

// RoCEv2: a whole message on an unreliable connection, which asks for no answer.
size_t write_roce(MutableBytes room, Draft& draft) {
  constexpr uint8_t send_only = 0x24;
  const MutableBytes datagram = room.first(room.size() / 4 * 4);
  Fields out =
      Fields(datagram).u16(draft.flow.port()).u16(roce::udp_port).u16(datagram.size()).u16(0);
  out.u8(send_only)
      .u8(0)
      .u16(0xffff)
      .u32(0x100U + draft.flow.index)
      .u32(draft.flow.packets & 0xffffff);
  out.fill(draft.random);
  return datagram.size();
}

constexpr auto ip_table = std::to_array<Payload>({
    {"udp", Network::ipv4, ip_protocol::udp, 8, write_udp},
    {"udp", Network::ipv6, ip_protocol::udp, 8, write_udp},
    {"tcp", Network::ipv4, ip_protocol::tcp, 20, write_tcp},
    {"tcp", Network::ipv6, ip_protocol::tcp, 20, write_tcp},
    {"udplite", Network::ipv4, ip_protocol::udplite, 8, write_udplite},
    {"udplite", Network::ipv6, ip_protocol::udplite, 8, write_udplite},
    {"sctp", Network::ipv4, ip_protocol::sctp, 16, write_sctp},
    {"sctp", Network::ipv6, ip_protocol::sctp, 16, write_sctp},
    {"dccp", Network::ipv4, ip_protocol::dccp, 16, write_dccp},
    {"dccp", Network::ipv6, ip_protocol::dccp, 16, write_dccp},
    {"icmp", Network::ipv4, ip_protocol::icmp, 8, write_echo},
    {"icmpv6", Network::ipv6, ip_protocol::icmpv6, 8, write_echo},
    {"igmp", Network::ipv4, ip_protocol::igmp, 12, write_igmp},
    {"vrrp", Network::ipv4, ip_protocol::vrrp, 20, write_vrrp},
    {"vrrp", Network::ipv6, ip_protocol::vrrp, 24, write_vrrp},
    {"pim", Network::ipv4, ip_protocol::pim, 14, write_pim},
    {"pim", Network::ipv6, ip_protocol::pim, 14, write_pim},
    {"ospf", Network::ipv4, ip_protocol::ospf, 56, write_ospf},
    {"ospf", Network::ipv6, ip_protocol::ospf, 48, write_ospf},
    {"roce", Network::ipv4, ip_protocol::udp, 24, write_roce, roce::seal},
    {"roce", Network::ipv6, ip_protocol::udp, 24, write_roce, roce::seal},
});

}  // namespace

std::span<const Payload> ip_payloads() noexcept { return ip_table; }

}  // namespace wiresum::traffic
