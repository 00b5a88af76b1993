#include "inspect/repairing.hpp"

namespace wiresum::test::repair_test {
namespace {

Buffer vxlan(const Buffer& inner) { return eth(ip4(udp(hex("08000000 00000100") + inner, 4789))); }

TEST(Repair, RestoresEveryCheckFieldOfEverySpecimenAndTouchesNothingElse) {
  for (const auto& [name, bare, expected, link] : specimens()) {
    const bool ethernet = link == LinkType::ethernet;
    const Buffer frame = ethernet ? with_fcs(bare + filler(5)) : bare;
    // A sound frame beside it shows that there is an FCS.
    EXPECT_EQ(repair({frame}, {}, {link}).frames, Frames{frame}) << name;
    Buffer damaged = frame;
    for (const WalkFinding& finding : inspect({frame}, {link}).findings) {
      const bool told_only_by_matching =
          finding.check == Check::eth_fcs && finding.field.offset + 7 < frame.size();
      if (!finding.has_values() || finding.reassembled || told_only_by_matching) continue;
      damaged = flipped(flipped(damaged, finding.field.offset, 2), finding.field.offset + 1, 4);
    }
    const Repaired repaired = repair({frame, damaged}, {}, {link});
    EXPECT_EQ(repaired.frames, (Frames{frame, frame})) << name;
    EXPECT_EQ(repaired.tally.failures_left, 0) << name;
  }
}

TEST(Repair, KeepsTheOuterLayersRightWhenOnlyAnInnerOneIsChosen) {
  const Buffer inner = eth(ip4(tcp()));
  RepairPlan only_tcp;
  only_tcp.checks.reset().set(static_cast<size_t>(Check::tcp));
  const Repaired repaired =
      repair({with_fcs(vxlan(with_fcs(flipped(flipped(inner, 50), 24))))}, only_tcp);
  EXPECT_EQ(repaired.frames[0], with_fcs(vxlan(with_fcs(flipped(inner, 24)))));
  EXPECT_EQ(repaired.tally.checks[Check::tcp][Mending::resealed], 1);
  EXPECT_EQ(repaired.tally.checks[Check::eth_fcs][Mending::updated], 2);
  EXPECT_EQ(repaired.tally.checks[Check::ipv4][Mending::not_chosen], 1);
  EXPECT_EQ(repaired.tally.failures_left, 1);
}

TEST(Repair, CanBeLimitedToOffloadedSums) {
  const Buffer sound = eth(ip4(tcp()));
  const Buffer offloaded =
      with(with(sound, 24, Buffer(2)), 50, big(sum_of(hosts4.pseudo_header(6, 51)), 2));
  EXPECT_EQ(repair({offloaded, flipped(sound, 60)}, {.offloaded_only = true}).frames,
            (Frames{sound, flipped(sound, 60)}));
}

TEST(Repair, LeavesAnAbsentSumAbsent) {
  const Buffer frame = with(eth(ip4(udp())), 40, Buffer(2));
  EXPECT_EQ(repair({flipped(frame, 24)}).frames, Frames{frame});
}

TEST(Repair, RestoresAnySingleBitWhenAsked) {
  const Buffer frame = with_fcs(vxlan(eth(ip4(tcp()))));
  Frames damaged;
  for (size_t bit = 0; bit < 8 * frame.size(); ++bit)
    damaged.push_back(flipped(frame, bit / 8, bit % 8));
  const Repaired repaired = repair(damaged, {.correct_bits = true});
  EXPECT_EQ(repaired.frames, Frames(damaged.size(), frame));
  EXPECT_EQ(repaired.tally.checks[Check::eth_fcs][Mending::bit_restored], damaged.size());
  EXPECT_NE(repair({damaged[999]}).frames[0], frame);

  const Buffer with_sctp = eth(ip4(sctp()));
  EXPECT_EQ(repair({with_fcs(flipped(with_sctp, 70))}, {.correct_bits = true}).frames[0],
            with_fcs(with_sctp));
}

TEST(Repair, AddsAndStripsTheFcs) {
  const Buffer runt = eth(ip4(udp({})));
  const Buffer frame = eth(ip4(tcp()));
  const Repaired added = repair({runt, frame, with_fcs(frame)}, {.fcs = RepairPlan::Fcs::add});
  EXPECT_EQ(added.frames, (Frames{with_fcs(runt), with_fcs(frame), with_fcs(frame)}));
  EXPECT_EQ(std::tuple(added.tally.fcs_added, added.tally.frames_padded), std::tuple(2, 1));
  EXPECT_EQ(repair({frame, with_fcs(frame)}, {.fcs = RepairPlan::Fcs::strip}).frames,
            (Frames{frame, frame}));
}

TEST(Repair, MendsADatagramWholeOrNotAtAll) {
  const Payload sound = udp(filler(150));
  const Payload wrong = raw(17, flipped(sound.bytes(hosts4), 6));
  const auto pieces = [](const Payload& payload) {
    const auto piece = [&](size_t begin, size_t end) {
      return with_fcs(vxlan(eth(fragment4(payload, begin, end))));
    };
    return Frames{piece(0, 64), piece(128, 158), piece(0, 64), piece(64, 128)};
  };
  const Repaired whole = repair(pieces(wrong));
  EXPECT_EQ(whole.frames, pieces(sound));
  EXPECT_EQ(whole.tally.frames_changed, 2);
  EXPECT_EQ(whole.tally.failures_left, 0);

  Frames incomplete = pieces(wrong);
  incomplete.pop_back();
  EXPECT_EQ(repair(incomplete).frames, incomplete);

  Repairer hurried({}, {});
  const Frames frames = pieces(wrong);
  hurried.inspector().inspect(std::span<const Frame>(frames_of(frames, {})).first(2));
  EXPECT_EQ(hurried.settled(), 0);
  hurried.settle(2);
  hurried.inspector().inspect(std::span<const Frame>(frames_of(frames, {})).subspan(2));
  hurried.inspector().finish();
  EXPECT_EQ(hurried.repairs().frames_changed, 0);
  EXPECT_EQ(hurried.repairs().checks[Check::udp][Mending::scattered], 1);
}

TEST(Repair, ABitRestoredInOneFragmentIsNotResealedOverInAnother) {
  const Frames sound{with_fcs(eth(fragment4(udp(filler(150)), 0, 64))),
                     with_fcs(eth(fragment4(udp(filler(150)), 64, 158)))};
  for (size_t bit = 0; bit < 8 * sound[1].size(); ++bit) {
    const Repaired repaired =
        repair({sound[0], flipped(sound[1], bit / 8, bit % 8)}, {.correct_bits = true});
    ASSERT_EQ(repaired.frames, sound) << bit;
    ASSERT_EQ(repaired.tally.failures_left, 0) << bit;
  }
}

TEST(Repair, MendsALateDuplicateLikeItsOriginal) {
  const auto pieces = [](const Payload& payload) {
    const Buffer head = eth(fragment4(payload, 0, 16));
    return Frames{eth(fragment4(payload, 16, 38)), head, head};
  };
  const Frames wrong = pieces(raw(17, flipped(udp().bytes(hosts4), 6)));
  EXPECT_EQ(repair(wrong).frames, pieces(udp()));
  // A bit restored outside the IP header does not stop the datagram from being mended.
  EXPECT_EQ(repair({flipped(with_fcs(wrong[0]), 3), with_fcs(wrong[1])}, {.correct_bits = true})
                .frames[1],
            with_fcs(pieces(udp())[1]));
}

TEST(Repair, JudgesAFrameAsItWillBeOnceItsFcsHasChanged) {
  using Fcs = RepairPlan::Fcs;
  const Buffer sound = eth(ip4(tcp()));
  const Buffer offloaded = with(sound, 24, Buffer(2));
  const Repaired stripped =
      repair({with_fcs(offloaded)}, {.offloaded_only = true, .fcs = Fcs::strip});
  EXPECT_EQ(std::tuple(stripped.frames[0], stripped.tally.failures_left), std::tuple(sound, 0));
  EXPECT_EQ(repair({offloaded}, {.checks = {}, .fcs = Fcs::add}).tally.failures_left, 1);
  EXPECT_EQ(
      repair({flipped(with_fcs(sound), 60)}, {.correct_bits = true, .fcs = Fcs::strip}).frames[0],
      sound);

  for (const Buffer& whole : {eth(ip4(udp(filler(10)))), llc(filler(38))}) {
    const Buffer cut = part(whole, 0, 49);
    EXPECT_EQ(repair({cut}, {.fcs = Fcs::add}).frames[0], with_crc32(cut));
  }
}

TEST(Repair, AnAwkwardFramePassesThroughAndIsCounted) {
  const Buffer sound = eth(ip4(udp()));
  const Buffer cut = part(sound, 0, 66);
  const Repaired repaired =
      repair({flipped(sound, 41), cut, {}, flipped(sound, 25), flipped(cut, 25)});
  EXPECT_EQ(repaired.frames, (Frames{sound, cut, {}, sound, cut}));
  EXPECT_EQ(repaired.tally.checks[Check::ipv4][Mending::malformed], 2);
}

}  // namespace
}  // namespace wiresum::test::repair_test
