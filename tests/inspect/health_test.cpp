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
    line.of_size(size) = {share * dozens,
                          std::binomial_distribution<uint64_t>(share * dozens, risk(size))(engine)};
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
  line.of_size(125).frames = 1000;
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
  one_size.of_size(64) = {100'000, 500};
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
