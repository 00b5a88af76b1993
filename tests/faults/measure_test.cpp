#include "faults/measure.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "codes/word_code.hpp"
#include "faults/injector.hpp"
#include "faults/interval.hpp"
#include "faults/stack.hpp"
#include "faults/sum_set.hpp"
#include "support/hex.hpp"
#include "traffic/generator.hpp"

namespace wiresum::test::measure_test {
namespace {

Measurement measured(const char* code, const char* model, const Payloads& payloads, uint64_t trials,
                     unsigned threads = 1) {
  return measure(std::vector{parse_measured_code(code)}, parse_error_models(model), payloads,
                 {.trials = trials, .threads = threads})[0];
}

// A 95% interval misses one time in twenty, so this allows twice its reach.
void expect_agreement(uint64_t events, uint64_t trials, const std::optional<Rate>& theory) {
  ASSERT_TRUE(theory);
  if (theory->value == 0) {
    EXPECT_EQ(events, 0U);
  }
  const auto [low, high] = confidence_interval(events, trials);
  const double rate = static_cast<double>(events) / static_cast<double>(trials);
  EXPECT_GE(theory->value + 1e-12, 2 * low - rate);
  EXPECT_LE(theory->value - 1e-12, 2 * high - rate);
}

// What the library's own decoder makes of a damaged word.
Fate decoded_fate(const WordCode& code, const Buffer& word, uint32_t bits, const Buffer& data) {
  const Decoded decoded = code.decode(slice(unpack(word), 0, bits));
  if (decoded.outcome == Decoded::Outcome::clean) return Fate::undetected;
  if (decoded.outcome == Decoded::Outcome::uncorrectable) return Fate::detected;
  return pack(decoded.data) == data ? Fate::corrected : Fate::miscorrected;
}

TEST(Interval, MatchesPublishedValues) {
  const auto expect = [](uint64_t events, uint64_t trials, double low, double high) {
    const Interval interval = confidence_interval(events, trials);
    EXPECT_NEAR(interval.low, low, low * 1e-3);
    EXPECT_NEAR(interval.high, high, high * 1e-3);
  };
  expect(5, 10, 0.1871, 0.8129);
  expect(10, 10, 0.6915, 1);
  // Rare events approach the limits for a Poisson count.
  expect(0, 1000000, 0, 3.689e-6);
  expect(1, 1000000000000, 0.02532e-12, 5.572e-12);
  expect(10, 1000000000, 4.795e-9, 18.39e-9);
}

TEST(Measure, AgreesWithTheKnownRules) {
  const struct {
    const char* code;
    const char* model;
    size_t size;
    double rule;
  } rules[] = {
      {"crc-8", "burst:8", 64, 0},
      {"crc-8", "burst:9", 64, 1.0 / 128},
      {"crc-8", "burst:10", 64, 1.0 / 256},
      {"crc-5/usb", "burst:6", 64, 1.0 / 16},
      {"crc-5/usb", "burst:100", 64, 1.0 / 32},
      {"crc-32", "burst:32", 1514, 0},
      {"crc-8", "bits:5", 64, 0},
      {"crc-8", "bits:4", 4, 727.0 / 91390},
      {"crc-8", "ber:0.5", 4, 1.0 / 256},
      {"crc-12/umts", "stuck-ff", 9, 0},
      {"internet", "bits:2", 512, 1.0 / 32},
      {"internet", "swap:2", 64, 1},
      {"internet", "burst:15", 4, 0},
      {"fletcher16", "bits:2", 253, 0},
      {"fletcher16", "bits:2", 1022, 8 * (769 + 514 + 259 + 4) / 2.0 / choices(8192, 2)},
      {"parity", "bits:2", 8, 1},
      {"parity", "bits:3", 8, 0},
      {"parity", "ber:1e-6", 12500, 0.00453 / 0.0952},
      {"parity2d", "bits:3", 3, 0},
      {"parity2d", "bits:4", 3, 6 * 36 / choices(36, 4)},
      {"parity2d", "burst:10", 3, 0},
      {"secded", "bits:2", 8, 0},
  };
  for (const auto& [code, model, size, rule] : rules) {
    SCOPED_TRACE(std::string(code) + " " + model);
    const Measurement result = measured(code, model, Payloads(size), 100000);
    EXPECT_NEAR(result.theory.undetected.value().value, rule, rule * 0.005);
    expect_agreement(result.outcomes.undetected, result.outcomes.trials(),
                     result.theory.undetected);
  }
}

TEST(Measure, AgreesWithTheTheoryOfEveryOtherCase) {
  Payloads mixed;
  for (const size_t size : {1, 5, 5, 40}) mixed.add(Buffer(size));
  const auto check = [](const char* code, const char* models, const Payloads& payloads) {
    for (const Measurement& result : measure(std::vector{parse_measured_code(code)},
                                             parse_error_models(models), payloads, {50000})) {
      SCOPED_TRACE(result.code.name + " " + result.model.name);
      const Outcomes& outcomes = result.outcomes;
      expect_agreement(outcomes.undetected, outcomes.trials(), result.theory.undetected);
      if (!result.code.corrects()) continue;
      expect_agreement(outcomes.miscorrected, outcomes.trials(), result.theory.miscorrected);
    }
  };
  for (const char* code : {"hec", "hamming", "secded", "parity2d"})
    check(code, "bits:1..6", Payloads(8));
  for (const char* code : {"hec", "hamming", "crc-6/gsm"}) check(code, "ber:0.01..0.1", mixed);
  check("crc-4/g-704", "bits:20..22", mixed);
  check("internet", "bits:1..3", Payloads(9));
}

TEST(Measure, ItsIntervalsHoldTheTheory95TimesIn100) {
  const std::vector codes = {parse_measured_code("crc-8")};
  int held = 0;
  for (uint64_t seed = 0; seed < 1000; ++seed) {
    const auto results =
        run_trials(codes, parse_error_models("burst:9"), Payloads(8), {5000, seed});
    const auto [low, high] = confidence_interval(results[0].outcomes.undetected, 5000);
    held += low <= 1.0 / 128 && 1.0 / 128 <= high ? 1 : 0;
  }
  EXPECT_NEAR(held, 955, 20);
}

TEST(Measure, TheHecMiscorrects2908TripleErrors) {
  const MeasuredCode hec = parse_measured_code("hec");
  const auto checker = Checker::make(hec);
  const Buffer sent = hex("0000000152");
  std::vector<uint64_t> bits(40);
  for (size_t i = 0; i < bits.size(); ++i) bits[i] = uint64_t{1} << i;
  const auto fates = [&](unsigned weight) {
    Outcomes outcomes;
    std::array<uint64_t, 3> chosen{};
    any_sum(bits, 0, weight, 0x0000000152, chosen.data(), [&](uint64_t header) {
      Buffer word(8);
      store(word.data(), header << 24, std::endian::big);
      outcomes.count(checker->receive(Bytes(word).first(5), sent, 40));
      return false;
    });
    return outcomes;
  };
  EXPECT_EQ(fates(1), (Outcomes{.corrected = 40}));
  EXPECT_EQ(fates(2), (Outcomes{.detected = 780}));
  EXPECT_EQ(fates(3), (Outcomes{.detected = 9880 - 2908, .miscorrected = 2908}));
  EXPECT_NEAR(measured("hec", "bits:3", Payloads(4), 1).theory.miscorrected->value * 9880, 2908,
              1e-6);
}

TEST(Measure, TheShortcutGivesTheRealReceiversAnswer) {
  Random random(4);
  for (const char* name :
       {"crc-3/gsm", "crc-5/usb", "crc-8/maxim", "hec", "parity", "column",
        "width=6 poly=0x03 refout=true", "width=7 poly=0x0a refin=true refout=false", "parity2d",
        "hamming", "secded"}) {
    const MeasuredCode code = parse_measured_code(name);
    const auto checker = Checker::make(code);
    Outcomes seen;
    for (const ErrorModel& model : parse_error_models("bits:1..5")) {
      Injector injector(model);
      for (int trial = 0; trial < 1000; ++trial) {
        Buffer data(code.data_size(1 + random.below(trial % 8 == 0 ? 40 : 4)));
        random.fill(data);
        Buffer sent;
        checker->send(data, sent);
        Buffer word = sent;
        const uint32_t bits = code.word_bits(data.size());
        const Damage& damage = injector.draw(random, word, bits, code.order());
        damage.apply(word);
        const Fate fate = checker->receive(word, sent, bits);
        if (code.corrects() && code.kind != MeasuredCode::Kind::hec) {
          const WordCode block = parse_word_code(name).for_data({unpack(data)});
          ASSERT_EQ(pack(block.encode(unpack(data))), sent) << name;
          ASSERT_EQ(decoded_fate(block, word, bits, data), fate) << name << " " << model.name;
        }
        ASSERT_EQ(checker->judge(damage.flips, bits), fate) << name << " " << model.name;
        seen.count(fate);
      }
    }
    EXPECT_TRUE(seen.undetected != 0 && seen.detected != 0) << name;
  }
}

TEST(Measure, SumsAreAsStrongAsTheirData) {
  Payloads zeros;
  zeros.add(Buffer(64));
  EXPECT_EQ(measured("crc-16", "stuck-00:4", zeros, 500).outcomes,
            (Outcomes{.unchanged = 20 * uint64_t{500}}));
  const Outcomes fletcher = measured("fletcher16", "stuck-ff", zeros, 500).outcomes;
  EXPECT_TRUE(fletcher.undetected > 400 && fletcher.detected == 0);
  // Only a flip in the field, which is all ones, can fall where another rises.
  const Measurement internet = measured("internet", "bits:2", zeros, 50000);
  expect_agreement(internet.outcomes.undetected, 50000, Rate{512 / choices(528, 2)});
  EXPECT_FALSE(internet.theory.undetected);
}

TEST(Measure, DoesNotDependOnTheThreads) {
  for (const char* model : {"bits:4", "gilbert:0.01,0.1,0.5", "slip", "cell-splice"}) {
    const Outcomes alone = measured("crc-8", model, Payloads(100), 30000).outcomes;
    EXPECT_EQ(measured("crc-8", model, Payloads(100), 30000, 5).outcomes, alone);
    EXPECT_GT(alone.undetected, 0U);
    EXPECT_EQ(alone.trials(), 30000U);
  }
}

TEST(Stack, ShowsWhichLayerCaughtEachError) {
  StackSample sample;
  traffic::Generator generator(
      {.protocol = "tcp", .size = 100, .count = 8, .fcs = traffic::FcsForm::none});
  while (const auto frame = generator.next()) sample.add(*frame, 0);
  ASSERT_EQ(sample.entries().size(), 8U);
  const auto results = measure_stack(sample, parse_error_models("bits:1"), {.trials = 20000});
  EXPECT_EQ((*results[0].caught_by)[Check::eth_fcs], 20000U);

  // Of 96 bytes, nothing guards Ethernet's 14; IPv4 has 20 and TCP the rest.
  const auto& caught_by = *results[1].caught_by;
  EXPECT_EQ(caught_by[Check::eth_fcs], 0U);
  expect_agreement(results[1].outcomes.undetected, 20000, Rate{14.0 / 96});
  expect_agreement(caught_by[Check::ipv4], 20000, Rate{20.0 / 96});
  expect_agreement(caught_by[Check::tcp], 20000, Rate{62.0 / 96});
  EXPECT_EQ(measure_stack(sample, parse_error_models("bits:1"), {20000, 1, 3})[1].caught_by,
            caught_by);
}

}  // namespace
}  // namespace wiresum::test::measure_test
