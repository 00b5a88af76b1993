// The odd cases of RoCE, FCoE, the routing protocols and the taps, and what is said of the rest.
#include "inspect/repairing.hpp"
#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::coverage_test {
namespace {

const Specimen& specimen_named(std::string_view name) {
  return *std::ranges::find(specimens(), name, &Specimen::name);
}

TEST(Roce, EveryBitIsCoveredButThoseThatARouterMayChange) {
  for (const bool is_v6 : {false, true}) {
    const Buffer packet = roce(filler(16), is_v6);
    const size_t udp_at = is_v6 ? 40 : 20;
    const Buffer variant = is_v6 ? hex("0fffffff 000000ff") : hex("00ff0000 00000000 ff00ffff");
    for (size_t bit = 0; bit < 8 * packet.size(); ++bit) {
      const size_t byte = bit / 8;
      const bool is_variant = byte < variant.size()
                                  ? (variant[byte] >> bit % 8 & 1) != 0
                                  : byte / 2 == udp_at / 2 + 3 || byte == udp_at + 12;
      const Buffer damaged = flipped(packet, byte, bit % 8);
      ASSERT_EQ(roce::verify(Unit::of(damaged)).status == Status::good, is_variant) << bit;
      if (byte < udp_at + 8 || is_variant) continue;
      ASSERT_EQ(repair({eth(damaged)}, {.correct_bits = true}).frames[0], eth(packet)) << bit;
    }
  }
}

TEST(Roce, ScapyAcceptsWhatIsGeneratedAndWhatIsResealed) {
  const Scratch scratch;
  if (scratch.run("/usr/bin/python3 -c 'import scapy.contrib.roce'").status != 0)
    GTEST_SKIP() << "scapy is not installed";
  scratch.write("bad.pcap", pcap_file({garbled(eth(roce(filler(64))), 70),
                                       garbled(eth(roce(filler(8), false, true)), 56)}));
  const Outcome outcome = scratch.run(R"(
    wiresum fix bad.pcap -o fixed.pcap >/dev/null
    wiresum generate --protocol roce --size 258 --count 12 -o all.pcap
    wiresum fix all.pcap --strip-fcs -o made.pcap >/dev/null
    /usr/bin/python3 -c '
from scapy.layers.l2 import Ether
from scapy.contrib.roce import BTH
from scapy.utils import RawPcapReader
for name in "bad", "fixed", "made":
    for data, _ in RawPcapReader(name + ".pcap"):
        packet = Ether(data)
        packet[BTH].icrc = None
        print(int(bytes(packet) == data), end="")
')");
  EXPECT_EQ(outcome.out, "0011" + std::string(12, '1')) << outcome.err;
}

TEST(Fcoe, ItsEndIsFoundBeforeAWrongFcsAndNoDataIsOverwritten) {
  const Buffer frame = eth(0x8906, fcoe(filler(80)));
  EXPECT_EQ(inspect({with_fcs(frame), garbled(with_fcs(frame), frame.size())}).lines[1],
            "eth.fcs:bad fcoe.crc");
  EXPECT_EQ(verdicts(flipped(frame, 60)), "fcoe.crc:bad/single-bit");
  EXPECT_EQ(verdicts(with(frame, frame.size() - 8, Buffer(4))), "fcoe.crc:offloaded/left-zero");
  const Buffer cut = part(frame, 0, 100);
  EXPECT_EQ(verdicts(cut), "fcoe.crc:malformed/wrong-trailer");
  EXPECT_EQ(repair({cut}).frames[0], cut);
}

TEST(Coverage, TsharkAcceptsWhatIsResealed) {
  if (!is_installed("tshark")) GTEST_SKIP() << "tshark is not installed";
  const std::pair<const char*, std::string> cases[] = {
      {"cdp", "cdp.checksum.status"},
      {"cdp of odd length", "cdp.checksum.status"},
      {"cdp of odd length that ends high", "cdp.checksum.status"},
      {"edp", "edp.checksum.status"},
      {"eigrp", "eigrp.checksum.status"},
      {"eigrp over ipv6", "eigrp.checksum.status"},
      {"nhrp", "nhrp.hdr.chksum.status"},
      {"fcoe, in part", "fcoe.crc.status"},
      {"draft fcoe", "fcoe.crc.status"},
      {"icmp with labels", "icmp.ext.checksum.status"},
      {"802.15.4", "wpan.fcs_ok"},
      {"802.15.4 tap", "wpan.fcs_ok"},
      {"802.15.4 tap with 32 bits", "wpan.fcs_ok"},
      {"express mpacket", "fpp.checksum.status"}};
  const Pcapng ng;
  Buffer file = ng.section();
  std::string fields;
  uint32_t interface = 0;
  for (const auto& [name, field] : cases) {
    const auto& [own_name, frame, expected, link] = specimen_named(name);
    const WalkFinding check =
        inspect({frame}, {link})
            .findings.at(link == LinkType::ethernet ? std::ranges::count(expected, ' ') : 0);
    const Buffer damaged = garbled(frame, check.unit_offset + check.covered_end - 3);
    append(file, ng.interface(static_cast<uint16_t>(link)) + ng.packet(interface, frame) +
                     ng.packet(interface, damaged));
    ++interface;
    if (!contains(fields, field)) fields += " -e " + field;
  }
  const Scratch scratch;
  scratch.write("a.pcapng", file);
  const Outcome outcome = scratch.run(
      "wiresum fix a.pcapng -o b.pcapng >/dev/null; for f in a b; do tshark -r $f.pcapng -T "
      "fields" +
      fields + " | sed 's/True/1/; s/False/0/' | tr -dc 01; echo; done");
  std::string before;
  while (before.size() < 2 * std::size(cases)) before += "10";
  EXPECT_EQ(outcome.out, before + '\n' + std::string(before.size(), '1') + '\n') << outcome.err;
}

TEST(Coverage, TsharkFindsThePacketBehindEachHeader) {
  if (!is_installed("tshark")) GTEST_SKIP() << "tshark is not installed";
  const Pcapng ng;
  Buffer file = ng.section();
  uint32_t count = 0;
  for (const char* name : {"e-tag",
                           "arista",
                           "arista with 48 bits",
                           "fabricpath",
                           "nsh",
                           "nsh in vxlan-gpe",
                           "isl",
                           "teredo",
                           "teredo with indicators",
                           "capwap",
                           "capwap as cisco sends it",
                           "lisp",
                           "ayiya",
                           "gre in udp",
                           "aruba",
                           "tzsp",
                           "tzsp with 802.11",
                           "netanalyzer",
                           "pktap",
                           "nflog",
                           "avs",
                           "fddi",
                           "token ring",
                           "token ring with a route",
                           "loopback with an ethertype",
                           "l2tp",
                           "l2tp with all its fields"}) {
    const Specimen& specimen = specimen_named(name);
    append(file,
           ng.interface(static_cast<uint16_t>(specimen.link)) + ng.packet(count++, specimen.frame));
  }
  const Scratch scratch;
  scratch.write("a.pcapng", file);
  EXPECT_EQ(
      scratch
          .run("tshark -r a.pcapng -Y '!(tcp.dstport == 2048 || udp.dstport == 2048)' && echo read")
          .out,
      "read\n");
}

TEST(Coverage, AZeroIsNoChecksumOnlyWhereTheProtocolSaysSo) {
  const Buffer rsvp = specimen_named("rsvp").frame;
  EXPECT_EQ(verdicts(with(rsvp, 36, Buffer(2))), "ipv4 rsvp:absent/not-sent");
  const Buffer hello = part(specimen_named("ospf with lls").frame, 34);
  const Buffer unsummed = with(hello, 44, Buffer(2));
  EXPECT_EQ(verdicts(eth(ip4(raw(89, unsummed)))), "ipv4 ospf ospf.lls:bad/zero");
  const Buffer signed_hello =
      with(part(hello, 0, 44), 12, hex("0000 0002 0000 01 10")) + filler(16) + part(unsummed, 44);
  EXPECT_EQ(verdicts(eth(ip4(raw(89, signed_hello)))),
            "ipv4 ospf:absent/authenticated ospf.lls:absent/authenticated");
}

TEST(Coverage, AQuotedPacketIsNotTakenForAnExtension) {
  const Buffer quoted = with(ip4(udp(filler(300))), 128, hex("2000"));
  EXPECT_EQ(verdicts(eth(ip4(raw(1, summed(hex("0b00 0000 00000000") + quoted, 2))))), "ipv4 icmp");
}

TEST(Coverage, WhatALoggerCutShortIsSnapped) {
  const Buffer start = part(ip4(udp(filler(300))), 0, 64);
  EXPECT_EQ(verdicts(hex("02000000 4400 0900") + start, {LinkType::nflog}),
            "ipv4 udp:unverifiable/snapped");
  EXPECT_EQ(verdicts(eth(ip4(udp(hex("0100 0001 2902 0156 01") + eth(start), 37008)))),
            "ipv4 udp ipv4 udp:unverifiable/snapped");
}

TEST(Coverage, ATapsOwnVerdictCounts) {
  const Buffer frame = with_fcs(eth(ip4(udp())));
  EXPECT_EQ(verdicts(hex("01000000") + frame, {LinkType::netanalyzer}),
            "eth.fcs eth.fcs:bad/reported ipv4 udp");
}

// Some radios put the signal's strength in place of the FCS.
TEST(Coverage, AnFcsThatIsNeverRightIsNotBlamedOnTheAirNorOverwritten) {
  const Frames frames =
      series(40, [](size_t i) { return hex("4188") + filler(20, i) + hex("d8eb"); });
  EXPECT_EQ(inspect(frames, {LinkType::wpan}).suspects(), "unknown=40");
  EXPECT_EQ(repair(frames, {}, {LinkType::wpan}).frames, frames);
  EXPECT_EQ(inspect(frames, {LinkType::wpan_without_fcs}).tally.bad_frames, 0);
}

}  // namespace
}  // namespace wiresum::test::coverage_test
