// Known answers, sealing, and the verdicts that other tools have got wrong.
#include "framers/link/ethernet.hpp"
#include "framers/network/icmp.hpp"
#include "framers/network/ipv4.hpp"
#include "framers/osi/clnp.hpp"
#include "framers/routing/ospf.hpp"
#include "framers/transport/tcp.hpp"
#include "framers/transport/udp.hpp"
#include "inspect/harness.hpp"

namespace wiresum::test::framers_test {
namespace {

const PseudoHeader pseudo4 = PseudoHeader::between(hosts4.source, hosts4.destination);
constexpr size_t udp_sum_at = 14 + 20 + 6;
constexpr size_t tcp_sum_at = 14 + 20 + 16;

// Two more bytes of data, chosen so that the checksum computes to 0000.
Payload summing_to_zero(Payload (*make)(const Buffer&), size_t field) {
  const Buffer first = make(Buffer(2)).bytes(hosts4);
  return make(part(first, field, field + 2));
}
Payload udp_of(const Buffer& data) { return udp(data); }

TEST(Ethernet, KnownAnswers) {
  Buffer frame(60);
  ethernet::seal(frame);
  EXPECT_EQ(frame, Buffer(60) + hex("08891204"));
  // AUTOSAR's CRC-32 vectors, and X.25 appendix I.
  EXPECT_EQ(ethernet::verify(Unit::of(hex("00000000 1cdf4421"))).status, Status::good);
  EXPECT_EQ(ethernet::verify(Unit::of(hex("f20183 779dab24"))).status, Status::good);
  EXPECT_EQ(fcs::verify(Unit::of(hex("033f 5bec")), 2).status, Status::good);
}

TEST(Ethernet, SealPadsShortFramesAndTakesJumboOnes) {
  for (const size_t size : {14U, 59U, 60U, 61U, 1514U, 9014U}) {
    Buffer frame = filler(size);
    ethernet::seal(frame);
    EXPECT_EQ(frame, with_fcs(filler(size)));
  }
}

// IEEE 802.3, 3.2.9 complements the first 32 bits, divides, and complements the remainder. The
// token-passing LANs preset the register, run on through the FCS and expect a residue.
TEST(Ethernet, TheInversionRulesAndThePresetFormAreOneCode) {
  const auto bits_of = [](const Buffer& bytes) {
    std::vector<bool> bits;
    for (size_t at = 0; at < 8 * bytes.size(); ++at)
      bits.push_back((bytes[at / 8] >> at % 8 & 1) != 0);
    return bits;
  };
  const auto by_long_division = [&](const Buffer& data) {
    std::vector<bool> bits = bits_of(data + Buffer(4));
    for (size_t at = 0; at < 32; ++at) bits[at] = !bits[at];
    for (size_t at = 0; at + 32 < bits.size(); ++at) {
      if (!bits[at]) continue;
      for (size_t term = 0; term <= 32; ++term) {
        if ((0x104c11db7 >> (32 - term) & 1) != 0) bits[at + term] = !bits[at + term];
      }
    }
    uint32_t fcs = 0;
    for (size_t at = 0; at < 32; ++at) fcs |= uint32_t{!bits[bits.size() - 32 + at]} << at;
    return data + little(fcs, 4);
  };
  const auto leaves_the_residue = [](const Buffer& frame) {
    return reference::crc({32, 0x04c11db7, 0xffffffff, true, false, 0}, frame) == 0xc704dd7b;
  };
  // Both are affine, so at each length agreement on zero and on each single bit is a proof.
  for (const size_t size : {4U, 5U, 60U}) {
    for (size_t bit = 0; bit <= 8 * size; ++bit) {
      const Buffer data = bit == 8 * size ? Buffer(size) : flipped(Buffer(size), bit / 8, bit % 8);
      const Buffer frame = by_long_division(data);
      ASSERT_TRUE(leaves_the_residue(frame));
      ASSERT_FALSE(leaves_the_residue(flipped(frame, size + bit % 4)));
      ASSERT_EQ(ethernet::verify(Unit::of(frame)).status, Status::good);
    }
  }
}

TEST(Udp, KnownAnswerAndItsOffloadLeftover) {
  Buffer datagram = hex("0400 0800 000c 0000 74657374");
  ASSERT_TRUE(udp::seal(datagram, pseudo4));
  EXPECT_EQ(part(datagram, 6, 8), hex("87f8"));
  EXPECT_EQ(udp::verify(Unit::of(with(datagram, 6, hex("8421"))), pseudo4).status,
            Status::offloaded);
}

TEST(Udp, AComputedZeroIsWrittenAsOnes) {
  const Buffer sound = summing_to_zero(udp_of, 6).bytes(hosts4);
  ASSERT_EQ(part(sound, 6, 8), hex("ffff"));
  for (const char* before : {"0000", "1234"}) {
    Buffer datagram = with(sound, 6, hex(before));
    ASSERT_TRUE(udp::seal(datagram, pseudo4));
    EXPECT_EQ(datagram, sound);
  }
}

TEST(Udp, ZeroIsAbsentOverIpv4AndBadOverIpv6OutsideTunnels) {
  EXPECT_EQ(verdicts(with(eth(ip4(udp())), udp_sum_at, Buffer(2))), "ipv4 udp:absent/not-sent");
  EXPECT_EQ(verdicts(with(eth(ip6(udp())), 60, Buffer(2))), "udp:bad/zero");
  const Buffer vxlan = eth(ip6(udp(hex("08000000 00000100") + eth(ip4(tcp())), 4789)));
  EXPECT_EQ(verdicts(with(vxlan, 60, Buffer(2))), "udp:absent/not-sent ipv4 tcp");
  EXPECT_EQ(verdicts(eth(ip4(raw(136, hex("0400 0800 0000 0000") + filler(30))))),
            "ipv4 udplite:bad/zero");
}

TEST(Tcp, BothFormsOfZeroAreGood) {
  const Buffer frame = eth(ip4(summing_to_zero(tcp, 16)));
  ASSERT_EQ(part(frame, tcp_sum_at, tcp_sum_at + 2), hex("0000"));
  EXPECT_EQ(verdicts(frame), "ipv4 tcp");
  EXPECT_EQ(verdicts(with(frame, tcp_sum_at, hex("ffff"))), "ipv4 tcp");
}

TEST(Icmp, AnAllZeroMessageNeedsOnes) {
  Buffer message(8);
  EXPECT_EQ(icmp::verify(Unit::of(message)).status, Status::bad);
  ASSERT_TRUE(icmp::seal(message));
  EXPECT_EQ(message, hex("0000 ffff 00000000"));
}

TEST(Offload, IsNeverBadUnlessTheFrameHasBeenOnAWire) {
  const auto partial = [](size_t length) {
    return big(sum_of(hosts4.pseudo_header(6, length)), 2);
  };
  const Buffer frame = with(eth(ip4(tcp())), tcp_sum_at, partial(51));
  EXPECT_EQ(verdicts(frame), "ipv4 tcp:offloaded/partial-sum");
  EXPECT_EQ(verdicts(with(frame, tcp_sum_at, partial(0))), "ipv4 tcp:offloaded/partial-sum");
  EXPECT_EQ(verdicts(with(frame, 24, Buffer(2))),
            "ipv4:offloaded/left-zero tcp:offloaded/partial-sum");
  EXPECT_EQ(verdicts(with(eth(ip4(sctp())), 42, Buffer(4))), "ipv4 sctp:offloaded/left-zero");
  EXPECT_EQ(verdicts(with_fcs(with(frame, 24, Buffer(2)))),
            "eth.fcs ipv4:bad/zero tcp:bad/unfinished");
  EXPECT_EQ(verdicts(flipped(frame, tcp_sum_at), {.flags = Frame::checksum_not_ready}),
            "ipv4 tcp:offloaded/capture-flag");
}

TEST(Offload, ASegmentationFrameHasNoLengthAndIsNotMalformed) {
  const Buffer frame = flipped(eth(ip4(tcp(filler(3000)))), tcp_sum_at);
  EXPECT_EQ(verdicts(with(with(frame, 16, Buffer(2)), 24, Buffer(2))),
            "ipv4:offloaded/left-zero tcp:offloaded/segmentation");
  EXPECT_EQ(verdicts(with(flipped(eth(ip6(tcp(filler(3000)))), 70), 18, Buffer(2))),
            "tcp:offloaded/segmentation");
}

TEST(Offload, ATunnelSummedForTheFinishedPacketIsOffloadedToo) {
  const Buffer finished = eth(ip4(udp(hex("08000000 00000100") + eth(ip4(tcp())), 4789)));
  const Buffer frame = with(finished, 50 + tcp_sum_at, big(sum_of(hosts4.pseudo_header(6, 51)), 2));
  EXPECT_EQ(verdicts(frame), "ipv4 udp:offloaded/inner-offload ipv4 tcp:offloaded/partial-sum");
  EXPECT_EQ(verdicts(flipped(frame, 46)), "ipv4 udp:bad ipv4 tcp:offloaded/partial-sum");
}

TEST(Sctp, Adler32IsRecognised) {
  // zlib's adler32 of this packet with its field zeroed is 0x00c9000e.
  EXPECT_EQ(verdicts(eth(ip4(raw(132, hex("0400 0800 00000001 00c9000e 00000000"))))),
            "ipv4 sctp/adler32");
}

TEST(Vrrp, Version3OverIpv4MayLeaveOutThePseudoHeader) {
  EXPECT_EQ(verdicts(eth(ip4(raw(112, summed(hex("31 01 64 01 0064 0000 c0000209"), 6))))),
            "ipv4 vrrp");
}

TEST(OsiFletcher, KnownAnswers) {
  const auto sealed = [](Buffer bytes, size_t offset) {
    EXPECT_TRUE(osi_fletcher::seal(bytes, offset));
    return part(bytes, offset, offset + 2);
  };
  EXPECT_EQ(sealed(hex("0102 0000"), 2), hex("f804"));
  EXPECT_EQ(sealed(Buffer(6), 2), hex("ffff"));
  EXPECT_EQ(sealed(hex("6162636465 0000"), 5), hex("46c8"));
  Buffer lsa = hex("0028 2001 00000000 01010101 80000002 0000 0018 01000033");
  ASSERT_TRUE(ospf::seal_lsa(lsa));
  EXPECT_EQ(part(lsa, 16, 18), hex("d13a"));
  // One sum of zero is not enough.
  EXPECT_EQ(osi_fletcher::verify(Unit::of(hex("6162636465 37d7")), 0, 5).status, Status::bad);
}

TEST(OsiFletcher, SealsAtAnyOffset) {
  for (size_t offset = 0; offset + 2 <= 40; ++offset) {
    Buffer bytes = filler(40, offset);
    ASSERT_TRUE(osi_fletcher::seal(bytes, offset));
    EXPECT_EQ(bytes, fletchered(filler(40, offset), offset));
  }
}

TEST(OsiFletcher, ZeroInPlaceOfOnesIsBadInAnLsaAndAbsentInClnp) {
  // With the right check bytes moved into the body, the field's own must sum to nothing.
  const Buffer lsa = fletchered(with(router_lsa(1), 16, hex("ffff")), 22, 2);
  EXPECT_EQ(verdicts(eth(ip4(raw(89, ospf_update(lsa))))), "ipv4 ospf ospf.lsa");
  EXPECT_EQ(verdicts(eth(ip4(raw(89, ospf_update(with(lsa, 16, Buffer(2))))))),
            "ipv4 ospf ospf.lsa:bad/inverted");
  EXPECT_EQ(clnp::verify(Unit::of(hex("82 0e 01 00 04 003c 0000 04 49000100"))).status,
            Status::absent);
}

TEST(Ospf, TheAgeIsNotCoveredAndADigestReplacesTheSum) {
  EXPECT_EQ(verdicts(eth(ip4(raw(89, ospf_update(with(router_lsa(1), 0, hex("0e10"))))))),
            "ipv4 ospf ospf.lsa");
  const Buffer with_digest = with(ospf_update(router_lsa(1)), 12, hex("0000 0002")) + filler(16);
  EXPECT_EQ(verdicts(eth(ip4(raw(89, with_digest)))), "ipv4 ospf:absent/authenticated ospf.lsa");
}

TEST(Tally, CountsPastThirtyTwoBits) {
  Tally tally = inspect({eth(ip4(udp()))}).tally;
  for (int doubling = 0; doubling < 33; ++doubling) tally += Tally(tally);
  EXPECT_EQ(tally.frames, uint64_t{1} << 33);
  EXPECT_EQ(tally.statuses[Check::udp][Status::good], uint64_t{1} << 33);
}

}  // namespace
}  // namespace wiresum::test::framers_test
