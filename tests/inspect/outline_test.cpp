// The stages that take a burst at a time must be invisible: only the walk's results may show.
#include "base/random.hpp"
#include "inspect/first_readings.hpp"
#include "inspect/harness.hpp"

namespace wiresum::test::outline_test {
namespace {

enum class Sum : uint8_t { right, partial, none };

Payload with_sum(const Payload& payload, Sum sum) {
  return {payload.protocol, [=](const Hosts& hosts) {
            const Buffer bytes = payload.bytes(hosts);
            const size_t offset = payload.protocol == 6 ? 16 : 6;
            const uint16_t partial = sum_of(hosts.pseudo_header(payload.protocol, bytes.size()));
            return sum == Sum::right
                       ? bytes
                       : with(bytes, offset, big(sum == Sum::partial ? partial : 0, 2));
          }};
}

Buffer vxlan_header(uint64_t network) { return hex("08000000") + big(network << 8, 4); }
Buffer gtp_header(size_t size) { return hex("30ff") + big(size, 2) + hex("00000001"); }
Buffer tagged(const Buffer& frame, const char* tags) {
  return part(frame, 0, 12) + hex(tags) + part(frame, 12);
}
Buffer labelled(const Buffer& packet, uint8_t sender = 1) {
  return eth(0x8847, hex("00064040 000c8140") + packet, sender);
}

Buffer cooked_frame(const Buffer& frame, bool was_sent, bool is_loopback = false) {
  return big(was_sent ? 4 : 0, 2) + big(is_loopback ? 772 : 1, 2) + hex("0006") +
         part(frame, 6, 12) + hex("0000") + part(frame, 12);
}

Buffer padded(Buffer frame) {
  frame.resize(std::max<size_t>(frame.size(), 60));
  return frame;
}

// One of every mixture of version, transport, state of the sum, tunnel and tags.
Buffer any_frame(Random& random, bool with_odd_sums) {
  const auto any_sum = [&] { return static_cast<Sum>(with_odd_sums ? random.below(3) : 0); };
  const auto any_ip = [&](const Payload& payload) {
    return random.chance(0.3) ? ip6(payload) : ip4(payload);
  };
  const auto any_sender = [&] { return static_cast<uint8_t>(1 + random.below(4)); };
  const Buffer data = filler(random.below(random.chance(0.5) ? 24 : 300), random.below(1000));
  Buffer packet = any_ip(with_sum(random.chance(0.5) ? udp(data) : tcp(data), any_sum()));
  if (random.chance(0.15))
    packet = roce(filler(4 * random.below(40)), random.chance(0.3), random.chance(0.2));
  while (random.chance(0.3)) {
    Buffer inner = eth(packet, any_sender());
    if (random.chance(0.3)) inner = padded(inner);
    if (random.chance(0.002)) inner = with_fcs(inner);
    const Payload tunnels[] = {udp(vxlan_header(random.below(3)) + inner, 4789),
                               udp(gtp_header(packet.size()) + packet, 2152),
                               udp(hex("00006558 00000100") + inner, 6081),
                               udp(hex("00064140") + packet, 6635),
                               udp(hex("c0000001 00000001") + packet, 4341),
                               udp(hex("0100 0001 01") + inner, 37008),
                               udp(hex("00100200 00000000") + inner, 5247)};
    packet = any_ip(with_sum(tunnels[random.below(std::size(tunnels))], any_sum()));
  }
  const Buffer frame =
      random.chance(0.15) ? labelled(packet, any_sender()) : eth(packet, any_sender());
  return random.chance(0.7)
             ? frame
             : tagged(frame, random.chance(0.5) ? "8100 0005" : "88a8 0007 8100 0005");
}

Setting any_setting(Random& random) {
  Setting setting;
  if (random.chance(0.15)) setting.link = LinkType::sll;
  if (random.chance(0.3)) setting.declared_fcs = random.chance(0.7) ? 4 : 0;
  if (random.chance(0.3)) setting.snap_length = 50 + random.below(100);
  if (random.chance(0.2)) setting.flags = random.chance(0.5) ? Frame::inbound : Frame::outbound;
  if (random.chance(0.2))
    setting.options.fcs = random.chance(0.5) ? FcsMode::present : FcsMode::absent;
  if (random.chance(0.1)) setting.options.mtu = 200;
  setting.options.fcs_only = random.chance(0.1);
  setting.options.keeps_health = true;
  setting.gap_ns = random.chance(0.5) ? 1000 : 30'000'000;
  setting.options.look_ahead = random.chance(0.9);
  return setting;
}

TEST(Outlines, GiveTheSameFindingsAsTheWalk) {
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

  for (uint64_t round = 0; round < 300; ++round) {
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
      frames.push_back(setting.link == LinkType::sll
                           ? cooked_frame(frame, random.chance(0.5), random.chance(0.2))
                           : frame);
    }
    const Inspection walked = inspect(frames, setting);
    setting.options.observe_all = false;
    setting.burst = 1 + random.below(300);
    const Inspection outlined = inspect(frames, setting);

    ASSERT_TRUE(outlined.tally == walked.tally) << "round " << round;
    ASSERT_TRUE(outlined.decisions == walked.decisions) << "round " << round;
    const Health& health = outlined.health;
    ASSERT_TRUE(health.timeline == walked.health.timeline &&
                health.line.total() == walked.health.line.total() &&
                health.gaps == walked.health.gaps)
        << "round " << round;
    for (size_t size = 0; size < walked.health.line.sizes.limit(); ++size)
      ASSERT_EQ(health.line.sizes[size], walked.health.line.sizes[size]) << "round " << round;
    ASSERT_TRUE(setting.options.fcs_only ||
                health.senders.entries() == walked.health.senders.entries())
        << "round " << round;
    ASSERT_EQ(outlined.suspects(), walked.suspects()) << "round " << round;
    for (size_t i = 0; i < frames.size(); ++i) {
      ASSERT_TRUE(walked.lines[i].starts_with(outlined.lines[i])) << "round " << round;
    }
  }
}

size_t plain_frames_of(const std::vector<Buffer>& buffers, const Setting& setting = {}) {
  const std::vector<Frame> frames = frames_of(buffers, setting);
  FirstReadings readings;
  readings.read(frames, {});
  return std::ranges::count_if(std::span(readings.outlines(), frames.size()), &Outline::is_plain);
}

TEST(Outlines, SettleTheUsualKindsOfTraffic) {
  const Buffer packet = ip4(tcp(filler(300)));
  const std::vector<Buffer> sound{
      eth(packet),
      eth(ip6(udp(filler(300)))),
      tagged(eth(packet), "88a8 0007 8100 0005"),
      labelled(packet),
      eth(ip4(with_sum(udp(vxlan_header(1) + eth(packet), 4789), Sum::none))),
      eth(ip4(udp(gtp_header(packet.size()) + packet, 2152)))};
  const auto each = [&](auto change) {
    return series(sound.size(), [&](size_t i) { return change(sound[i]); });
  };
  EXPECT_EQ(plain_frames_of(sound), sound.size());
  EXPECT_EQ(plain_frames_of(sound, {.snap_length = 128}), sound.size());
  EXPECT_EQ(plain_frames_of(each(with_fcs)), sound.size());
  EXPECT_EQ(plain_frames_of(each([](const Buffer& frame) { return cooked_frame(frame, false); }),
                            {LinkType::sll}),
            sound.size());
  EXPECT_EQ(plain_frames_of(each([](const Buffer& frame) { return flipped(frame, 200); })), 0);

  const Buffer offloaded = eth(ip4(with_sum(tcp(), Sum::partial)));
  EXPECT_EQ(plain_frames_of({offloaded}), 1);
  EXPECT_EQ(plain_frames_of({with_fcs(offloaded)}), 0);
  EXPECT_EQ(plain_frames_of({offloaded}, {.flags = Frame::inbound}), 0);
}

}  // namespace
}  // namespace wiresum::test::outline_test
