// The fast path must be invisible: only the dissector's results may show.
#include "base/random.hpp"
#include "fastpath/frames.hpp"

namespace wiresum::test::differential_test {
namespace {

using FastPathAgainstDissector = OnChosenKernel;

// One of every mixture of version, transport, state of the sum, tunnel and tags.
Buffer any_frame(Random& random, bool with_odd_sums) {
  const auto any_sum = [&] { return static_cast<Sum>(with_odd_sums ? random.below(3) : 0); };
  const auto any_ip = [&](const Payload& payload) {
    return random.chance(0.3) ? ip6(payload) : ip4(payload);
  };
  const auto any_sender = [&] { return static_cast<uint8_t>(1 + random.below(4)); };
  const size_t longest = random.chance(0.5) ? 24 : random.chance(0.9) ? 300 : 2500;
  const Buffer data = filler(random.below(longest), random.below(1000));
  Buffer packet = any_ip(with_sum(random.chance(0.5) ? udp(data) : tcp(data), any_sum()));
  if (random.chance(0.15))
    packet = roce(filler(4 * random.below(40)), random.chance(0.3), random.chance(0.2));
  if (random.chance(0.1)) packet = ping(data, random.chance(0.3));
  if (random.chance(0.02))
    packet = any_ip(with_sum(udp(data, random.chance(0.5) ? 4789 : 5060), any_sum()));
  while (random.chance(0.3)) {
    Buffer inner = random.chance(0.05) ? arp(any_sender()) : eth(packet, any_sender());
    if (random.chance(0.1)) inner = tagged(inner, "8100 0009");
    if (random.chance(0.3)) inner = padded(inner);
    if (random.chance(0.002)) inner = with_fcs(inner);
    const auto reply_port = std::array<uint16_t, 3>{1701, 37008, 50000}[random.below(3)];
    const Payload tunnels[] = {udp(gtp_header(packet.size()) + packet, reply_port, 2152),
                               udp(vxlan_header(random.below(3)) + inner, 4789),
                               udp(gtp_header(packet.size()) + packet, 2152),
                               udp(hex("00006558 00000100") + inner, 6081),
                               udp(hex("00064140") + packet, 6635),
                               udp(hex("c0000001 00000001") + packet, 4341),
                               udp(hex("0100 0001 01") + inner, 37008),
                               udp(hex("00100200 00000000") + inner, 5247)};
    packet = any_ip(with_sum(tunnels[random.below(std::size(tunnels))], any_sum()));
  }
  Buffer frame = random.chance(0.15) ? labelled(packet, any_sender()) : eth(packet, any_sender());
  if (random.chance(0.04)) frame = arp(any_sender());
  const char* const tags[] = {"8100 0005", "8100 0005", "88a8 0007 8100 0005", "8926 00000001"};
  return random.chance(0.7) ? frame : tagged(frame, tags[random.below(std::size(tags))]);
}

Setting any_setting(Random& random) {
  Setting setting;
  if (random.chance(0.2))
    setting.link = std::array{LinkType::sll, LinkType::sll2, LinkType::raw_ip}[random.below(3)];
  if (random.chance(0.3)) setting.declared_fcs = random.chance(0.7) ? 4 : 0;
  if (random.chance(0.3)) setting.snap_length = 50 + random.below(100);
  if (random.chance(0.2)) setting.flags = random.chance(0.5) ? Frame::inbound : Frame::outbound;
  if (random.chance(0.03)) setting.flags |= Frame::checksum_not_ready;
  setting.directions_alternate = random.chance(0.1);
  if (random.chance(0.2))
    setting.options.fcs = random.chance(0.5) ? FcsMode::present : FcsMode::absent;
  if (random.chance(0.1)) setting.options.mtu = 200;
  setting.options.fcs_only = random.chance(0.1);
  setting.options.keeps_health = true;
  setting.gap_ns = random.chance(0.5) ? 1000 : 30'000'000;
  setting.options.look_ahead = random.chance(0.9);
  return setting;
}

// As it is captured on the setting's link.
Buffer on_link(const Buffer& frame, const Setting& setting, Random& random) {
  switch (setting.link) {
    case LinkType::sll: return cooked_frame(frame, random.chance(0.5), random.chance(0.2));
    case LinkType::sll2: return cooked_v2_frame(frame, random.chance(0.5));
    case LinkType::raw_ip: return part(frame, 14);
    default: return frame;
  }
}

void expect_the_same_counts(const Inspection& fast, const Inspection& dissected,
                            const Setting& setting) {
  ASSERT_TRUE(fast.tally == dissected.tally);
  ASSERT_TRUE(fast.decisions == dissected.decisions);
  ASSERT_TRUE(fast.health.timeline == dissected.health.timeline);
  ASSERT_TRUE(fast.health.gaps == dissected.health.gaps);
  const LineErrors& line = dissected.health.line;
  ASSERT_TRUE(fast.health.line.total() == line.total() && fast.health.line.lanes == line.lanes &&
              fast.health.line.positions == line.positions);
  for (size_t size = 0; size < line.sizes.limit(); ++size)
    ASSERT_EQ(fast.health.line.sizes[size], line.sizes[size]);
  ASSERT_TRUE(setting.options.fcs_only ||
              fast.health.senders.entries() == dissected.health.senders.entries());
  ASSERT_EQ(fast.suspects(), dissected.suspects());
  ASSERT_TRUE(fast.line_errors == dissected.line_errors);
}

void expect_the_same(const std::vector<Buffer>& frames, Setting setting) {
  setting.options.observe_all = true;
  const Inspection dissected = inspect(frames, setting);
  setting.options.observe_all = false;
  const Inspection fast = inspect(frames, setting);
  setting.only_counts_line_errors = true;
  ASSERT_NO_FATAL_FAILURE(expect_the_same_counts(fast, dissected, setting));
  ASSERT_NO_FATAL_FAILURE(expect_the_same_counts(inspect(frames, setting), dissected, setting));
  ASSERT_EQ(fast.failures.size(), dissected.failures.size());
  for (size_t i = 0; i < fast.failures.size(); ++i)
    ASSERT_EQ(fast.failures[i], dissected.failures[i]);
}

TEST_F(FastPathAgainstDissector, OnMixturesOfEverything) {
  Random pool_random(1);
  std::vector<Buffer> pools[2][2];  // by odd sums, and by FCS
  for (const bool with_odd_sums : {false, true}) {
    auto& [bare, sealed] = pools[with_odd_sums];
    for (size_t i = 0; i < 500; ++i) bare.push_back(any_frame(pool_random, with_odd_sums));
    for (const Specimen& specimen : specimens()) {
      if (with_odd_sums && specimen.link == LinkType::ethernet) bare.push_back(specimen.frame);
    }
    std::ranges::transform(bare, std::back_inserter(sealed), with_fcs);
  }

  for (uint64_t round = 0; round < WIRESUM_MIXTURE_ROUNDS; ++round) {
    Random random(round);
    Setting setting = any_setting(random);
    const auto& pool = pools[random.below(2)];
    const double damage = std::array{0.0, 0.002, 0.1}[random.below(3)];
    double share_with_fcs = 0;
    std::vector<Buffer> frames;
    for (size_t i = 0; i < 2000; ++i) {
      if (i == 0 || random.chance(0.0005))
        share_with_fcs = std::array{0.0, 0.0, 0.5, 0.99, 1.0, 1.0}[random.below(6)];
      Buffer frame = pool[random.chance(share_with_fcs)][random.below(pool[0].size())];
      if (random.chance(0.5)) frame = padded(frame);
      if (random.chance(damage)) frame = flipped(frame, random.below(frame.size()), i % 8);
      if (random.chance(damage)) frame = garbled(frame, frame.size() - 2);
      if (random.chance(damage / 4)) frame.resize(frame.size() + random.below(17) - 8);
      frames.push_back(on_link(frame, setting, random));
    }
    setting.burst = 1 + random.below(300);
    ASSERT_NO_FATAL_FAILURE(expect_the_same(frames, setting)) << "round " << round;
  }
}

// Each bit of each kind of frame, under its old FCS, under a new one and with none.
TEST_F(FastPathAgainstDissector, OnEveryFlippedBit) {
  const Buffer packet = ip4(tcp(filler(3)));
  const Buffer kinds[] = {
      eth(ip4(udp(filler(18)))),
      eth(ip4(udp(filler(3)))),
      eth(ip4(with_sum(udp(filler(25)), Sum::none))),
      tagged(eth(packet), "8100 0005"),
      eth(ip6(tcp(filler(5)))),
      labelled(packet),
      eth(ping(filler(20))),
      arp(),
      eth(roce(filler(8))),
      eth(ip4(udp(vxlan_header(1) + eth(packet), 4789))),
      eth(ip4(with_sum(udp(gtp_header(packet.size()) + packet, 2152), Sum::none)))};
  for (const Buffer& kind : kinds) {
    const Buffer bare = padded(kind);
    const Buffer sealed = with_fcs(kind);
    std::vector<Buffer> noisy(LinkHistory::probe_frames, sealed);
    std::vector<Buffer> stripped(LinkHistory::probe_frames, bare);
    for (size_t bit = 0; bit < 8 * sealed.size(); ++bit) {
      noisy.insert(noisy.end(), {sealed, flipped(sealed, bit / 8, bit % 8)});
      if (bit >= 8 * bare.size()) continue;
      stripped.insert(stripped.end(), {bare, flipped(bare, bit / 8, bit % 8)});
      noisy.push_back(with_fcs(stripped.back()));
    }
    Setting setting{.options = {.keeps_health = true}};
    ASSERT_NO_FATAL_FAILURE(expect_the_same(noisy, setting)) << "kind " << &kind - kinds;
    ASSERT_NO_FATAL_FAILURE(expect_the_same(stripped, setting)) << "kind " << &kind - kinds;
  }
}

// One flipped bit can leave a sum that looks inverted, absent or unfinished.
TEST_F(FastPathAgainstDissector, OnAFlippedBitUnderTellingSums) {
  const auto with_word = [](uint32_t word) {
    return with_fcs(eth(ip4(udp(big(word, 2) + filler(16)))));
  };
  constexpr size_t checksum_offset = 40;
  const uint32_t sum_without_word = be16(&with_word(0)[checksum_offset]);
  const uint32_t partial = sum_of(hosts4.pseudo_header(17, 26));
  std::vector<uint32_t> sums{partial, partial ^ 1};
  for (unsigned bit = 0; bit < 16; ++bit) sums.insert(sums.end(), {1U << bit, 0xffffU ^ 1U << bit});
  std::vector<Buffer> frames(LinkHistory::probe_frames, with_word(0));
  for (const uint32_t sum : sums) {
    const Buffer sound = with_word((sum_without_word + 0xffff - sum) % 0xffff);
    ASSERT_EQ(be16(&sound[checksum_offset]), sum);
    for (unsigned bit = 0; bit < 32; ++bit)
      frames.push_back(flipped(sound, checksum_offset + bit / 8, bit % 8));
  }
  const Tally tally = inspect(frames).tally;
  for (const Cause cause : {Cause::inverted, Cause::unfinished})
    EXPECT_GT(tally.causes[Check::udp][cause], 0) << name(cause);
  expect_the_same(frames, {});
}

// A tunnel's history takes sound frames by a shorter way still, and must lose count of none.
TEST_F(FastPathAgainstDissector, OnATunnelWhoseFramesChange) {
  const auto tunnelled = [](const Buffer& inner) {
    return eth(ip4(udp(vxlan_header(1) + inner, 4789)));
  };
  const Buffer small = eth(ip4(udp(filler(40))));
  const Buffer large = eth(ip4(udp(filler(200))));
  const Buffer oddities[] = {with_fcs(small), garbled(with_fcs(small), 50), small + filler(4),
                             part(eth(ip4(udp(filler(300)))), 0, large.size()), large + filler(20)};
  for (uint64_t round = 0; round < 20; ++round) {
    Random random(round);
    const double share = round % 2 == 0 ? 0.01 : 0.9;
    const std::vector<Buffer> kinds{tunnelled(small), tunnelled(large),
                                    tunnelled(oddities[round % 5]),
                                    tunnelled(oddities[random.below(5)])};
    const auto frames = series(2000, [&](size_t i) {
      return kinds[random.below(2) + (i > 500 && random.chance(share) ? 2 : 0)];
    });
    ASSERT_NO_FATAL_FAILURE(expect_the_same(frames, {.options = {.keeps_health = true}}))
        << "round " << round;
  }
}

}  // namespace
}  // namespace wiresum::test::differential_test
