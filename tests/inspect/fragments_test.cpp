#include "inspect/walk/fragments.hpp"

#include "inspect/harness.hpp"

namespace wiresum::test::fragments_test {
namespace {

const Payload datagram = udp(filler(193));  // 201 bytes

Buffer piece(size_t begin, size_t end, uint16_t id = 1, const Payload& payload = datagram) {
  return eth(fragment4(payload, begin, end, id));
}

uint64_t lost(const Inspection& inspection) {
  return inspection.tally.reasons[Check::udp][Reason::lost_fragment];
}

TEST(Fragments, AreVerifiedInAnyOrderOnTheFrameThatCompletesThem) {
  std::array<size_t, 4> order{0, 1, 2, 3};
  do {
    std::vector<Buffer> v4;
    std::vector<Buffer> v6;
    for (const size_t i : order) {
      v4.push_back(piece(64 * i, 64 * i + 64));
      v6.push_back(eth(
          fragment6(after_extension(60, hex("00 0104 00000000"), datagram), 64 * i, 64 * i + 64)));
    }
    EXPECT_EQ(inspect(v4).lines, (Lines{"ipv4", "ipv4", "ipv4", "ipv4 udp"}));
    EXPECT_EQ(inspect(v6).lines, (Lines{"", "", "", "udp"}));
    v4[1] = flipped(v4[1], v4[1].size() - 1);
    EXPECT_EQ(inspect(v4).lines.back(), "ipv4 udp:bad");
  } while (std::ranges::next_permutation(order).found);
}

TEST(Fragments, DuplicatesAndAgreeingOverlapsCountOnce) {
  EXPECT_EQ(inspect({piece(0, 64), piece(0, 64), piece(32, 128), piece(96, 201)}).lines.back(),
            "ipv4 udp");
}

TEST(Fragments, OverlapsThatDisagreeAreNeitherGoodNorBad) {
  EXPECT_EQ(inspect({piece(0, 64), flipped(piece(32, 128), 40), piece(96, 201)}).lines.back(),
            "ipv4 udp:unverifiable/conflicting-fragments");
}

TEST(Fragments, AReusedIdentifierStartsANewDatagram) {
  const Payload later = udp(filler(193, 2));
  EXPECT_EQ(inspect({piece(0, 64), piece(0, 64, 1, later), piece(64, 201, 1, later)}).lines.back(),
            "ipv4 udp");
}

TEST(Fragments, ALateDuplicateIsNeitherALossNorPartOfTheNextDatagram) {
  const Payload later = udp(filler(193, 2));
  const Buffer head = piece(0, 64);
  const Buffer tail = piece(64, 201);
  EXPECT_EQ(inspect({head, head, tail, tail}).lines, (Lines{"ipv4", "ipv4", "ipv4 udp", "ipv4"}));
  EXPECT_EQ(inspect({head, tail, head, tail}).lines,
            (Lines{"ipv4", "ipv4 udp", "ipv4", "ipv4 udp"}));
  EXPECT_EQ(inspect({head, tail, tail, piece(0, 64, 1, later), piece(64, 201, 1, later)}).lines,
            (Lines{"ipv4", "ipv4 udp", "ipv4", "ipv4", "ipv4 udp"}));
}

TEST(Fragments, TheSameAddressesOnAnotherPathAreAnotherDatagram) {
  const std::function<Buffer(const Buffer&, uint8_t)> paths[] = {
      [](const Buffer& ip, uint8_t n) { return eth(0x8100, big(n, 2) + hex("0800") + ip); },
      [](const Buffer& ip, uint8_t n) { return eth(0x8847, big(n << 12 | 0x140, 4) + ip); },
      [](const Buffer& ip, uint8_t n) {
        return eth(ip4(raw(47, hex("2000 0800") + big(n, 4) + ip)));
      },
      [](const Buffer& ip, uint8_t n) {
        return eth(ip4(udp(hex("08000000") + big(n << 8, 4) + eth(ip), 4789)));
      },
      [](const Buffer& ip, uint8_t n) { return with(eth(ip6(raw(4, ip))), 37, {n}); },
  };
  const Payload other = udp(filler(193, 2));
  for (const auto& on : paths) {
    const Inspection inspection =
        inspect({on(fragment4(datagram, 0, 64), 5), on(fragment4(other, 64, 201), 6),
                 on(fragment4(datagram, 64, 201), 5), on(fragment4(other, 0, 64), 6)});
    EXPECT_EQ(inspection.tally.bad_frames + lost(inspection), 0);
    EXPECT_TRUE(inspection.lines[2].ends_with("ipv4 udp") &&
                inspection.lines[3].ends_with("ipv4 udp"));
  }
}

TEST(Fragments, InterleavedDatagramsAreKeptApart) {
  const Payload other = tcp(filler(100));
  EXPECT_EQ(inspect({piece(0, 64), piece(0, 64, 2), piece(0, 64, 1, other), piece(64, 201, 2),
                     piece(64, 201, 1, other), piece(64, 201)})
                .lines,
            (Lines{"ipv4", "ipv4", "ipv4", "ipv4 udp", "ipv4 tcp", "ipv4 udp"}));
}

TEST(Fragments, ALostOrSnappedOneLeavesTheDatagramUnverifiable) {
  EXPECT_EQ(inspect({piece(0, 64), piece(128, 201)}).lines,
            (Lines{"ipv4 udp:unverifiable/lost-fragment", "ipv4"}));
  EXPECT_EQ(inspect({piece(0, 64), piece(64, 201)}, {.snap_length = 100}).lines.back(),
            "ipv4 udp:unverifiable/snapped");
}

TEST(Fragments, WhatTheyCarryIsWalkedToo) {
  const Payload tunnel = gre(0x0800, ip4(sctp(filler(100))));
  EXPECT_EQ(inspect({piece(0, 64, 1, tunnel), piece(64, 999, 1, tunnel)}).lines.back(),
            "ipv4 gre ipv4 sctp");
}

TEST(Fragments, TheCauseIsUnderGoodFcsOnlyIfEveryFcsIsGood) {
  const Buffer last = with_fcs(piece(64, 201));
  EXPECT_EQ(inspect({with_fcs(flipped(piece(0, 64), 60)), last}).lines[1],
            "eth.fcs ipv4 udp:bad/under-good-fcs");
  EXPECT_EQ(inspect({flipped(with_fcs(piece(0, 64)), 60), last}).lines[1], "eth.fcs ipv4 udp:bad");
}

TEST(Fragments, OneThatEndsPastTheLongestDatagramIsMalformed) {
  EXPECT_EQ(verdicts(eth(ip4(raw(17, filler(64)), {.fragment = 0x1fff}))),
            "ipv4 udp:malformed/length-too-long");
}

TEST(Fragments, AnAbsurdWireLengthDoesNotWrapAround) {
  const Buffer bytes = with(eth(ip4(raw(17, filler(64)), {.fragment = 9})), 16, Buffer(2));
  const Frame frame{bytes.data(), static_cast<uint32_t>(bytes.size()), UINT32_MAX, 1};
  StagedInspector inspector;
  inspector.inspect({&frame, 1});
  inspector.finish();
  EXPECT_EQ(inspector.tally().statuses[Check::udp][Status::malformed], 1);
}

TEST(Fragments, AreGivenUpPastTheLimitsOfAgeCountAndMemory) {
  const std::vector<Buffer> pair{piece(0, 64), piece(64, 201)};
  EXPECT_EQ(lost(inspect(pair, {.gap_ns = FragmentTable::max_age_ns})), 0);
  EXPECT_EQ(lost(inspect(pair, {.gap_ns = FragmentTable::max_age_ns + 1})), 2);

  const auto survives = [&](size_t others, uint16_t place) {
    std::vector<Buffer> frames{pair[0]};
    for (size_t i = 0; i < others; ++i) {
      frames.push_back(
          eth(ip4(raw(17, Buffer(8)), {.id = static_cast<uint16_t>(2 + i), .fragment = place})));
    }
    frames.push_back(pair[1]);
    return lost(inspect(frames)) == others;
  };
  EXPECT_TRUE(survives(FragmentTable::max_datagrams - 2, 1));
  EXPECT_FALSE(survives(FragmentTable::max_datagrams, 1));
  EXPECT_TRUE(survives(200, 8000));
  EXPECT_FALSE(survives(300, 8000));
}

}  // namespace
}  // namespace wiresum::test::fragments_test
