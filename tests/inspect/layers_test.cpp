// Every protocol, and every way of carrying one.
#include <set>

#include "inspect/harness.hpp"
#include "inspect/walk/walk.hpp"
#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::layers_test {
namespace {

TEST(Layers, SoundFramesAreGood) {
  for (const auto& [name, frame, expected, link] : specimens()) {
    EXPECT_EQ(verdicts(frame, {link}), expected) << name;
    if (link != LinkType::ethernet) continue;
    EXPECT_EQ(verdicts(with_fcs(frame)), "eth.fcs " + expected) << name;
    EXPECT_EQ(verdicts(frame + filler(9)), expected) << name << ", with a trailer";
  }
}

TEST(Layers, TheSpecimensHaveEveryCheckOutsideAtm) {
  std::set<Check> seen;
  for (const Specimen& specimen : specimens()) {
    for (const WalkFinding& finding : inspect({specimen.frame}, {specimen.link}).findings)
      seen.insert(finding.check);
  }
  EXPECT_EQ(seen.size(), framer_count - 4);
}

// Holds the specimens themselves against an outside reader.
TEST(Layers, TsharkFindsNothingBadInTheSpecimens) {
  if (!is_installed("tshark")) GTEST_SKIP() << "tshark is not installed";
  std::vector<Buffer> frames;
  size_t transports = 0;
  for (const Specimen& specimen : specimens()) {
    // tshark takes a pseudowire that starts with 4 for IP, needs telling about a stuffed FCS, and
    // sums concatenated TPDUs as one. For VRRPv3 over IPv4, older versions want a pseudo-header and
    // newer ones none, as the RFCs do.
    if (specimen.link != LinkType::ethernet || contains(specimen.name, "no control word") ||
        contains(specimen.name, "stuffed") || contains(specimen.name, "quoting") ||
        contains(specimen.name, "concatenated") || specimen.name == "vrrp3") {
      continue;
    }
    frames.push_back(with_fcs(specimen.frame));
    transports += specimen.verdicts.ends_with("tcp") || specimen.verdicts.ends_with("udp");
  }
  const Scratch scratch;
  scratch.write("a.pcap", pcap_file(frames, {.link = 0x24000001}));
  const Outcome outcome = scratch.run(R"(
    tshark -r a.pcap -T pdml -o eth.check_fcs:TRUE -o sctp.checksum:CRC-32C \
      $(for p in ip tcp udp udplite dccp; do echo -o $p.check_checksum:TRUE; done) >pdml
    grep -E 'Bad checksum|[Ss]tatus: Bad|incorrect' pdml
    grep -cE '"(tcp|udp).checksum.status" .*show="1"' pdml)");
  ASSERT_TRUE(std::isdigit(outcome.out[0])) << outcome.out;
  EXPECT_GE(std::stoul(outcome.out), transports);
}

TEST(Layers, AnyBitFlippedUnderAnFcsIsCaughtAndLocated) {
  for (const Specimen& specimen : specimens()) {
    if (specimen.link != LinkType::ethernet) continue;
    const Buffer frame = with_fcs(specimen.frame);
    std::vector<Buffer> damaged;
    for (size_t bit = 0; bit < 8 * frame.size(); ++bit)
      damaged.push_back(flipped(frame, bit / 8, bit % 8));
    size_t bit = 0;
    for (const WalkFinding& finding : inspect(damaged, declared).findings) {
      if (finding.check != Check::eth_fcs || finding.unit_size != frame.size()) continue;
      ASSERT_EQ(finding.cause, Cause::single_bit) << specimen.name;
      ASSERT_EQ(finding.byte * 8 + finding.bit, bit++) << specimen.name;
    }
    ASSERT_EQ(bit, damaged.size()) << specimen.name;
  }
}

// Each check's field, and the last byte of the frame, which only partial coverage leaves out.
TEST(Layers, EachCheckCatchesAFlippedBitByItself) {
  for (const auto& [name, frame, expected, link] : specimens()) {
    if (link != LinkType::ethernet) continue;
    for (const WalkFinding& sound : inspect({frame}).findings) {
      if (!sound.has_values() || sound.reassembled || sound.check == Check::eth_fcs) continue;
      for (unsigned bit = 0; bit < sound.field.bits; ++bit) {
        const Inspection damaged = inspect({flipped(frame, sound.field.offset + bit / 8, bit % 8)});
        const auto found = std::ranges::find_if(damaged.findings, [&](const WalkFinding& finding) {
          return finding.check == sound.check && finding.field.offset == sound.field.offset;
        });
        ASSERT_NE(found, damaged.findings.end()) << name;
        EXPECT_EQ(found->status, Status::bad) << name;
        EXPECT_EQ(found->expected, sound.stored) << name;
      }
    }
    if (contains(name, "stuffed") || name == "erspan 2") continue;
    EXPECT_EQ(inspect({flipped(frame, frame.size() - 1)}).tally.bad_frames,
              contains(name, "in part") ? 0 : 1)
        << name;
  }
}

TEST(Layers, ASnappedFrameNeverFails) {
  for (const Specimen& specimen : specimens()) {
    for (size_t kept = 0; kept < specimen.frame.size(); ++kept) {
      // A buffer of exactly that size, so that a sanitizer sees any read past it.
      const Buffer bytes = part(specimen.frame, 0, kept);
      const Frame frame{bytes.data(),
                        static_cast<uint32_t>(kept),
                        static_cast<uint32_t>(specimen.frame.size()),
                        1,
                        0,
                        0,
                        specimen.link};
      StagedInspector inspector;
      inspector.inspect({&frame, 1});
      inspector.finish();
      ASSERT_EQ(inspector.tally().bad_frames, 0) << specimen.name << " cut at " << kept;
    }
  }
  EXPECT_EQ(verdicts(with_fcs(eth(ip4(udp()))), {.declared_fcs = 4, .snap_length = 50}),
            "eth.fcs:unverifiable/snapped ipv4 udp:unverifiable/snapped");
  EXPECT_EQ(verdicts(with_fcs(eth(ip4(udp()))), {.declared_fcs = 4, .snap_length = 74}),
            "eth.fcs:unverifiable/snapped ipv4 udp");
}

TEST(Layers, ContradictoryLengthsAreMalformed) {
  const Buffer frame = eth(ip4(udp()));
  EXPECT_EQ(verdicts(part(frame, 0, 65)), "ipv4 ipv4:malformed/length-too-long");
  EXPECT_EQ(verdicts(with(frame, 14, {0x44})), "ipv4:malformed/length-too-short");
  EXPECT_EQ(verdicts(with(frame, 14, {0x55})), "ipv4:malformed/wrong-version");
  EXPECT_EQ(verdicts(with(frame, 38, big(39, 2))), "ipv4 udp:malformed/length-too-long");
  EXPECT_EQ(verdicts(with(frame, 38, big(7, 2))), "ipv4 udp:malformed/length-too-short");
  EXPECT_EQ(verdicts(eth(ip4(raw(6, filler(19))))), "ipv4 tcp:malformed/length-too-long");
  EXPECT_EQ(verdicts(part(eth(ip6(tcp())), 0, 80)), "tcp:malformed/length-too-long");
  EXPECT_EQ(verdicts(eth(ip6(raw(60, hex("11 09") + Buffer(22))))),
            "udp:malformed/length-too-long");
}

TEST(Layers, AnUnknownRouteHidesTheDestination) {
  EXPECT_EQ(verdicts(eth(ip6(after_extension(43, hex("00 05 01 00010002"), udp())))),
            "udp:unverifiable/unknown-route");
}

TEST(Layers, AJumbogramTakesItsLengthFromItsOption) {
  const Payload datagram = under_pseudo_header(17, hex("0400 0800 0000 0000") + filler(70000), 6);
  const Buffer packet = ip6(after_extension(0, hex("00 c204") + big(70016, 4), datagram));
  EXPECT_EQ(verdicts(eth(with(packet, 4, Buffer(2)))), "udp");
}

TEST(Layers, TunnelsAreFollowedToTheLimitAndCountedPastIt) {
  Buffer packet = ip4(udp());
  for (unsigned depth = 1; depth < Walk::max_depth; ++depth) packet = ip4(raw(4, packet));
  EXPECT_TRUE(verdicts(eth(packet)).ends_with("ipv4 udp"));
  const Inspection deeper = inspect({eth(ip4(raw(4, packet)))});
  EXPECT_TRUE(deeper.lines[0].ends_with("ipv4 ipv4"));
  EXPECT_EQ(deeper.tally.skipped[Reason::too_deep], 1);
}

TEST(Layers, OtherTrafficOnATunnelsPortRaisesNoAlarm) {
  std::vector<Buffer> frames;
  for (uint64_t seed = 0; seed < 500; ++seed) {
    for (const int port : {1701, 2152, 3544, 4341, 4342, 4754, 4789, 4790, 4791, 5072, 5247, 6081,
                           6635, 8472, 37008}) {
      frames.push_back(eth(ip4(udp(filler(80, seed), static_cast<uint16_t>(port)))));
      // A name server's reply to a client that was given this port.
      const Buffer reply = big(seed * 131, 2) + hex("8180 0001 0001 0000 0000") + filler(40, seed);
      frames.push_back(eth(ip4(udp(reply, static_cast<uint16_t>(port)))));
    }
  }
  EXPECT_EQ(inspect(frames).tally.bad_frames, 0);
}

TEST(Layers, WhatIsNotCheckedIsCounted) {
  const Tally tally = inspect({eth(0x88cc, filler(50)), eth(ip4(raw(50, filler(40))))}).tally;
  EXPECT_EQ(tally.skipped[Reason::unknown_protocol], 1);
  EXPECT_EQ(tally.skipped[Reason::encrypted], 1);
  EXPECT_EQ(tally.skipped[Reason::no_fcs], 2);
}

}  // namespace
}  // namespace wiresum::test::layers_test
