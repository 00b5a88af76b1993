// IEEE 802.3br's mPackets, and frames that still have their preamble.
#include "inspect/repairing.hpp"
#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::preemption_test {
namespace {

const Setting mpackets{LinkType::mpacket};
const Buffer long_frame = eth(ip4(udp(filler(400))));
const Buffer express = preamble + with_fcs(eth(ip4(tcp())));

Frames interleaved() {
  const Frames pieces = preempted(long_frame, {60, 150, 300}, 2);
  return {pieces[0], express, pieces[1], pieces[2], express, pieces[3]};
}

TEST(Preemption, EachPieceIsVerifiedAndTheLastGivesThePacket) {
  const Buffer zeros(60);
  const Buffer verify =
      Buffer(7, 0x55) + hex("07") + zeros + little(reference::crc(ieee_crc, zeros) ^ 0xffff, 4);
  EXPECT_EQ(verdicts(verify, mpackets), "eth.fcs");
  EXPECT_EQ(inspect(interleaved(), mpackets).lines,
            (Lines{"eth.fcs", "eth.fcs ipv4 tcp", "eth.fcs", "eth.fcs", "eth.fcs ipv4 tcp",
                   "eth.fcs ipv4 udp"}));
  EXPECT_EQ(inspect(preempted(long_frame, {60, 120, 180, 240, 300, 360}), mpackets).lines.back(),
            "eth.fcs ipv4 udp");
  EXPECT_EQ(inspect(preempted(flipped(long_frame, 99), {60}), mpackets).lines.back(),
            "eth.fcs ipv4 udp:bad/under-good-fcs");
}

TEST(Preemption, TsharkAgreesWithThePieces) {
  if (!is_installed("tshark")) GTEST_SKIP() << "tshark is not installed";
  const Scratch scratch;
  scratch.write("a.pcap", pcap_file(interleaved(), {274}));
  const Outcome outcome = scratch.run(
      "tshark -r a.pcap -Y 'fpp && !(fpp.checksum.status == 0)' -T fields -e frame.number -e "
      "udp.length");
  EXPECT_EQ(outcome.out, "1\t\n2\t\n3\t\n4\t\n5\t\n6\t408\n");
}

TEST(Preemption, OnlyTheDamagedPieceIsBlamedAndItsBitIsRestored) {
  const Frames sound = interleaved();
  for (const size_t piece : {0, 2, 3, 5}) {
    for (size_t byte = 8; byte < sound[piece].size(); ++byte) {
      Frames damaged = sound;
      damaged[piece] = flipped(damaged[piece], byte, 3);
      const Inspection inspection = inspect(damaged, mpackets);
      ASSERT_EQ(inspection.tally.bad_frames, 1) << piece << ", " << byte;
      ASSERT_TRUE(inspection.lines[piece].starts_with("eth.fcs:bad/single-bit"))
          << piece << ", " << byte;
      ASSERT_EQ(inspection.suspects(), "link=1");
      ASSERT_EQ(repair(damaged, {.correct_bits = true}, mpackets).frames, sound)
          << piece << ", " << byte;
    }
  }
}

TEST(Preemption, APieceThatOthersBuildOnIsNotResealed) {
  Frames damaged = interleaved();
  damaged[2] = garbled(damaged[2], 30);
  const Repaired repaired = repair(damaged, {}, mpackets);
  EXPECT_EQ(repaired.frames, damaged);
  EXPECT_EQ(repaired.tally.checks[Check::eth_fcs][Mending::scattered], 1);

  damaged = interleaved();
  damaged[5] = garbled(damaged[5], damaged[5].size() - 3);
  EXPECT_EQ(repair(damaged, {}, mpackets).frames, interleaved());
}

TEST(Preemption, AMissingPieceFailsNothing) {
  for (const int missing : {0, 2, 5}) {
    Frames frames = interleaved();
    frames.erase(frames.begin() + missing);
    const Tally tally = inspect(frames, mpackets).tally;
    EXPECT_EQ(tally.bad_frames, 0) << missing;
    EXPECT_EQ(tally.statuses[Check::udp][Status::good], 0);
    EXPECT_NE(
        tally.skipped[Reason::lost_fragment] + tally.reasons[Check::eth_fcs][Reason::lost_fragment],
        0);
  }
}

TEST(Preamble, IsNoPartOfTheFrame) {
  const Buffer frame = eth(ip4(udp({})));
  EXPECT_EQ(verdicts(preamble + with_fcs(frame)), "eth.fcs ipv4 udp");
  EXPECT_EQ(verdicts(part(preamble, 1) + with_fcs(frame)), "eth.fcs ipv4 udp");
  EXPECT_EQ(repair({preamble + frame}, {.fcs = RepairPlan::Fcs::add}).frames[0],
            preamble + with_fcs(frame));
  EXPECT_EQ(verdicts(with(express, 2, {0x54}), mpackets), "eth.fcs ipv4 tcp");
  EXPECT_EQ(inspect({with(express, 7, {0xd4})}, mpackets).tally.bad_frames, 1);
}

}  // namespace
}  // namespace wiresum::test::preemption_test
