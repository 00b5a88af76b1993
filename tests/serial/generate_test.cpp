#include <fmt/format.h>
#include <gtest/gtest.h>

#include <map>
#include <set>

#include "inspect/inspector.hpp"
#include "serial/audit.hpp"
#include "serial/buffers.hpp"
#include "traffic/generator.hpp"

namespace wiresum::test::generate_test {
namespace {

using traffic::Generator;

Tally inspect(Generator generator) {
  StagedInspector inspector;
  while (const auto frame = generator.next()) inspector.inspect({&*frame, 1});
  inspector.finish();
  return inspector.tally();
}

uint64_t findings_not_good(const Tally& tally) {
  uint64_t count = 0;
  for (const auto& statuses : tally.statuses.values) {
    for (const uint64_t findings : statuses.values) count += findings;
    count -= statuses[Status::good];
  }
  return count;
}

TEST(Generator, TakesTheNameOfEveryCheckAndSealsIt) {
  for (size_t i = 0; i <= static_cast<size_t>(Check::tp4); ++i) {
    const auto check = static_cast<Check>(i);
    const Tally tally = inspect(Generator({.protocol = std::string(name(check)), .count = 24}));
    EXPECT_GE(tally.statuses[check][Status::good], 24U) << name(check);
    EXPECT_EQ(findings_not_good(tally), 0U) << name(check);
  }
}

TEST(Generator, SealsEveryPayloadOnEveryLinkAtEverySize) {
  std::vector<size_t> sizes{traffic::imix, 283, 284, 1517, 1518, 1519, 9000, 65464};
  for (size_t size = 64; size < 140; ++size) sizes.push_back(size);
  for (const traffic::Link& link : traffic::links()) {
    const std::string protocol = std::string(link.name) + (link.carries_packets ? "/mix" : "");
    for (const size_t size : sizes) {
      const Tally tally =
          inspect(Generator({.protocol = protocol,
                             .size = size,
                             .count = 25,
                             .flows = 3,
                             .hdlc_fcs = size % 2 == 0 ? hdlc::Fcs::bits16 : hdlc::Fcs::bits32}));
      ASSERT_EQ(findings_not_good(tally), 0U) << protocol << ", " << size;
      ASSERT_EQ(tally.statuses[Check::udp][Status::good] > 0, link.carries_packets) << protocol;
      if (link.type == LinkType::ethernet && size != traffic::imix) {
        ASSERT_EQ(tally.bytes, 25 * size);
      }
    }
  }
}

TEST(Generator, MixesSizesSevenFourOneInAnOrderThatTheSeedDecides) {
  const auto sizes_for = [](uint64_t seed) {
    Generator generator({.count = 120, .seed = seed});
    std::vector<uint32_t> sizes;
    while (const auto frame = generator.next()) sizes.push_back(frame->size);
    return sizes;
  };
  std::map<uint32_t, int> counts;
  for (const uint32_t size : sizes_for(1)) ++counts[size];
  EXPECT_EQ(counts, (std::map<uint32_t, int>{{64, 70}, {594, 40}, {1518, 10}}));
  EXPECT_EQ(sizes_for(1), sizes_for(1));
  EXPECT_NE(sizes_for(1), sizes_for(2));
}

TEST(Generator, GivesEachFlowAPortAndSpreadsTheirAddresses) {
  Generator generator({.size = 64, .count = 3000, .flows = 1000});
  std::set<uint32_t> addresses;
  std::set<uint16_t> ports;
  while (const auto frame = generator.next()) {
    addresses.insert(be32(frame->data + 26));
    ports.insert(be16(frame->data + 34));
  }
  EXPECT_EQ(ports.size(), 1000U);
  EXPECT_EQ(addresses.size(), 254U);
  EXPECT_EQ(*addresses.begin(), 0xc0000201U);
  EXPECT_EQ(*addresses.rbegin(), 0xc00002feU);
}

TEST(Generate, WritesWhatAuditReadsWithoutAHint) {
  const Scratch scratch;
  for (const auto& [options, name, expected] : std::vector<std::array<std::string, 3>>{
           {"--size 100", "a.pcap", R"([1200,12,"declared"])"},
           {"--size 100", "a.pcapng.gz", R"([1200,12,"declared"])"},
           {"--size 100 --fcs undeclared", "a.pcap", R"([1200,12,"evidence"])"},
           {"--size 100 --fcs absent", "a.pcap", R"([1152,null,"evidence"])"},
           {"--size 100", "a.erf", R"([1440,12,"evidence"])"},
           {"--size 100 --erf-records", "a.pcapng", R"([1440,12,"evidence"])"}}) {
    ASSERT_EQ(scratch.run(fmt::format("wiresum generate --count 12 -o {} {}", name, options)).err,
              "");
    EXPECT_EQ(summary(scratch, name, R"([.bytes, .checks["eth.fcs"].good, .fcs[0].basis])"),
              expected)
        << name << " " << options;
  }
  EXPECT_EQ(scratch.run("gzip -dc a.pcapng.gz | head -c4").out, "\n\r\r\n");
}

TEST(Generate, WritesStreamsThatAuditReadsFromAPipe) {
  const Scratch scratch;
  for (const auto& [kind, options] : std::vector<std::array<std::string, 2>>{
           {"atm-cells", "--protocol aal5 --flows 9 --idle 2 --scramble"},
           {"hdlc-bits", "--protocol lapb --idle 3"},
           {"hdlc-bits", "--protocol frame-relay --hdlc-fcs 32"},
           {"hdlc-octets", "--hdlc-fcs 32"}}) {
    EXPECT_EQ(scratch
                  .run(fmt::format("wiresum generate -o - --count 1000 --stream {0} {1} | "
                                   "wiresum audit - --stream {0} --format json | "
                                   "jq -cj '[.bad_frames, .checks.udp, .given_up]'",
                                   kind, options))
                  .out,
              R"([0,{"good":1000},{}])")
        << options;
  }
}

TEST(Generate, UsesTheAddressesGiven) {
  const Scratch scratch;
  ASSERT_EQ(scratch
                .run("wiresum generate -o a --count 1 --src-mac 02-AB-00-00-00-07 "
                     "--dst-mac 02:cd:00:00:00:08 --src-ip 2001:db8::7 --dst-ip 2001:db8::8")
                .err,
            "");
  const Buffer file = scratch.read("a");
  const Bytes frame = Bytes(file).subspan(40);
  EXPECT_EQ(copy_of(frame.first(14)), hex("02cd00000008 02ab00000007 86dd"));
  const Buffer prefix = hex("20010db8") + Buffer(11, 0);
  EXPECT_EQ(copy_of(frame.subspan(22, 32)), prefix + hex("07") + prefix + hex("08"));
}

TEST(Generate, RefusesWhatItCannotMakeAndLeavesNoFile) {
  const Scratch scratch;
  for (const auto& [options, message] :
       std::vector<std::array<std::string, 2>>{{"--size 63", "at least 64"},
                                               {"--size 64 --protocol ipv6/tcp", "at least 78"},
                                               {"--size 65536", "at most 65535"},
                                               {"--size 99999999999999999999", "number of bytes"},
                                               {"--size 64x", "number of bytes"},
                                               {"--size 65535 --protocol aal5", "ERF"},
                                               {"--protocol quic", "udplite"},
                                               {"--protocol tcp/udp", "same layer"},
                                               {"--protocol ipv6/igmp", "not sent over ipv6"},
                                               {"--protocol mtp2/tcp", "no packets"},
                                               {"--protocol wlan --format erf", "ERF"},
                                               {"--protocol ppp --stream atm-cells", "aal34"},
                                               {"--stream hdlc-bits --scramble", "ATM"},
                                               {"--stream hdlc-bits --fcs absent", "FCS"},
                                               {"--flows 0", "flows"},
                                               {"--pps 0", "rate"},
                                               {"--src-mac 02:00:00:00:00", "MAC"},
                                               {"--dst-ip 192.0.2.256", "IP address"},
                                               {"--dst-ip 192.0.2.1 --protocol ipv6", "ipv4"}}) {
    const Outcome outcome = scratch.run("wiresum generate -o out --count 3 " + options);
    EXPECT_EQ(outcome.status, 2) << options;
    EXPECT_TRUE(contains(outcome.err, message)) << outcome.err;
    EXPECT_FALSE(std::filesystem::exists(scratch.path("out")));
  }
}

// How often tshark finds each field right, and then how often it finds anything wrong. It gives
// some verdicts as a status field and the rest only in a label.
std::string tshark_verdicts(const std::string& protocols, int fcs_bits) {
  const std::string settings = fmt::format("protocols='{}' bits={}\n", protocols, fcs_bits);
  return Scratch()
      .run(settings + R"sh(
        for p in $protocols; do
          wiresum generate -o "${p//\//-}.part" --count 25 --hdlc-fcs $bits --protocol $p
        done
        mergecap -a -w all.pcapng *.part
        tshark -nr all.pcapng -T pdml -o{ip,tcp,udp,udplite,dccp,wlan}.check_checksum:TRUE \
          -o eth.check_fcs:TRUE -o sctp.checksum:CRC-32C -o{ppp,chdlc}.fcs_type:$bits-Bit \
          -o mtp2.capture_contains_frame_check_sequence:TRUE >pdml
        grep -E '\.status" showname="[^"]*Good|"(ospf|atm)\.[^>]*[[(]correct' pdml |
          cut -d'"' -f2 | sed 's/\.status$//' | LC_ALL=C sort | uniq -c |
          awk '{ printf "%s %s, ", $2, $1 }'
        grep -cE '\.status" showname="[^"]*Bad|incorrect|_ws\.malformed' pdml)sh")
      .out;
}

// tshark is slow to start, so each run reads several links. It has no verdict on an LSA or TP4.
TEST(Generate, SealsWhatTsharkAccepts) {
  if (!is_installed("tshark") || !is_installed("mergecap")) {
    GTEST_SKIP() << "tshark and mergecap are not both installed";
  }
  EXPECT_EQ(tshark_verdicts("wlan/mix ppp/mix chdlc/mix aal5/tcp oam mtp2 clnp", 16),
            "atm.aal5t_crc 25, atm.aal_oamcell.crc 25, clnp.checksum 31, dccp.checksum 6, "
            "esis.chksum 3, eth.fcs 25, gre.checksum 3, icmp.checksum 3, icmpv6.checksum 3, "
            "igmp.checksum 3, ip.checksum 61, isis.lsp.checksum 3, mtp2.fcs_16 25, "
            "ospf.checksum 6, pim.cksum 6, ppp.fcs 50, sctp.checksum 6, tcp.checksum 31, "
            "udp.checksum 21, vrrp.checksum 6, wlan.fcs 25, 0\n");
  // mergecap drops the declaration of the FCS, and tshark then does not find one under QinQ.
  EXPECT_EQ(tshark_verdicts("qinq/gtp/tcp mpls", 16),
            "eth.fcs 25, ip.checksum 75, tcp.checksum 25, udp.checksum 50, 0\n");
  EXPECT_EQ(tshark_verdicts("ppp/clnp", 32), "clnp.checksum 25, ppp.fcs 25, 0\n");
}

}  // namespace
}  // namespace wiresum::test::generate_test
