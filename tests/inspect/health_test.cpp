// Errored seconds, episodes, the bit error rate, and what is said of the errors' pattern.
#include <cmath>
#include <random>

#include "base/random.hpp"
#include "inspect/harness.hpp"

namespace wiresum::test::health_test {
namespace {

constexpr uint64_t epoch = 1'700'000'000;

void add_frame(Timeline& timeline, uint64_t time_ns, bool failed) {
  timeline.add(time_ns, time_ns, {1, failed});
}

TEST(Health, ErroredSecondsAreExactInAnyOrderAndOverAnyCut) {
  Random random(1);
  std::map<uint64_t, FrameCount> truth;
  Timeline whole;
  Timeline parts[3];
  for (int i = 0; i < 20000; ++i) {
    const uint64_t time_ns = epoch * ns_per_second + random.below(3000 * ns_per_second);
    const bool failed = random.chance(0.1);
    truth[time_ns / ns_per_second] += {1, failed};
    add_frame(whole, time_ns, failed);
    add_frame(parts[random.below(3)], time_ns, failed);
  }
  const SettledSeconds seconds = whole.all_seconds();
  EXPECT_EQ(seconds.seconds, truth.size());
  EXPECT_EQ(seconds.errored, std::ranges::count_if(truth, [](const auto& second) {
              return second.second.failed != 0;
            }));
  EXPECT_EQ(seconds.severely_errored, std::ranges::count_if(truth, [](const auto& second) {
              return 100 * second.second.failed / second.second.frames >= 30;
            }));
  EXPECT_TRUE(((parts[2] += parts[0]) += parts[1]) == whole);
}

TEST(Health, TenQuietSecondsEndAnEpisode) {
  Timeline timeline;
  for (const uint64_t second : {0, 1, 11, 22, 23})
    add_frame(timeline, (epoch + second) * ns_per_second + 5, true);
  add_frame(timeline, 0, true);
  const auto episodes = timeline.all_seconds().episodes;
  ASSERT_EQ(episodes.size(), 2);
  EXPECT_EQ(episodes[0],
            (Spell{{3, 3}, epoch * ns_per_second + 5, (epoch + 11) * ns_per_second + 5, 3}));
  EXPECT_EQ(episodes[1].errored_seconds, 2);
  EXPECT_EQ(timeline.untimed, (FrameCount{1, 1}));
}

TEST(Health, AMonthTakesBoundedMemoryAndStaysExact) {
  constexpr uint64_t month = 31 * 86400;
  Timeline timeline;
  add_frame(timeline, UINT64_MAX, false);
  for (uint64_t second = 0; second < month; second += 4) {
    add_frame(timeline, (epoch + second) * ns_per_second, second % 60 == 0);
    ASSERT_LE(timeline.open_seconds.size(), Timeline::max_open_seconds);
    ASSERT_LE(timeline.buckets.size(), Timeline::max_buckets);
  }
  const SettledSeconds seconds = timeline.all_seconds();
  EXPECT_EQ(std::tuple(seconds.seconds, seconds.errored), std::tuple(month / 4 + 1, month / 60));
  EXPECT_EQ(seconds.episodes.size(), SettledSeconds::max_episodes);
  EXPECT_EQ(seconds.episodes.size() + seconds.dropped_episodes, month / 60);
}

// IMIX, of which each size fails with the chance that `risk` gives.
template <typename Risk>
LineErrors imix_under(uint64_t dozens, uint64_t seed, Risk risk) {
  std::mt19937_64 engine(seed);
  LineErrors line;
  for (const auto& [size, share] : {std::pair(64U, 7U), {594U, 4U}, {1518U, 1U}})
    line.sizes.add(size, {share * dozens, std::binomial_distribution<uint64_t>(
                                              share * dozens, risk(size))(engine)});
  return line;
}

auto noise_of(double rate) {
  return [rate](unsigned size) { return 1 - std::pow(1 - rate, 8 * size); };
}

TEST(Health, TheIntervalCoversTheTrueRateNineteenTimesInTwenty) {
  for (const double rate : {1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4}) {
    int covered = 0;
    for (uint64_t seed = 0; seed < 1000; ++seed) {
      const BitErrorRate found = *imix_under(250'000, seed, noise_of(rate)).bit_error_rate();
      covered += found.low <= rate && rate <= found.high;
    }
    EXPECT_NEAR(covered, 950, 25) << rate;
  }
}

TEST(Health, ACleanLinkGetsTheRuleOfThree) {
  LineErrors line;
  EXPECT_FALSE(line.bit_error_rate());
  line.sizes.add(125, {1000});
  EXPECT_EQ(line.bit_error_rate()->rate, 0);
  EXPECT_NEAR(line.bit_error_rate()->high, 3e-6, 1e-8);
}

TEST(Health, TheEffectOfLengthIsToldWhereItShows) {
  for (uint64_t seed = 0; seed < 50; ++seed) {
    EXPECT_EQ(imix_under(10'000, seed, noise_of(1e-6)).length_effect(), LengthEffect::proportional);
    EXPECT_EQ(imix_under(10'000, seed, [](unsigned) { return 0.002; }).length_effect(),
              LengthEffect::none);
    EXPECT_EQ(imix_under(10'000, seed, [](unsigned size) { return size == 1518 ? 0.02 : 0; })
                  .length_effect(),
              LengthEffect::uneven);
  }
  LineErrors one_size;
  one_size.sizes.add(64, {100'000, 500});
  EXPECT_FALSE(one_size.length_effect());
}

TEST(Health, BurstsAreToldFromIndependentFailures) {
  const auto in_bursts = [](uint64_t seed, const auto& risk) {
    Random random(seed);
    FailureGaps halves[2];
    for (int frame = 0; frame < 10'000; ++frame) {
      FailureGaps& gaps = halves[frame / 5000];
      gaps.since_last += 100;
      if (random.chance(risk(frame))) gaps.fail();
    }
    return (halves[0] += halves[1]).come_in_bursts();
  };
  for (uint64_t seed = 0; seed < 100; ++seed) {
    EXPECT_EQ(in_bursts(seed, [](int) { return 0.005; }), false) << seed;
    EXPECT_EQ(in_bursts(seed, [](int frame) { return frame < 500 ? 0.1 : 0; }), true) << seed;
  }
  EXPECT_EQ(in_bursts(1, [](int frame) { return frame < 5; }), std::nullopt);
}

TEST(Health, OnlyWhatALineCouldDoCountsAgainstIt) {
  const Buffer sound = with_fcs(eth(ip4(udp())));
  Buffer swapped = sound;
  std::reverse(swapped.end() - 4, swapped.end());
  Setting setting = declared;
  setting.options.keeps_health = true;
  const Health health =
      inspect({sound, garbled(sound, 50), swapped, with_fcs(flipped(eth(ip4(udp())), 50))}, setting)
          .health;
  EXPECT_EQ(health.line.total(), (FrameCount{3, 1}));
  EXPECT_EQ(health.gaps.failures, 3);
}

TEST(Health, SoundFramesAreCountedExactlyByTimeSizeAndSender) {
  constexpr size_t macs = 255;
  constexpr size_t ips = 131;
  constexpr size_t pairs = macs * ips;
  static_assert(pairs > SenderTotals::max_senders, "the table of pairs must fill up");
  const Buffer packets[] = {ip4(udp()), ip4(tcp()), ip4(udp(filler(1489))), ip4(udp(filler(1490)))};
  const std::vector<Buffer> bare = series(2 * pairs, [&](size_t i) {
    // The destination goes down as the source goes up, which leaves the sums as they are.
    const Buffer addresses = big(0xc0000201 + i % ips, 4) + big(0xc0000202 - i % ips, 4);
    return eth(with(packets[i % 1000 < 2 ? 2 + i % 2 : i % 2], 12, addresses),
               static_cast<uint8_t>(i % macs));
  });

  for (const bool has_fcs : {false, true}) {
    const std::vector<Buffer> buffers =
        has_fcs ? series(bare.size(), [&](size_t i) { return with_fcs(bare[i]); }) : bare;
    std::vector<Frame> frames = frames_of(buffers, {.gap_ns = 1'000'000});
    std::map<uint64_t, uint64_t> by_second;
    std::map<size_t, uint64_t> by_size;
    for (Frame& frame : frames) {
      if (frame.number % 777 == 0) frame.time_ns /= 2;
      ++by_second[frame.time_ns / ns_per_second];
      if (has_fcs) ++by_size[frame.size];
    }
    StagedInspector inspector({.keeps_health = true});
    inspector.inspect(frames);
    inspector.finish();
    const Health health = inspector.take_health();

    ASSERT_EQ(inspector.tally().conclusion(), Conclusion::passed);
    for (const auto& [second, count] : by_second)
      ASSERT_EQ(health.timeline.open_seconds.at(second).frames, count) << second;
    for (const auto& [size, count] : by_size) EXPECT_EQ(health.line.sizes[size].frames, count);
    EXPECT_EQ(health.line.total().frames, has_fcs ? frames.size() : 0);
    EXPECT_TRUE(health.senders.is_complete);
    EXPECT_EQ(health.senders.entries().size(), macs + ips);
    for (size_t i = 0; i < macs; ++i)
      ASSERT_EQ(
          health.senders.frames_of(Address::of(Address::Kind::mac, big(0x020000000000 + i, 6))),
          2 * ips);
    for (size_t i = 0; i < ips; ++i)
      ASSERT_EQ(health.senders.frames_of(Address::of(Address::Kind::ipv4, big(0xc0000201 + i, 4))),
                2 * macs);
    EXPECT_TRUE(inspector.take_health().senders.entries().empty());
  }
}

TEST(Health, SendersPastTheLimitMakeTheTotalsLowerBounds) {
  SenderTotals totals;
  const auto address = [](size_t number) {
    return Address::of(Address::Kind::ipv4, big(number, 4));
  };
  for (size_t i = 0; i < 2 * SenderTotals::max_senders; ++i)
    totals.add(SenderTotals::of(address(i % SenderTotals::max_senders)));
  EXPECT_TRUE(totals.is_complete);
  totals.add(SenderTotals::of(address(1 << 30)));
  EXPECT_FALSE(totals.is_complete);
  for (size_t i = 0; i < SenderTotals::max_senders; ++i) ASSERT_EQ(totals.frames_of(address(i)), 2);
}

}  // namespace
}  // namespace wiresum::test::health_test
