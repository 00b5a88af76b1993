// Sums that a NIC had yet to fill in, or that merging on receipt has outdated.
#include "base/random.hpp"
#include "inspect/harness.hpp"

namespace wiresum::test::offload_test {
namespace {

constexpr size_t ip_sum_at = 24;
constexpr size_t udp_sum_at = 40;
constexpr size_t tcp_sum_at = 50;

Buffer zeroed(const Buffer& frame, size_t at) { return with(frame, at, Buffer(2)); }

// The headers of a packet with all of `data`, and the sum of one with its first `size` bytes.
Buffer merged(bool is_tcp, bool is_v6, const Buffer& data, size_t size) {
  const auto build = [&](const Buffer& bytes) {
    const Payload payload = is_tcp ? tcp(bytes) : udp(bytes);
    return eth(is_v6 ? ip6(payload) : ip4(payload));
  };
  const size_t at = (is_tcp ? tcp_sum_at : udp_sum_at) + (is_v6 ? 20 : 0);
  return with(build(data), at, part(build(part(data, 0, size)), at, at + 2));
}

TEST(LeftZero, IsOffloadBesideAZeroHeaderSumOrOnLoopback) {
  const Buffer segment = zeroed(eth(ip4(tcp())), tcp_sum_at);
  const Buffer datagram = zeroed(eth(ip4(udp())), udp_sum_at);
  const std::string header = "ipv4:offloaded/left-zero ";
  EXPECT_EQ(verdicts(zeroed(segment, ip_sum_at)), header + "tcp:offloaded/left-zero");
  EXPECT_EQ(verdicts(zeroed(datagram, ip_sum_at)), header + "udp:offloaded/left-zero");
  EXPECT_EQ(verdicts(segment), "ipv4 tcp:bad/zero");
  EXPECT_EQ(verdicts(datagram), "ipv4 udp:absent/not-sent");

  EXPECT_EQ(verdicts(hex("02000000") + part(segment, 14), {LinkType::null}),
            "ipv4 tcp:offloaded/left-zero");
  EXPECT_EQ(verdicts(with(segment, 0, Buffer(12))), "ipv4 tcp:offloaded/left-zero");
  EXPECT_EQ(verdicts(hex("0000 0304 0006 000000000000 0000 86dd") + zeroed(ip6(udp()), 46),
                     {LinkType::sll}),
            "udp:offloaded/left-zero");
  EXPECT_EQ(verdicts(zeroed(eth(ip4(gre(0x0800, ip4(udp())))), 38)),
            "ipv4 gre:offloaded/left-zero ipv4 udp");
}

TEST(LeftZero, IsNeverOffloadOnATap) {
  const Buffer frame = with_fcs(zeroed(zeroed(eth(ip4(tcp())), tcp_sum_at), ip_sum_at));
  EXPECT_EQ(verdicts(frame), "eth.fcs ipv4:bad/zero tcp:bad/zero");
  const std::string snapped = "eth.fcs:unverifiable/snapped ipv4:bad/zero tcp:unverifiable/snapped";
  EXPECT_EQ(verdicts(frame, {.declared_fcs = 4, .snap_length = 60}), snapped);
  EXPECT_EQ(verdicts(erf_record(2, Buffer(2), frame), {.link = LinkType::erf, .snap_length = 78}),
            snapped);
  EXPECT_EQ(verdicts(erf_record(22, {}, part(frame, 14)), {LinkType::erf}),
            "ipv4:bad/zero tcp:bad/zero");
}

TEST(PartialSum, OnAReceivedPacketIsWarnedOf) {
  const Buffer frame =
      with(eth(ip4(udp())), udp_sum_at, big(sum_of(hosts4.pseudo_header(17, 38)), 2));
  const auto cooked = [&](const char* type_and_hardware) {
    return inspect({hex(type_and_hardware) + hex("0006 020000000001 0000") + part(frame, 12)},
                   {LinkType::sll});
  };
  EXPECT_EQ(inspect({frame}, {.flags = Frame::inbound}).warnings(), "inbound-partial-sum=1");
  EXPECT_EQ(cooked("0000 0001").warnings(), "inbound-partial-sum=1");
  EXPECT_EQ(
      inspect({frame}).warnings() + cooked("0004 0001").warnings() + cooked("0000 0304").warnings(),
      "");
}

TEST(Merged, OnePacketIsEnoughForAUsualSize) {
  const std::string excused = ":offloaded/merged";
  EXPECT_EQ(verdicts(merged(true, false, filler(4 * 1460), 1460)), "ipv4 tcp" + excused);
  EXPECT_EQ(verdicts(merged(true, false, filler(1461), 1460)), "ipv4 tcp" + excused);
  EXPECT_EQ(verdicts(merged(true, true, filler(3 * 1380), 1380)), "tcp" + excused);
  EXPECT_EQ(verdicts(merged(true, false, filler(3 * 8960), 8960)), "ipv4 tcp" + excused);
  EXPECT_EQ(verdicts(merged(false, false, filler(3 * 1000), 1000)), "ipv4 udp" + excused);
}

TEST(Merged, AnyOtherSizeMustFitTwo) {
  for (const bool is_tcp : {false, true}) {
    const auto packet = [&](size_t i) {
      return merged(is_tcp, false, filler(400 + 50 * i, i), 133);
    };
    EXPECT_EQ(inspect(series(1, packet)).tally.bad_frames, 1);
    EXPECT_EQ(inspect({packet(0), packet(0)}).tally.bad_frames, 2);
    const Inspection several = inspect(series(20, packet));
    EXPECT_EQ(several.tally.reasons[is_tcp ? Check::tcp : Check::udp][Reason::merged], 20);
  }
  EXPECT_EQ(inspect(std::vector(2, merged(false, false, Buffer(700, 'x'), 100))).tally.bad_frames,
            0);
}

TEST(Merged, IsFoundAgainAfterManyWrongSumsInTheFlow) {
  const auto packet = [](size_t i) {
    const Buffer whole = merged(true, false, filler(400 + i, i), 133);
    return i < 100 ? flipped(flipped(whole, 60, 1), 61, 2) : whole;
  };
  // The searches at 128 and 129 find the size.
  EXPECT_EQ(inspect(series(300, packet)).tally.bad_frames, 128);
}

TEST(Merged, IsNotASumThatIsAlwaysWrongByTheSameAmount) {
  // A shorter length makes up for it, where the payload ends in zeros.
  for (const bool is_tcp : {false, true}) {
    const auto rewritten = series(50, [&](size_t i) {
      const Buffer data = big(i, 4) + Buffer(100);
      const Hosts before{hosts4.source, hex("c00001fc")};
      return eth(ip4(summed_for(before, is_tcp ? tcp(data) : udp(data))));
    });
    EXPECT_EQ(inspect(rewritten).tally.bad_frames, 50);
  }
}

TEST(Merged, IsNoExcuseForADatagramThatEndsBeforeItsPacket) {
  const Buffer packet = with(merged(false, false, filler(3 * 1000), 1000), 38, big(8 + 40, 2));
  EXPECT_EQ(verdicts(packet), "ipv4 udp:bad");
  EXPECT_EQ(verdicts(packet, {.snap_length = 96}), "ipv4 udp:bad");
}

TEST(Merged, IsNoExcuseUnderAWrongIpHeader) {
  EXPECT_EQ(verdicts(flipped(merged(true, false, filler(2 * 1460), 1460), 22)), "ipv4:bad tcp:bad");
}

TEST(Merged, IsNoExcuseOnAWireOrForSizeAlone) {
  const Buffer packet = merged(true, false, filler(2 * 1460), 1460);
  EXPECT_EQ(verdicts(with_fcs(packet)), "eth.fcs ipv4 tcp:bad/under-good-fcs");
  EXPECT_EQ(verdicts(packet, {.flags = Frame::outbound}), "ipv4 tcp:bad");

  // Zeros are the worst case: a shorter length can make up for a flipped bit.
  for (const Buffer& data : {filler(2920), Buffer(2920)}) {
    Random random(3);
    const Buffer sound = eth(ip4(tcp(data)));
    const auto damaged =
        series(500, [&](size_t i) { return flipped(sound, 54 + random.below(2920), i % 8); });
    EXPECT_EQ(inspect(damaged).tally.bad_frames, 500);
  }
}

}  // namespace
}  // namespace wiresum::test::offload_test
