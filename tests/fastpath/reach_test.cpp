// What the fast path settles by itself. If it left every frame to the dissector, the findings would
// still be right, and only these tests would fail.
#include "fastpath/frames.hpp"
#include "inspect/fastpath/stateless_pass.hpp"
#include "kernels/harness.hpp"

namespace wiresum::test::reach_test {
namespace {

using FastPath = OnChosenKernel;

// A letter for each frame: s if it is sound, f if it failed there, and d if it is left to the
// dissector.
std::string fates_of(std::span<const Frame> frames, const InspectorSettings& settings = {}) {
  fastpath::StatelessPass pass;
  pass.read(frames, settings);
  std::string fates;
  for (size_t i = 0; i < frames.size(); ++i) {
    const fastpath::Result& result = pass.burst(i / fastpath::burst_size).result;
    const size_t n = i % fastpath::burst_size;
    fates += fastpath::has(result.sound, n) ? 's' : fastpath::has(result.failed, n) ? 'f' : 'd';
  }
  return fates;
}

std::string fates_of(const std::vector<Buffer>& buffers, const Setting& setting = {}) {
  return fates_of(frames_of(buffers, setting), {.mtu = setting.options.mtu});
}

std::vector<Buffer> every_kind(size_t data_size) {
  const Buffer data = filler(data_size);
  const Buffer packet = ip4(tcp(data));
  return {eth(packet),
          eth(ip6(udp(data))),
          tagged(eth(packet), "8100 0005"),
          tagged(eth(ip6(tcp(data))), "88a8 0007 8100 0006 8100 0005"),
          labelled(packet),
          eth(ping(data)),
          eth(ping(data, true)),
          eth(ip4(with_sum(udp(vxlan_header(1) + eth(packet), 4789), Sum::none))),
          eth(ip6(udp(vxlan_header(1) + padded(eth(ping(data))), 4789))),
          eth(ip4(udp(gtp_header(packet.size()) + packet, 2152)))};
}

std::vector<Buffer> each(std::vector<Buffer> frames, const auto& change) {
  for (Buffer& frame : frames) frame = change(frame);
  return frames;
}

TEST_F(FastPath, SettlesTheUsualKindsOfTraffic) {
  const std::vector<Buffer> sound = every_kind(300);
  const std::string all(sound.size(), 's');
  EXPECT_EQ(fates_of(sound), all);
  EXPECT_EQ(fates_of(sound, {.snap_length = 128}), all);
  EXPECT_EQ(fates_of(each(sound, with_fcs)), all);
  const auto cooked = [](const Buffer& frame) { return cooked_frame(frame, false); };
  EXPECT_EQ(fates_of(each(sound, cooked), {LinkType::sll}), all);
  const auto cooked_v2 = [](const Buffer& frame) { return cooked_v2_frame(frame, false); };
  EXPECT_EQ(fates_of(each(sound, cooked_v2), {LinkType::sll2}), all);
  EXPECT_EQ(fates_of({ip4(tcp()), ip6(udp())}, {LinkType::raw_ip}), "ss");
  EXPECT_EQ(fates_of({arp(), padded(arp()), with_fcs(arp()), tagged(arp(), "8100 0005")}), "ssss");
}

TEST_F(FastPath, SettlesFailuresUnderWellFormedHeaders) {
  const auto damaged = [](const Buffer& frame) { return flipped(with_fcs(frame), 200); };
  EXPECT_EQ(fates_of(each(every_kind(300), damaged)), "fffffddddd");
  const Buffer frame = with_fcs(eth(ip4(udp())));
  constexpr size_t time_to_live = 22;
  constexpr size_t total_length = 17;
  EXPECT_EQ(fates_of({flipped(frame, time_to_live), flipped(frame, total_length)}), "fd");
}

TEST_F(FastPath, CountsSingleBitsWithoutFindingsUnlessTheyAreWanted) {
  const Buffer sound = with_fcs(eth(ip4(udp(filler(100)))));
  std::vector<Buffer> frames(LinkHistory::probe_frames, sound);
  frames.insert(frames.end(),
                {flipped(sound, 7), flipped(sound, 22), flipped(sound, 90), garbled(sound, 90)});
  const Inspection counted = inspect(frames, {.only_counts_line_errors = true, .options = {}});
  EXPECT_EQ(counted.line_errors.size(), 3);
  EXPECT_EQ(counted.failures.size(), 1);
  EXPECT_EQ(inspect(frames, {.options = {}}).failures.size(), 4);
}

TEST_F(FastPath, TakesAPartialSumOnlyBeforeTheWire) {
  const Buffer offloaded = eth(ip4(with_sum(tcp(), Sum::partial)));
  EXPECT_EQ(fates_of({offloaded, with_fcs(offloaded)}), "sf");
  EXPECT_EQ(fates_of({offloaded}, {.flags = Frame::inbound}), "f");
}

TEST_F(FastPath, TakesFramesUpToTheMtu) {
  const auto carrying = [](size_t size) { return eth(ip4(udp(filler(size - 28)))); };
  EXPECT_EQ(fates_of({with_fcs(carrying(1500)), with_fcs(tagged(carrying(1500), "8100 0005")),
                      carrying(1500), with_fcs(carrying(1501)), carrying(1501)},
                     {.options = {.mtu = 1500}}),
            "sssdd");
}

TEST_F(FastPath, LeavesAnIslFrameWhoseLengthReadsAsAnEtherType) {
  const Buffer isl = hex("01000c0000 00 020000000001 0806 aaaa03 00000c 000a 0000 0000");
  EXPECT_EQ(fates_of({isl + Buffer(20), isl + Buffer(34)}), "dd");
}

// The sum of zeros is +0, which is wrong, and a subtraction modulo FFFF would make it -0.
TEST_F(FastPath, DoesNotPassAnIcmpMessageOfZeros) {
  const Buffer zeros = eth(ip4(raw(1, Buffer(100))));
  EXPECT_EQ(fates_of({zeros, with_fcs(zeros), eth(ip4(udp(vxlan_header(1) + zeros, 4789)))}),
            "ddd");
}

// The checks in these frames come from the bit-at-a-time references.
TEST_F(FastPath, IsRightAtEverySizeAndReadsOnlyItsFrame) {
  Guarded first(10'000);
  Guarded last(10'000);
  const auto fates_between_guards = [&](const Buffer& frame) {
    const Frame placed[] = {Frame::of(first.place_at_start(frame)),
                            Frame::of(last.place_at_end(frame))};
    return fates_of(placed);
  };
  for (size_t size = 0; size < 9000; size += size < 1300 ? 1 : 509) {
    std::vector<Buffer> kinds{eth(ip4(udp(filler(size))))};
    if (size < 140 || size % 61 == 0) kinds = every_kind(size);
    if (size % 4 == 0) kinds.push_back(eth(roce(filler(size), size % 8 == 0)));
    for (const Buffer& bare : kinds) {
      const Buffer sealed = with_fcs(bare);
      ASSERT_EQ(fates_between_guards(bare), "ss") << size;
      ASSERT_EQ(fates_between_guards(sealed), "ss") << size;
      ASSERT_EQ(fates_between_guards(flipped(sealed, sealed.size() - 1)).find('s'),
                std::string::npos)
          << size;
      if (size < 18) continue;  // its last byte may be padding
      const Buffer resealed = with_fcs(flipped(bare, bare.size() - 1));
      ASSERT_EQ(fates_between_guards(resealed).find('s'), std::string::npos) << size;
    }
  }
}

TEST_F(FastPath, ReadsNothingBeyondAFrameThatIsCutShort) {
  Guarded first(1000);
  Guarded last(1000);
  std::vector<Buffer> kinds = every_kind(30);
  kinds.insert(kinds.end(), {arp(), eth(roce(filler(8))), eth(ip4(udp({})))});
  for (const LinkType link : {LinkType::ethernet, LinkType::sll, LinkType::raw_ip}) {
    for (const Buffer& kind : kinds) {
      const Buffer whole = link == LinkType::sll      ? cooked_frame(kind, false)
                           : link == LinkType::raw_ip ? part(kind, 14)
                                                      : kind;
      for (size_t size = 0; size <= whole.size(); ++size) {
        const Buffer start = part(whole, 0, size);
        Frame frames[] = {Frame::of(first.place_at_start(start), link),
                          Frame::of(last.place_at_end(start), link),
                          Frame::of(last.place_at_end(start), link)};
        frames[2].wire_size = static_cast<uint32_t>(whole.size());
        const std::string fates = fates_of(frames);
        ASSERT_TRUE(size == whole.size() || fates.starts_with("dd")) << size;
      }
    }
  }
}

}  // namespace
}  // namespace wiresum::test::reach_test
