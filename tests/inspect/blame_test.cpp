// Whom all the frames together point to.
#include "base/random.hpp"
#include "inspect/harness.hpp"

namespace wiresum::test::blame_test {
namespace {

constexpr size_t sum_at = 40;  // UDP's

Buffer frame(size_t i, uint8_t sender = 1) { return eth(ip4(udp(filler(200, i))), sender); }
Buffer stomped(const Buffer& bytes) { return bytes + little(~reference::crc(ieee_crc, bytes), 4); }

std::string suspects(const std::vector<Buffer>& frames, const Setting& setting = {}) {
  return inspect(frames, setting).suspects();
}

TEST(Blame, EveryFcsWrongOverIntactPacketsIsTheSenders) {
  const auto foreign = [](size_t i) { return frame(i) + filler(4, i); };
  EXPECT_EQ(suspects(series(10, foreign), declared), "sender=10");
  EXPECT_EQ(
      suspects(
          series(10, [](size_t i) { return frame(i, static_cast<uint8_t>(i)) + filler(4, i); }),
          declared),
      "sender=10");
  EXPECT_EQ(suspects(series(2, foreign), declared), "unknown=2");
  EXPECT_EQ(suspects(series(10, [](size_t i) { return eth(0x88b5, filler(90, i)); }), declared),
            "unknown=10");
}

TEST(Blame, OneSenderMayBeAtFaultAndTheLinkToo) {
  const auto frames = series(200, [](size_t i) {
    if (i % 20 == 0) return frame(i, 2) + filler(4, i);
    return i % 50 == 1 ? garbled(with_fcs(frame(i)), i) : with_fcs(frame(i));
  });
  EXPECT_EQ(suspects(frames), "link=4 sender=10");
}

TEST(Blame, NoiseIsTheLinksAtAnyRateAndFrameSize) {
  for (const size_t size : {0U, 200U}) {
    for (const double rate : {0.02, 0.5, 1.0}) {
      Random random(size);
      const auto frames = series(3000, [&](size_t i) {
        Buffer sealed = with_fcs(eth(ip4(udp(filler(size, i)))));
        if (!random.chance(rate)) return sealed;
        const size_t at = random.below(sealed.size() - 1);
        return i % 2 == 0 ? garbled(sealed, at) : flipped(sealed, at);
      });
      const Inspection inspection = inspect(frames, declared);
      EXPECT_EQ(inspection.suspects(), "link=" + std::to_string(inspection.tally.bad_frames));
    }
  }
}

TEST(Blame, AnInvertedFcsIsAMarkFromUpstreamOnlyAmongRightOnes) {
  const Buffer sound = with_fcs(frame(1));
  EXPECT_EQ(suspects({sound, stomped(flipped(frame(2), 90)), stomped(frame(3))}), "upstream=2");
  EXPECT_EQ(suspects(series(5, [](size_t i) { return stomped(frame(i)); })), "sender=5");
  EXPECT_EQ(suspects({stomped(frame(1))}), "unknown=1");
}

TEST(Blame, DamageInsideAPacketIsPlacedOnlyByAnFcs) {
  const auto damaged = [](size_t i) { return i % 2 == 0 ? frame(i) : garbled(frame(i), 60 + i); };
  EXPECT_EQ(suspects(series(20, damaged)), "unknown=10");
  EXPECT_EQ(suspects(series(20, [&](size_t i) { return with_fcs(damaged(i)); })), "middlebox=10");
  // Copies of one packet share their stored sum, however they are damaged.
  EXPECT_EQ(suspects(series(20,
                            [](size_t i) {
                              return with_fcs(i == 0 ? frame(0) : garbled(frame(0), 60 + 7 * i));
                            })),
            "middlebox=19");
}

// The checksum of a frame's datagram, by a sender that adds its words in 32 bits and then
// `finish`es.
Buffer summed_by(const Buffer& sound, uint32_t (*finish)(uint32_t)) {
  const Buffer words =
      hosts4.pseudo_header(17, sound.size() - 34) + part(with(sound, sum_at, Buffer(2)), 34);
  uint32_t sum = 0;
  for (size_t at = 0; at < words.size(); at += 2) sum += be16(&words[at]);
  return with(sound, sum_at, big(~finish(sum) & 0xffff, 2));
}

TEST(Blame, ASumThatIsWrongInOneWayIsTheSenders) {
  const std::pair<Ground, std::function<Buffer(size_t)>> faults[] = {
      {Ground::fixed_sum, [](size_t i) { return with(frame(i), sum_at, hex("dead")); }},
      {Ground::lost_carry,
       [](size_t i) { return summed_by(frame(i), [](uint32_t sum) { return sum; }); }},
      {Ground::lost_carry,
       [](size_t i) { return with(frame(i), sum_at, big(be16(&frame(i)[sum_at]) + 1, 2)); }},
      {Ground::payload_left_out, [](size_t i) {
         return eth(
             ip6(under_pseudo_header(58, hex("8000 0000 0001") + big(i, 2) + filler(56, i), 2, 8)));
       }}};
  for (const auto& [ground, make] : faults) {
    for (const bool sealed : {false, true}) {
      const Inspection inspection = inspect(
          series(8, [&, &make = make](size_t i) { return sealed ? with_fcs(make(i)) : make(i); }));
      EXPECT_EQ(inspection.suspects(), "sender=8");
      EXPECT_EQ(inspection.blame.counts().at(0).ground, ground);
    }
  }
}

TEST(Blame, OneSumOverPacketsThatDifferLittleIsTheSendersToo) {
  const auto counter = [](size_t i) { return eth(ip4(udp(big(i, 4) + Buffer(100)))); };
  const auto next_id = [](size_t i) { return eth(ip4(udp(), {.id = static_cast<uint16_t>(i)})); };
  EXPECT_EQ(suspects(series(9,
                            [&](size_t i) {
                              return with(counter(i), sum_at, part(counter(0), sum_at, sum_at + 2));
                            })),
            "sender=8");
  EXPECT_EQ(
      suspects(series(9, [&](size_t i) { return with(next_id(i), 24, part(next_id(0), 24, 26)); })),
      "sender=8");
}

TEST(Blame, WhatOnlyLooksLikeASendersFaultIsNot) {
  const auto zeros = [](size_t i) { return eth(ip4(udp(Buffer(200 + i)))); };
  EXPECT_EQ(suspects(series(
                5, [&](size_t i) { return with_fcs(with(zeros(i), 60 + 30 * i, filler(8, i))); })),
            "middlebox=5");
  // A switch that marks congestion, and leaves the header's sum as it was.
  EXPECT_EQ(suspects(series(5, [&](size_t i) { return with_fcs(flipped(zeros(i), 15)); })),
            "middlebox=5");
  const auto frames = series(50, [](size_t i) {
    return i % 10 == 0 ? eth(0x0806, hex("0001 0800 06 04") + Buffer(40), 2) + filler(4, i)
                       : with_fcs(frame(i));
  });
  EXPECT_EQ(suspects(frames), "unknown=5");
}

TEST(Blame, MemoryIsBoundedAndNoFrameIsLost) {
  const auto frames = series(3 * Blame::max_senders, [](size_t i) {
    return i == 0 ? with_fcs(frame(0))
                  : flipped(with(with_fcs(frame(0)), 6, filler(6, i)), i % 2 * 99);
  });
  EXPECT_EQ(suspects(frames, declared), "link=" + std::to_string(frames.size() - 1));
}

}  // namespace
}  // namespace wiresum::test::blame_test
