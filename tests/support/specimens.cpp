#include "support/specimens.hpp"

namespace wiresum::test {
namespace {

const Buffer third4 = hex("c6336403");
const Buffer third6 = hex("20010db8 00000000 00000000 00000003");
const Buffer fourth6 = hex("20010db8 00000000 00000000 00000404");
const Buffer osi_llc = hex("fefe03");

Buffer tp4_data() { return fletchered(hex("08 f0 0001 80 c302 0000") + filler(12), 7); }

Buffer clnp(const Buffer& data) {
  const Buffer header =
      hex("81 11 01 20 1c") + big(17 + data.size(), 2) + hex("0000 03490101 03490201");
  return fletchered(header, 7) + data;
}

Buffer isis_lsp() {
  return fletchered(
      hex("83 1b 01 00 14 01 00 00 0021 04b0 000000000001 0000 00000007 0000 03 01 04 03 490001"),
      24, 12);
}

Buffer stuffed(const Buffer& frame) {
  Buffer line{0x7e};
  for (const uint8_t byte : frame) {
    if (byte == 0x7e || byte == 0x7d) line.push_back(0x7d);
    line.push_back(byte == 0x7e || byte == 0x7d ? byte ^ 0x20 : byte);
  }
  return line + Buffer{0x7e};
}

// As a Cisco router sums an odd length.
Buffer cdp(const Buffer& name) {
  const Buffer pdu = hex("02b4 0000 0001") + big(4 + name.size(), 2) + name;
  if (pdu.size() % 2 == 0) return summed(pdu, 2);
  const uint8_t last = pdu.back();
  const Buffer word = last < 0x80 ? Buffer{0, last} : Buffer{0xff, static_cast<uint8_t>(last - 1)};
  return summed(pdu, 2, word, pdu.size() - 1);
}

Buffer ospf_hello(const Buffer& lls) {
  return summed(hex("0201 002c 01010101 00000000 0000 0000") + Buffer(8) +
                    hex("ffffff00 000a 12 01 00000028") + Buffer(8),
                12) +
         lls;
}

Buffer icrc_of(const Buffer& masked_packet) {
  return little(reference::crc(ieee_crc, Buffer(8, 0xff) + masked_packet), 4);
}

const Buffer rdma_send = hex("04 40 ffff 00 000011 80 000007");

Buffer roce_v1(const Buffer& data) {
  const Buffer packet = hex("61234567") + big(16 + data.size(), 2) + hex("1b 40") + hosts6.source +
                        hosts6.destination + rdma_send + data;
  return packet + icrc_of(with(with(with(packet, 0, hex("6fffffff")), 7, {0xff}), 44, {0xff}));
}

Buffer fibre_channel(const Buffer& data) {
  return with_crc32(hex("01 010203 00 040506 08 290000 00 00 0000 0001 ffff 00000000") + data);
}

std::vector<Specimen> neighbours() {
  const Buffer lls = summed(hex("0000 0003 0001 0004 00000001"), 0);
  const Buffer labels = summed(hex("2000 0000 0008 0101 00064101"), 2);
  const Buffer quoted = part(ip4(udp()) + Buffer(128), 0, 128);
  const Buffer nhrp =
      summed(hex("0001 0800 0000000000 ff 0028 0000 0000 01 03 04 00 04 04 0000 00000001") +
                 third4 + hosts4.source + hosts4.destination,
             12);
  const Buffer eigrp =
      summed(hex("0205 0000") + Buffer(14) + hex("0064 0001 000c 010001000000 000f"), 2);
  const Buffer cisco_snap = hex("aaaa03 00000c");
  const Buffer ospf3_hello =
      hex("0301 0024 01010101 00000000 0000 0000 00000005 01 000213 000a 0028") + Buffer(8);
  return {
      {"roce", eth(roce(filler(64))), "ipv4 udp:absent/not-sent roce.icrc"},
      {"roce over ipv6", eth(roce(filler(64), true)), "udp:absent/not-sent roce.icrc"},
      {"roce with a udp sum", eth(roce(filler(64), false, true)), "ipv4 udp roce.icrc"},
      {"roce version 1", eth(0x8915, roce_v1(filler(32))), "roce.icrc"},
      {"fcoe, in part", eth(0x8906, fcoe(filler(40))), "fcoe.crc"},
      {"draft fcoe", eth(0x8906, hex("011e") + fibre_channel(filler(40)) + hex("42")), "fcoe.crc"},
      {"rsvp",
       eth(ip4(raw(46, summed(hex("1001 0000 4000 0014 000c 0101 c0000202 1100 1388"), 2)))),
       "ipv4 rsvp"},
      {"eigrp", eth(ip4(raw(88, eigrp))), "ipv4 eigrp"},
      {"eigrp over ipv6", eth(ip6(raw(88, eigrp))), "eigrp"},
      {"nhrp", eth(ip4(raw(47, hex("0000 2001") + nhrp))), "ipv4 gre:absent/not-sent nhrp"},
      {"mobility",
       eth(ip6(under_pseudo_header(135, hex("3b01 0500 0000 0001 8000 0004 0102 0000"), 4))),
       "mobility"},
      {"ospf with lls", eth(ip4(raw(89, ospf_hello(lls)))), "ipv4 ospf ospf.lls"},
      {"ospf3 with lls",
       eth(ip6(raw(89, summed(ospf3_hello, 12, hosts6.pseudo_header(89, 36)) + lls))),
       "ospf ospf.lls"},
      {"icmp with labels",
       eth(ip4(raw(1, summed(hex("0b00 0000 0020 0000") + quoted + labels, 2)))),
       "ipv4 icmp icmp.extension"},
      {"icmp with labels and no length",
       eth(ip4(raw(1, summed(hex("0b00 0000 00000000") + quoted + labels, 2)))),
       "ipv4 icmp icmp.extension"},
      {"icmpv6 with labels",
       eth(ip6(under_pseudo_header(
           58, hex("0300 0000 10000000") + part(ip6(udp()) + Buffer(128), 0, 128) + labels, 2))),
       "icmpv6 icmp.extension"},
      {"cdp", llc(cisco_snap + hex("2000") + cdp(hex("6162"))), "cdp"},
      {"cdp of odd length", llc(cisco_snap + hex("2000") + cdp(hex("616263"))), "cdp"},
      {"cdp of odd length that ends high", llc(cisco_snap + hex("2000") + cdp(hex("6162c4"))),
       "cdp"},
      {"cdp over cisco hdlc", hex("8f00 2000") + cdp(hex("616263")), "cdp", LinkType::cisco_hdlc},
      {"cdp over ppp", hex("ff03 0207") + cdp(hex("6162")), "cdp", LinkType::ppp},
      {"udld", llc(cisco_snap + hex("0111") + summed(hex("2100 0000 0001 0006 6162"), 2)), "udld"},
      {"edp",
       llc(hex("aaaa03 00e02b 00bb") +
           summed(hex("0100 0014 0000 0001 0000 020000000001 99000004"), 4)),
       "edp"},
  };
}

std::vector<Specimen> further_tunnels() {
  const Buffer ip = ip4(tcp());
  const Buffer v6 = ip6(tcp());
  const Buffer frame = eth(ip);
  const Buffer radio = wlan_data(snap_ip + ip);
  const auto in_udp = [](const Buffer& data, uint16_t port) { return eth(ip4(udp(data, port))); };
  const char* const both = "ipv4 udp ipv4 tcp";
  return {
      {"e-tag", eth(0x893f, hex("0000 0001 0000 0800") + ip), "ipv4 tcp"},
      {"arista", eth(0xd28b, hex("0001 0010 0102030405060708 0800") + ip), "ipv4 tcp"},
      {"arista with 48 bits", eth(0xd28b, hex("0001 0020 010203040506 0800") + ip), "ipv4 tcp"},
      {"marvell's tag", eth(0xdada, hex("0000 c0080001 0800") + ip), "ipv4 tcp"},
      {"fabricpath", eth(0x8903, hex("0060") + frame), "ipv4 tcp"},
      {"nsh", eth(0x894f, hex("0fc2 0201 00000aff") + ip), "ipv4 tcp"},
      {"nsh in vxlan-gpe", in_udp(hex("0c000004 00000100 0fc2 0203 00000aff") + frame, 4790), both},
      {"isl",
       hex("01000c0000 00 020000000009") + big(16 + frame.size(), 2) +
           hex("aaaa03 00000c 000a 0000 0000") + with_fcs(frame),
       "eth.fcs ipv4 tcp"},
      {"teredo", in_udp(v6, 3544), "ipv4 udp tcp"},
      {"teredo with indicators",
       in_udp(hex("0001 0000 0102030405060708 00 0000 f227 3fffffff") + v6, 3544), "ipv4 udp tcp"},
      {"l2tp", in_udp(hex("0002 0001 0002 ff03 0021") + ip, 1701), both},
      {"l2tp with all its fields",
       in_udp(hex("4a02") + big(ip.size() + 18, 2) + hex("0001 0002 0000 0000 0002 0000 0021") + ip,
              1701),
       both},
      {"l2tp version 3", eth(ip4(raw(115, hex("00000007 0102030405060708") + frame))),
       "ipv4 ipv4 tcp"},
      {"l2tp version 3 in udp", in_udp(hex("0003 0000 00000007") + frame, 1701), both},
      {"capwap", in_udp(hex("00100200 00000000") + frame, 5247), both},
      {"capwap with 802.11", in_udp(hex("00100300 00000000") + radio, 5247), both},
      {"capwap as cisco sends it",
       in_udp(hex("00100300 00000000") + with(radio, 0, hex("0108")), 5247), both},
      {"lisp", in_udp(hex("c0000001 00000001") + ip, 4341), both},
      {"lisp control", in_udp(hex("80000000") + ip4(udp()), 4342), "ipv4 udp ipv4 udp"},
      {"ayiya", in_udp(hex("41 52 11 29 00000001") + filler(36) + v6, 5072), "ipv4 udp tcp"},
      {"gre in udp", in_udp(gre(0x0800, ip).bytes(hosts4), 4754), "ipv4 udp gre ipv4 tcp"},
      {"aruba", eth(ip4(raw(47, hex("0000 8210") + radio))), "ipv4 gre:absent/not-sent ipv4 tcp"},
      {"tzsp", in_udp(hex("0100 0001 00 2804 00000009 01") + frame, 37008), both},
      {"tzsp with 802.11", in_udp(hex("0100 0012 01") + radio, 37008), both},
  };
}

std::vector<Specimen> taps() {
  using enum LinkType;
  const Buffer ip = ip4(udp());
  const Buffer frame = eth(ip);
  const Buffer addresses = part(frame, 0, 12);
  const Buffer beacon = hex("4188 01 cdab ffff 0100") + filler(9);
  const char* const all = "eth.fcs ipv4 udp";
  return {
      {"express mpacket", preamble + with_fcs(frame), all, mpacket},
      {"preemptable mpacket", preempted(frame, {})[0], all, mpacket},
      {"netanalyzer", hex("0004 4c00") + with_fcs(frame), all, netanalyzer},
      {"transparent netanalyzer", hex("0006 5400") + preamble + with_fcs(frame), all,
       netanalyzer_transparent},
      {"pktap", little(108, 4) + little(1, 4) + little(1, 4) + Buffer(96) + frame, "ipv4 udp",
       pktap},
      {"pktap under its first number",
       little(108, 4) + little(1, 4) + little(12, 4) + Buffer(96) + ip, "ipv4 udp", apple_private},
      {"nflog",
       hex("02000000 0800 0100 0800 0100") + little(4 + ip.size(), 2) + hex("0900") + ip +
           Buffer(2),
       "ipv4 udp", nflog},
      {"nflog from a big-endian bridge",
       hex("07000000 0008 0001 0800 0100") + big(4 + ip.size(), 2) + hex("0009") + ip + Buffer(2),
       "ipv4 udp", nflog},
      {"dsa", addresses + hex("c0080001 0800") + ip, "ipv4 udp", marvell_tag},
      {"edsa", addresses + hex("dada0000 c0080001 0800") + ip, "ipv4 udp", marvell_typed_tag},
      {"broadcom", addresses + hex("00002001 0800") + ip, "ipv4 udp", broadcom_tag},
      {"broadcom, prepended", hex("00002001") + frame, "ipv4 udp", broadcom_tag_first},
      {"avs", hex("80211001 00000040") + Buffer(56) + with_crc32(wlan_data(snap_ip + ip)),
       "wlan.fcs ipv4 udp", avs},
      {"fddi", hex("50") + addresses + snap_ip + ip, "ipv4 udp", fddi},
      {"token ring", hex("1040") + addresses + snap_ip + ip, "ipv4 udp", token_ring},
      {"token ring with a route",
       hex("1040") + with(addresses, 6, {0x82}) + hex("0630 0011 0020") + snap_ip + ip, "ipv4 udp",
       token_ring},
      {"loopback with an ethertype", hex("00080000") + ip, "ipv4 udp", null},
      {"802.15.4", with_wpan_fcs(beacon), "wpan.fcs", wpan},
      {"802.15.4 tap", hex("0000 0c00 0000 0100 01000000") + with_wpan_fcs(beacon), "wpan.fcs",
       wpan_tap},
      {"802.15.4 tap with 32 bits",
       hex("0000 1400 0300 0300 0b000000 0000 0100 02000000") + with_crc32(beacon), "wpan.fcs",
       wpan_tap},
  };
}

std::vector<Specimen> transports() {
  const Buffer echo = hex("0800 0000 0001 0001") + filler(33);
  const Buffer vrrp = hex("31 01 64 01 0064 0000");
  const Buffer pim_register = hex("2100 0000 00000000");
  const Buffer ospf3 = hex("03 04 002c 01010101 00000000 0000 0000 00000001") +
                       hex("0028 2001 00000000 01010101 80000002 d13a 0018 01000033");
  return {
      {"udp", eth(ip4(udp())), "ipv4 udp"},
      {"tcp", eth(ip4(tcp())), "ipv4 tcp"},
      {"udp6", eth(ip6(udp())), "udp"},
      {"tcp6", eth(ip6(tcp())), "tcp"},
      {"icmp", eth(ip4(raw(1, summed(echo, 2)))), "ipv4 icmp"},
      {"icmp quoting a damaged packet",
       eth(ip4(raw(1, summed(hex("0303 0000 00000000") + flipped(ip4(udp()), 8), 2)))),
       "ipv4 icmp"},
      {"icmpv6", eth(ip6(under_pseudo_header(58, with(echo, 0, {128}), 2))), "icmpv6"},
      {"igmp", eth(ip4(raw(2, summed(hex("1600 0000 e00000fb"), 2)), {hex("94040000")})),
       "ipv4 igmp"},
      {"igmp solicitation", eth(ip4(raw(2, summed(hex("3100 0000"), 2)))), "ipv4 igmp"},
      {"sctp", eth(ip4(sctp())), "ipv4 sctp"},
      {"udplite", eth(ip4(under_pseudo_header(136, hex("0400 0800 0000 0000") + filler(31), 6))),
       "ipv4 udplite"},
      {"udplite in part",
       eth(ip6(under_pseudo_header(136, hex("0400 0800 000d 0000") + filler(31), 6, 13))),
       "udplite"},
      {"dccp",
       eth(ip4(under_pseudo_header(33, hex("0400 0800 04 00 0000 05 00 000000000001") + filler(21),
                                   6))),
       "ipv4 dccp"},
      {"dccp in part",
       eth(ip6(under_pseudo_header(33, hex("0400 0800 04 03 0000 05 00 000000000001") + filler(21),
                                   6, 24))),
       "dccp"},
      {"vrrp2", eth(ip4(raw(112, summed(hex("21 01 64 01 00 01 0000 c0000209") + Buffer(8), 6)))),
       "ipv4 vrrp"},
      {"vrrp3", eth(ip4(under_pseudo_header(112, vrrp + third4, 6))), "ipv4 vrrp"},
      {"vrrp3 over ipv6", eth(ip6(under_pseudo_header(112, vrrp + third6, 6))), "vrrp"},
      {"pim hello", eth(ip4(raw(103, summed(hex("2000 0000 0001 0002 0069"), 2)))), "ipv4 pim"},
      {"pim register", eth(ip4(raw(103, summed(pim_register, 2) + ip4(udp())))),
       "ipv4 pim ipv4 udp"},
      {"pim register over ipv6",
       eth(ip6(raw(103, summed(pim_register, 2, hosts6.pseudo_header(103, 8)) + ip6(udp())))),
       "pim udp"},
      {"ospf2", eth(ip4(raw(89, ospf_update(router_lsa(1))))), "ipv4 ospf ospf.lsa"},
      {"ospf3", eth(ip6(under_pseudo_header(89, ospf3, 12))), "ospf ospf.lsa"},
      {"isis", llc(osi_llc + isis_lsp()), "isis.lsp"},
      {"esis", llc(osi_llc + fletchered(hex("82 0e 01 00 04 003c 0000 04 49000100"), 7)), "esis"},
      {"clnp", llc(osi_llc + clnp(tp4_data())), "clnp tp4"},
      {"concatenated tp4 over ip",
       eth(ip4(raw(29, fletchered(hex("0d 60 0001 00000002 0001 c302 0000"), 12) + tp4_data()))),
       "ipv4 tp4 tp4"},
  };
}

std::vector<Specimen> routes() {
  const auto to = [](const Buffer& last) {
    return summed_for({last.size() == 4 ? hosts4.source : hosts6.source, last}, udp());
  };
  const auto routed = [](const Buffer& header, const Payload& payload) {
    return eth(ip6(after_extension(43, header, payload)));
  };
  const Buffer home = hex("02 0102 0000 c910") + third6;
  return {
      {"loose source route", eth(ip4(to(third4), {hex("01 83 0b 04 c6336409") + third4})),
       "ipv4 udp"},
      {"strict source route", eth(ip4(to(third4), {hex("89 07 04") + third4 + hex("00")})),
       "ipv4 udp"},
      {"finished source route", eth(ip4(udp(), {hex("89 07 08") + third4 + hex("00")})),
       "ipv4 udp"},
      {"record route", eth(ip4(udp(), {hex("07 07 04") + third4 + hex("00")})), "ipv4 udp"},
      {"routing type 0", routed(hex("04 00 02 00000000") + fourth6 + third6, to(third6)), "udp"},
      {"finished routing", routed(hex("04 00 00 00000000") + fourth6 + third6, udp()), "udp"},
      {"routing type 2", routed(hex("02 02 01 00000000") + third6, to(third6)), "udp"},
      {"routing type 3", routed(hex("01 03 02 fe 50 0000 09 0404 0000000000"), to(fourth6)), "udp"},
      {"segment routing", routed(hex("04 04 01 01 00 0000") + third6 + fourth6, to(third6)), "udp"},
      {"home address",
       eth(ip6(after_extension(60, home, summed_for({third6, hosts6.destination}, udp())))), "udp"},
      {"route and home address",
       routed(hex("02 02 01 00000000") + fourth6,
              after_extension(60, home, summed_for({third6, fourth6}, tcp()))),
       "tcp"},
      {"hop by hop", eth(ip6(after_extension(0, hex("00 0104 00000000"), tcp()))), "tcp"},
      {"atomic fragment", eth(fragment6(udp(), 0, SIZE_MAX)), "udp"},
      {"ah", eth(ip4(after_extension(51, hex("04 0000 00000100 00000001") + filler(12), tcp()))),
       "ipv4 tcp"},
      {"ah over ipv6",
       eth(ip6(after_extension(51, hex("04 0000 00000100 00000001") + filler(12), udp()))), "udp"},
  };
}

std::vector<Specimen> tunnels() {
  const Buffer ip = ip4(tcp());
  const Buffer labels = hex("00010040 00011140");
  const Buffer ppp = hex("0021") + ip;
  const auto in_udp = [](const Buffer& data, uint16_t port) { return eth(ip4(udp(data, port))); };
  const auto sequenced_gre = [](uint16_t type, const Buffer& inner) {
    return eth(ip4(raw(47, hex("1000") + big(type, 2) + hex("00000001") + inner)));
  };
  return {
      {"vlan", eth(0x8100, hex("0005 0800") + ip), "ipv4 tcp"},
      {"stacked vlans", eth(0x88a8, hex("0005 9100 0006 8100 0007 0800") + ip), "ipv4 tcp"},
      {"vn-tag", eth(0x8926, hex("00010002 8100 0007 0800") + ip), "ipv4 tcp"},
      {"snap", llc(snap_ip + ip), "ipv4 tcp"},
      {"pppoe", eth(0x8864, hex("1100 0001") + big(ppp.size(), 2) + ppp), "ipv4 tcp"},
      {"mpls", eth(0x8847, labels + ip), "ipv4 tcp"},
      {"mpls with ipv6", eth(0x8847, labels + ip6(udp())), "udp"},
      {"pseudowire", eth(0x8847, labels + Buffer(4) + eth(ip)), "ipv4 tcp"},
      {"pseudowire with no control word", eth(0x8847, labels + with(eth(ip), 0, hex("4600"))),
       "ipv4 tcp"},
      {"4 in 4", eth(ip4(raw(4, ip))), "ipv4 ipv4 tcp"},
      {"6 in 4", eth(ip4(raw(41, ip6(tcp())))), "ipv4 tcp"},
      {"4 in 6", eth(ip6(raw(4, ip))), "ipv4 tcp"},
      {"6 in 6", eth(ip6(raw(41, ip6(tcp())))), "tcp"},
      {"gre", eth(ip4(gre(0x0800, ip))), "ipv4 gre ipv4 tcp"},
      {"gre with ethernet", eth(ip4(gre(0x6558, eth(ip)))), "ipv4 gre ipv4 tcp"},
      {"pptp",
       eth(ip4(
           raw(47, hex("3081 880b") + big(ppp.size(), 2) + hex("0001 00000001 00000001") + ppp))),
       "ipv4 gre:absent/not-sent ipv4 tcp"},
      {"erspan 1", eth(ip4(raw(47, hex("0000 88be") + eth(ip)))),
       "ipv4 gre:absent/not-sent ipv4 tcp"},
      {"erspan 2", sequenced_gre(0x88be, hex("1001 0001 00000000") + with_fcs(eth(ip))),
       "ipv4 gre:absent/not-sent eth.fcs ipv4 tcp"},
      {"erspan 3", sequenced_gre(0x22eb, hex("2001 0001 00000000 0000 0001") + Buffer(8) + eth(ip)),
       "ipv4 gre:absent/not-sent ipv4 tcp"},
      {"stuffed ppp",
       sequenced_gre(0x8881, stuffed(with_crc16(hex("ff03 0021") + ip4(udp(hex("7e7d")))))),
       "ipv4 gre:absent/not-sent hdlc.fcs ipv4 udp"},
      {"vxlan", in_udp(hex("08000000 00000100") + eth(ip), 4789), "ipv4 udp ipv4 tcp"},
      {"vxlan-gpe", in_udp(hex("0c000001 00000100") + ip, 4790), "ipv4 udp ipv4 tcp"},
      {"geneve", in_udp(hex("0200 6558 00000100 0102 8001 00000000") + eth(ip), 6081),
       "ipv4 udp ipv4 tcp"},
      {"gtp", in_udp(hex("30ff") + big(ip.size(), 2) + hex("00000001") + ip, 2152),
       "ipv4 udp ipv4 tcp"},
      {"gtp with extensions",
       in_udp(hex("34ff") + big(ip.size() + 8, 2) + hex("00000001 0000 00 85 01 1005 00") + ip,
              2152),
       "ipv4 udp ipv4 tcp"},
      {"mpls in udp", in_udp(labels + ip, 6635), "ipv4 udp ipv4 tcp"},
  };
}

std::vector<Specimen> links() {
  using enum LinkType;
  const Buffer ip = ip4(udp());
  const Buffer wlan_frame = with_crc32(wlan_data(snap_ip + ip));
  const Buffer qos_frame = with_crc32(wlan_data(snap_ip + ip, 0x88, Buffer(2)));
  const Buffer subframe = llc(snap_ip + ip);
  const Buffer ppi_header = hex("0000 2000 69000000 0200 1400 0000000000000000 0100") + Buffer(10);
  return {
      {"raw", ip, "ipv4 udp", raw_ip},
      {"raw ipv6", ip6(udp()), "udp", raw_ip},
      {"null", hex("02000000") + ip, "ipv4 udp", null},
      {"loop", hex("00000018") + ip6(udp()), "udp", loop},
      {"sll", hex("0000 0001 0006 020000000001 0000 0800") + ip, "ipv4 udp", sll},
      {"sll2", hex("0800 0000 00000002 0001 00 06 020000000001 0000") + ip, "ipv4 udp", sll2},
      {"ppp", hex("ff03 0021") + ip, "ipv4 udp", ppp},
      {"compressed ppp", hex("21") + ip, "ipv4 udp", ppp},
      {"ppp with fcs-16", with_crc16(hex("ff03 0021") + ip), "hdlc.fcs ipv4 udp", ppp_hdlc},
      {"ppp with direction", hex("01") + with_crc32(hex("ff03 0057") + ip6(udp())), "hdlc.fcs udp",
       ppp_with_direction},
      {"cisco hdlc", with_crc32(hex("0f00 0800") + ip), "hdlc.fcs ipv4 udp", cisco_hdlc},
      {"isis over cisco hdlc", hex("8f00 fefe 00") + isis_lsp(), "isis.lsp", cisco_hdlc},
      {"frame relay", with_crc16(hex("1861 03cc") + ip), "hdlc.fcs ipv4 udp", frame_relay},
      {"frame relay with snap", hex("1861 0300 80 000000 0800") + ip, "ipv4 udp", frame_relay},
      {"x.25", hex("00") + with_crc16(hex("0100 100100") + ip), "hdlc.fcs ipv4 udp",
       lapb_with_direction},
      {"x.25 in lapd", with_crc16(hex("4003 0000 100100") + ip), "hdlc.fcs ipv4 udp", lapd},
      {"mtp2", with_crc16(hex("818100")), "hdlc.fcs", mtp2},
      {"llc over atm", snap_ip + ip, "ipv4 udp", atm_rfc1483},
      {"bridged over atm", hex("aaaa03 0080c2 0007 0000") + eth(ip), "ipv4 udp", atm_rfc1483},
      {"wlan", wlan_frame, "wlan.fcs ipv4 udp", wlan},
      {"encrypted wlan", with_crc32(flipped(wlan_data(filler(60)), 1, 6)), "wlan.fcs", wlan},
      {"radiotap", radio_header(0x10) + wlan_frame, "wlan.fcs ipv4 udp", radiotap},
      {"radiotap with no fcs", radio_header(0) + wlan_data(snap_ip + ip), "ipv4 udp", radiotap},
      {"radiotap with padding",
       radio_header(0x30) + part(qos_frame, 0, 26) + hex("abcd") + part(qos_frame, 26),
       "wlan.fcs ipv4 udp", radiotap},
      {"aggregate", radio_header(0) + wlan_data(subframe + subframe, 0x88, hex("8000")),
       "ipv4 udp ipv4 udp", radiotap},
      {"ppi", ppi_header + wlan_frame, "wlan.fcs ipv4 udp", ppi},
      {"erf ethernet", erf_record(2, Buffer(2), with_fcs(eth(ip))), "eth.fcs ipv4 udp", erf},
      {"erf with an extension", erf_record(0x82, hex("1100000000000000 0000"), with_fcs(eth(ip))),
       "eth.fcs ipv4 udp", erf},
      {"erf pos", erf_record(1, {}, with_crc32(hex("ff03 0021") + ip)), "hdlc.fcs ipv4 udp", erf},
      {"erf frame relay", erf_record(1, {}, with_crc16(hex("1861 03cc") + ip)), "hdlc.fcs ipv4 udp",
       erf},
  };
}

}  // namespace

Buffer wlan_data(const Buffer& body, uint8_t subtype, const Buffer& qos) {
  return Buffer{subtype, 0x01} + hex("0000 0200000000ff 020000000001 020000000002 1000") + qos +
         body;
}

Buffer radio_header(uint8_t flags) {
  return hex("0000 1100 03000000 0102030405060708") + Buffer{flags};
}

Buffer erf_record(uint8_t type, const Buffer& prefix, const Buffer& frame) {
  return hex("00000000 00e10b5e") + Buffer{type, 4} +
         big(16 + prefix.size() + frame.size() + 3, 2) + hex("0000") + big(frame.size(), 2) +
         prefix + frame + Buffer(3);
}

Buffer router_lsa(uint32_t sequence) {
  return fletchered(hex("0001 02 01 01010101 01010101") + big(0x80000000 + sequence, 4) +
                        hex("0000 0018 00000000"),
                    16, 2);
}

Buffer ospf_update(const Buffer& lsa) {
  const Buffer packet = hex("02 04") + big(28 + lsa.size(), 2) +
                        hex("01010101 00000000 0000 0001") + Buffer(8) + hex("00000001") + lsa;
  return with(summed(packet, 12), 16, hex("7365637265740000"));  // the password is not covered
}

Buffer roce(const Buffer& data, bool is_v6, bool has_udp_sum) {
  const auto packet_of = [&](const Payload& payload) {
    return is_v6 ? ip6(payload) : ip4(payload);
  };
  const size_t udp_at = is_v6 ? 40 : 20;
  Buffer masked = packet_of(udp(rdma_send + data + Buffer(4), 4791));
  masked = is_v6 ? with(with(masked, 0, hex("6fffffff")), 7, {0xff})
                 : with(with(with(masked, 1, {0xff}), 8, {0xff}), 10, hex("ffff"));
  masked = with(with(masked, udp_at + 6, hex("ffff")), udp_at + 12, {0xff});
  const Buffer packet =
      packet_of(udp(rdma_send + data + icrc_of(part(masked, 0, masked.size() - 4)), 4791));
  return has_udp_sum ? packet : with(packet, udp_at + 6, Buffer(2));
}

Buffer fcoe(const Buffer& data) {
  return Buffer(13) + hex("2e") + fibre_channel(data) + hex("42000000");
}

Buffer with_wpan_fcs(const Buffer& frame) {
  return frame + little(reference::crc({16, 0x1021, 0, true, true, 0}, frame), 2);
}

std::vector<Buffer> preempted(const Buffer& frame, const std::vector<size_t>& cuts,
                              unsigned frame_count) {
  const Buffer counts = hex("e6 4c 7f b3");
  std::vector<Buffer> packets;
  for (size_t i = 0, begin = 0; i <= cuts.size(); ++i) {
    const size_t end = i == cuts.size() ? frame.size() : cuts[i];
    const Buffer delimiter = i == 0 ? Buffer{0x55, counts[frame_count]}
                                    : Buffer{hex("61 52 9e 2a")[frame_count], counts[(i - 1) % 4]};
    const uint64_t crc = reference::crc(ieee_crc, part(frame, 0, end));
    packets.push_back(Buffer(6, 0x55) + delimiter + part(frame, begin, end) +
                      little(i == cuts.size() ? crc : crc ^ 0xffff, 4));
    begin = end;
  }
  return packets;
}

const std::vector<Specimen>& specimens() {
  static const std::vector<Specimen> all = [] {
    std::vector<Specimen> list;
    for (const auto& group :
         {transports(), routes(), tunnels(), links(), neighbours(), further_tunnels(), taps()}) {
      list.insert(list.end(), group.begin(), group.end());
    }
    return list;
  }();
  return all;
}

}  // namespace wiresum::test
