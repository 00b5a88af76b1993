// Whether frames carry an FCS, and why one is wrong.
#include "base/random.hpp"
#include "inspect/harness.hpp"
#include "inspect/walk/syndromes.hpp"

namespace wiresum::test::fcs_test {
namespace {

const std::string good = "eth.fcs ipv4 udp";
const std::string bare = "ipv4 udp";

Buffer datagram(uint64_t seed, uint8_t sender = 1) {
  return eth(ip4(udp(filler(40, seed))), sender);
}
Buffer lldp(uint8_t sender) { return eth(0x88cc, filler(70), sender); }
Buffer bad_fcs(const Buffer& frame) { return garbled(frame, frame.size() - 2); }

TEST(FcsDetection, TheFirstFrameMayBeTheDamagedOne) {
  for (const size_t burst : {1U, 2U, 32U}) {
    EXPECT_EQ(
        inspect({bad_fcs(with_fcs(datagram(1))), with_fcs(datagram(2))}, {.burst = burst}).lines,
        (Lines{"eth.fcs:bad ipv4 udp", good}));
  }
  std::vector<Buffer> frames(4000, bad_fcs(with_fcs(datagram(1))));
  frames.push_back(with_fcs(datagram(2)));
  EXPECT_EQ(inspect(frames).tally.bad_frames, 4000);
}

TEST(FcsDetection, OnlyReceivedFramesMayHaveOne) {
  const Buffer arp = eth(0x0806, hex("0001 0800 06 04 0001") + filler(20), 2);
  const Inspection inspection =
      inspect({lldp(2), with_fcs(datagram(1)), datagram(2, 2), arp, lldp(2),
               bad_fcs(with_fcs(datagram(3))), bad_fcs(with_fcs(lldp(1)))});
  EXPECT_EQ(inspection.lines,
            (Lines{"", good, bare, "", "", "eth.fcs:bad ipv4 udp", "eth.fcs:bad"}));
  const FcsDecision decision = inspection.decisions.at(0);
  EXPECT_EQ(std::tuple(decision.fcs_size, decision.matched, decision.mismatched, decision.without),
            std::tuple(4, 1, 2, 4));
}

TEST(FcsDetection, PaddingAndTrailersAreNotABadFcs) {
  const Buffer padded = eth(ip4(udp({}))) + filler(18);
  const Buffer tagged_after_padding = part(padded, 0, 12) + hex("8100 0005") + part(padded, 12);
  std::vector<Buffer> frames{padded, tagged_after_padding, lldp(1)};
  for (size_t size = 1; size < 600; ++size)
    frames.push_back(datagram(size) + filler(size % 24, size));
  const Inspection inspection = inspect(frames);
  EXPECT_EQ(inspection.tally.statuses[Check::eth_fcs], (CountsBy<Status, status_count>{}));
  EXPECT_EQ(inspection.decisions.at(0).fcs_size, 0);
  EXPECT_GT(inspection.decisions.at(0).trailers, 400);
  EXPECT_EQ(
      inspect({with_fcs(datagram(1, 7)), padded, tagged_after_padding, datagram(2) + filler(16)})
          .lines,
      (Lines{good, bare, bare, bare}));
}

TEST(FcsDetection, AnFcsMayFollowATrailer) {
  const Buffer frame = with_fcs(datagram(1) + filler(16));
  EXPECT_EQ(inspect({frame, bad_fcs(frame)}).lines, (Lines{good, "eth.fcs:bad ipv4 udp"}));
}

TEST(FcsDetection, DamageToTheHeadersOrTheLengthDoesNotHideIt) {
  Random random(5);
  std::vector<Buffer> frames;
  for (size_t i = 0; i < 3000; ++i) {
    const Buffer frame = with_fcs(i % 3 == 0 ? eth(ip6(tcp())) : datagram(i));
    frames.push_back(i % 2 == 0 ? frame : garbled(frame, random.below(frame.size() - 1)));
    if (i % 100 == 99) frames.back() = part(frame, 0, 20 + random.below(frame.size() - 24));
  }
  EXPECT_EQ(inspect(frames).tally.statuses[Check::eth_fcs][Status::bad], 1500);
}

TEST(FcsDetection, AFrameThatLostPartOfItsFcsIsBadAndOneThatLostAllHidesNoOther) {
  const Buffer frame = with_fcs(datagram(1));
  for (const size_t before : {20U, 300U}) {
    std::vector<Buffer> frames(before, frame);
    for (const size_t lost : {4U, 1U, 2U, 3U})
      frames.push_back(part(frame, 0, frame.size() - lost));
    frames.push_back(bad_fcs(with_fcs(lldp(9))));
    EXPECT_EQ(inspect(frames).tally.statuses[Check::eth_fcs][Status::bad], 4);
  }
}

TEST(FcsDetection, TheHostsFirstFrameMayBeOneThatDoesNotStateAnIpLength) {
  const Buffer large = eth(ip4(tcp(filler(3000))), 2);
  const Buffer own[] = {with(with(large, 16, Buffer(2)), 24, Buffer(2)),
                        with(eth(ip6(tcp(filler(3000))), 2), 18, Buffer(2)),
                        eth(0x88cc, hex("0246") + filler(70) + hex("0000"), 2),
                        eth(0x88cc, hex("0246") + filler(70), 2),
                        eth(0x8809, hex("0101") + filler(108), 2),
                        eth(0x888e, hex("0200 0050") + filler(80), 2)};
  for (const Buffer& frame : own) {
    std::vector<Buffer> frames(300, with_fcs(datagram(1)));
    frames.push_back(frame);
    EXPECT_EQ(inspect(frames).tally.bad_frames, 0);
  }
}

TEST(FcsDetection, ARadioHeaderWithoutFlagsSaysNothing) {
  const Buffer header = hex("0000 0800 00000000");
  const Buffer frame = header + with_crc32(hex("8000") + filler(40));
  EXPECT_EQ(inspect({frame, bad_fcs(frame)}, {LinkType::radiotap}).lines,
            (Lines{"wlan.fcs", "wlan.fcs:bad"}));
}

TEST(FcsDetection, PppMayChangeToThirtyTwoBits) {
  std::vector<Buffer> frames(3, with_crc16(hex("ff03 c021") + filler(20)));
  frames.insert(frames.end(), 30, with_crc32(hex("ff03 c021") + filler(20)));
  EXPECT_EQ(inspect(frames, {LinkType::hdlc_line}).lines, Lines(33, "hdlc.fcs"));
}

TEST(FcsDetection, ANearMissIsEvidenceByItself) {
  const Buffer frame = datagram(1);
  const auto fcs = static_cast<uint32_t>(reference::crc(ieee_crc, frame));
  EXPECT_EQ(verdicts(frame + big(fcs, 4)), "eth.fcs:bad/byte-swapped ipv4 udp");
  EXPECT_EQ(verdicts(frame + little(~fcs, 4)), "eth.fcs:bad/inverted ipv4 udp");
  EXPECT_EQ(verdicts(flipped(with_fcs(frame), 2)), "eth.fcs:bad/single-bit ipv4 udp");
  EXPECT_EQ(verdicts(bad_fcs(with_fcs(frame))), bare);
}

TEST(FcsDetection, ADeclarationCountsAndAnOptionDecides) {
  const Buffer frame = bad_fcs(with_fcs(datagram(1)));
  const auto told = [](FcsMode mode) {
    return Setting{.declared_fcs = 4, .options = {.fcs = mode, .observe_all = true}};
  };
  EXPECT_EQ(verdicts(frame, declared), "eth.fcs:bad ipv4 udp");
  EXPECT_EQ(verdicts(with_fcs(datagram(1)), {.declared_fcs = 0}), good);
  EXPECT_EQ(verdicts(frame, told(FcsMode::absent)), bare);
  Setting present = told(FcsMode::present);
  present.declared_fcs = 0;
  EXPECT_EQ(verdicts(frame, present), "eth.fcs:bad ipv4 udp");
}

TEST(FcsDetection, ItMayBeSwitchedOnPartWay) {
  std::vector<Buffer> frames(1000, datagram(1));
  frames.insert(frames.end(), 3, with_fcs(datagram(2)));
  frames.push_back(bad_fcs(with_fcs(datagram(3))));
  EXPECT_EQ(inspect(frames).lines.back(), "eth.fcs:bad ipv4 udp");
}

TEST(FcsDetection, FindsTheWidthOfAnHdlcFcs) {
  for (const auto seal : {with_crc16, with_crc32}) {
    const auto frame = [&](uint64_t seed) { return seal(hex("ff03 c021") + filler(20, seed)); };
    const Inspection inspection =
        inspect({bad_fcs(frame(1)), frame(2), frame(3)}, {LinkType::ppp_hdlc});
    EXPECT_EQ(inspection.lines, (Lines{"hdlc.fcs:bad", "hdlc.fcs", "hdlc.fcs"}));
    EXPECT_EQ(inspection.decisions.at(0).fcs_size, seal({}).size());
  }
}

TEST(FcsDetection, AChanceMatchOfSixteenBitsProvesNothing) {
  std::vector<Buffer> frames;
  for (uint64_t seed = 0; seed < 1000; ++seed)
    frames.push_back(hex("ff03 c021") + filler(20, seed));
  frames[3] = with_crc16(frames[3]);
  frames[700] = with_crc16(frames[700]);
  EXPECT_EQ(inspect(frames, {LinkType::ppp}).lines, Lines(1000));
}

TEST(Diagnosis, NamesEachCause) {
  const Buffer frame = eth(ip4(tcp()));
  const Buffer sum = part(frame, 50, 52);
  const auto stored = [&](const Buffer& value) { return verdicts(with(frame, 50, value)); };
  EXPECT_EQ(stored({sum[1], sum[0]}), "ipv4 tcp:bad/byte-swapped");
  EXPECT_EQ(stored(big(~be16(sum.data()) & 0xffff, 2)), "ipv4 tcp:bad/inverted");
  EXPECT_EQ(stored(Buffer(2)), "ipv4 tcp:bad/zero");
  EXPECT_EQ(stored(part(summed(with(part(frame, 34), 16, Buffer(2)), 16), 16, 18)),
            "ipv4 tcp:bad/no-pseudo-header");
  EXPECT_EQ(verdicts(flipped(frame, 70)), "ipv4 tcp:bad");
  EXPECT_EQ(verdicts(with_fcs(flipped(frame, 70))), "eth.fcs ipv4 tcp:bad/under-good-fcs");
  EXPECT_EQ(verdicts(frame + Buffer(4), declared), "eth.fcs:bad/zero ipv4 tcp");
}

TEST(Diagnosis, LocatesABitInFramesUpToTheLimit) {
  for (const size_t size : {size_t{9018}, longest_located_unit}) {
    const Buffer frame = with_crc32(eth(0x88b5, filler(size - 18)));
    for (const size_t byte : {size_t{0}, size_t{4711}, size - 5, size - 1}) {
      const WalkFinding finding = inspect({flipped(frame, byte, 6)}, declared).findings.at(0);
      EXPECT_EQ(std::tuple(finding.cause, finding.byte, finding.bit),
                std::tuple(Cause::single_bit, byte, 6));
    }
  }
}

TEST(Diagnosis, LocatesABitBehindOtherHeaders) {
  for (const auto& [name, frame, expected, link] : specimens()) {
    const size_t start = name == "sctp" ? 34 : 17;
    if (name != "sctp" && name != "radiotap with padding") continue;
    for (size_t byte = start + 2; byte < frame.size(); ++byte) {
      const auto findings = inspect({flipped(frame, byte, 3)}, {link}).findings;
      const WalkFinding& finding = name == "sctp" ? findings.at(1) : findings.at(0);
      if (name != "sctp" && (byte - start) / 2 == 13) {
        EXPECT_EQ(finding.status, Status::good) << "the padding is not covered";
      } else {
        EXPECT_EQ(std::tuple(finding.cause, finding.byte, finding.bit),
                  std::tuple(Cause::single_bit, byte, 3))
            << name;
      }
    }
  }
}

}  // namespace
}  // namespace wiresum::test::fcs_test
