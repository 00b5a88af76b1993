#include "faults/strength.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "base/random.hpp"
#include "faults/noise.hpp"
#include "faults/sum_set.hpp"
#include "framers/link/fcs.hpp"
#include "support/hex.hpp"

namespace wiresum::test::strength_test {
namespace {

Strength strength_of(std::string_view code, uint64_t data_bits, double effort = 1) {
  return crc_strength(parse_generator(code), data_bits, {}, effort);
}

uint64_t count_of(const Weights& weights, uint64_t weight) {
  return static_cast<uint64_t>(weights.count(weight).value());
}

std::map<unsigned, uint64_t> exact_limits(const Strength& strength) {
  std::map<unsigned, uint64_t> limits;
  for (const DistanceLimit& limit : strength.limits) {
    if (limit.exact) limits[limit.distance] = limit.data_bits;
  }
  return limits;
}

TEST(Strength, CountsUndetected4BitErrors) {
  const struct {
    Generator generator;
    uint64_t data_bits;
    uint64_t count;
  } table[] = {{{8, 0x07}, 32, 727},
               {{16, 0x1021}, 48, 84},
               {{16, 0x1021}, 1024, 1494140},
               {{32, 0x04c11db7}, 2974, 0},
               {{32, 0x04c11db7}, 2975, 1}};
  for (const auto& [generator, data_bits, count] : table) {
    const Weights weights = crc_weights(generator, data_bits + generator.degree, 4, {1e9, 0});
    EXPECT_EQ(count_of(weights, 2) + count_of(weights, 3), 0U);
    EXPECT_EQ(count_of(weights, 4), count);
  }
}

// The limits are those in Philip Koopman's tables.
TEST(Strength, OfAFullEthernetFrame) {
  const Strength strength = strength_of("crc-32", 12112);
  EXPECT_EQ(strength.least_distance, 4U);
  EXPECT_EQ(count_of(strength.weights, 4), 223059U);
  EXPECT_FALSE(strength.weights.even_only);
  const std::map<unsigned, uint64_t> koopman = {
      {3, 4294967263}, {4, 91607}, {5, 2974}, {6, 268}, {7, 171}, {8, 91}, {9, 57},
      {10, 34},        {11, 21},   {12, 12},  {13, 10}, {14, 10}, {15, 10}};
  EXPECT_EQ(exact_limits(strength), koopman);

  Buffer frame(1518);
  Random(1).fill(frame);
  fcs::seal(frame, 4);
  ASSERT_EQ(strength.example.size(), 4U);
  for (const uint64_t offset : strength.example) {
    flip_bit(frame, offset, BitOrder::lsb_first);
    const Status expected = offset == strength.example.back() ? Status::good : Status::bad;
    EXPECT_EQ(fcs::verify(Unit::of(frame), 4).status, expected);
  }
}

TEST(Strength, FindsTheLongestDataAtEachDistance) {
  EXPECT_EQ(exact_limits(strength_of("crc-32c", 8))[6], 5243U);
  EXPECT_EQ(exact_limits(strength_of("CRC-CCITT", 8))[4], 32751U);
  EXPECT_EQ(exact_limits(strength_of("hec", 8))[4], 119U);
  EXPECT_EQ(strength_of("hec", 119).least_distance, 4U);
  EXPECT_EQ(strength_of("hec", 120).least_distance, 2U);
  EXPECT_EQ(strength_of("crc-32", 2974, 0.01).least_distance, 5U);
  EXPECT_EQ(strength_of("crc-32", 2975, 0.01).least_distance, 4U);
}

// Random generators, with periods both shorter and longer than the word.
TEST(Strength, EveryWayOfCountingAgreesWithTryingEachError) {
  Random random(3);
  for (int round = 0; round < 40; ++round) {
    const auto degree = static_cast<unsigned>(1 + random.below(12));
    const Generator generator{degree, random.below(uint64_t{1} << degree) | 1};
    const uint64_t bits = degree + (round % 4 == 0 ? 8 : 23) + random.below(5);
    const Weights by_dual = crc_weights(generator, bits, bits, {1e9, 1e9});
    const Weights by_search = crc_weights(generator, bits, 5, {0, 1e9});
    const Weights light = crc_weights(generator, bits, 4, {choices(bits, 2), 0});
    const auto syndromes = generator.powers_of_x(bits);
    for (unsigned weight = 2; weight <= 5; ++weight) {
      uint64_t tried = 0;
      std::array<uint64_t, 5> chosen{};
      any_sum(syndromes, 0, weight, 0, chosen.data(), [&tried](uint64_t sum) {
        tried += sum == 0 ? 1 : 0;
        return false;
      });
      SCOPED_TRACE(testing::Message() << degree << " " << generator.low_terms << " " << weight);
      EXPECT_EQ(count_of(by_dual, weight), tried);
      EXPECT_EQ(count_of(weight == 5 ? by_search : light, weight), tried);
    }
    for (size_t weight = 0; weight < std::min(by_dual.shares.size(), by_dual.counts.size());
         ++weight) {
      EXPECT_NEAR(by_dual.shares[weight], by_dual.miss_rate(weight)->value, 1e-12);
    }
  }
}

TEST(Strength, GivesBoundsWhereASearchWouldTakeTooLong) {
  const Strength wide = strength_of("CRC-64/NVME", 1000000, 0.001);
  EXPECT_FALSE(wide.distance_is_exact());
  EXPECT_GE(wide.least_distance, 3U);
  EXPECT_FALSE(wide.weights.count(4));

  const Strength vast = strength_of("crc-32", uint64_t{1} << 32, 0.001);
  EXPECT_EQ(vast.example, (std::vector<uint64_t>{0, 0xffffffff}));
  EXPECT_EQ(count_of(vast.weights, 2), 33U);
}

TEST(Strength, RefusesAReflectedPolynomial) {
  EXPECT_THROW(parse_generator("width=32 poly=0xedb88320"), std::invalid_argument);
}

TEST(Noise, OneParityBitIn100000) {
  constexpr uint64_t bits = 100000;
  const auto chance_that = [](bool (*holds)(uint64_t)) {
    return rate_under_noise(bits, 1e-6,
                            [=](uint64_t errors) { return Rate{holds(errors) ? 1.0 : 0.0}; })
        ->value;
  };
  EXPECT_NEAR(chance_of_any_error(bits, 1e-6), 0.0952, 5e-5);
  EXPECT_NEAR(chance_that([](uint64_t errors) { return errors == 1; }), 0.0905, 5e-5);
  EXPECT_NEAR(chance_that([](uint64_t errors) { return errors % 2 != 0; }), 0.0906, 5e-5);
  const double ber = 1e-6;
  const Strength parity = crc_strength(parse_generator("width=1 poly=1"), bits - 1, {&ber, 1});
  EXPECT_NEAR(parity.noise[0].undetected.value, 0.00453, 5e-6);
}

TEST(Noise, AChannelOfPureChanceHitsEveryCodeWordAlike) {
  const double ber = 0.5;
  const Rate rate = crc_strength(parse_generator("x-25"), 1000, {&ber, 1}).noise[0].undetected;
  EXPECT_NEAR(rate.value * 65536, 1, 1e-6);
  EXPECT_TRUE(rate.exact);
}

}  // namespace
}  // namespace wiresum::test::strength_test
