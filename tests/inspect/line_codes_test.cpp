// What one error on the line becomes under 64b/66b and 8b/10b, and errors that keep to one bit.
#include "base/random.hpp"
#include "inspect/repairing.hpp"
#include "inspect/walk/syndromes.hpp"

namespace wiresum::test::line_codes_test {
namespace {

const Buffer sound_frame = with_fcs(eth(ip4(udp(filler(40)))));

// IEEE 802.3, 49.2.6 and 49.2.10, a bit at a time. The frame follows its preamble on the line, and
// `error` counts from the start of that.
Buffer through_64b66b(const Buffer& frame, size_t error) {
  const Buffer data = preamble + frame;
  Buffer received(data.size());
  uint64_t scrambler = 0x123456789abcdef;
  uint64_t descrambler = scrambler;
  for (size_t at = 0; at < 8 * data.size(); ++at) {
    const uint64_t sent = (data[at / 8] >> at % 8 ^ scrambler >> 38 ^ scrambler >> 57) & 1;
    const uint64_t heard = sent ^ (at == error);
    received[at / 8] |=
        static_cast<uint8_t>(((heard ^ descrambler >> 38 ^ descrambler >> 57) & 1) << at % 8);
    scrambler = scrambler << 1 | sent;
    descrambler = descrambler << 1 | heard;
  }
  return part(received, preamble.size());
}

void expect_restored(const Frames& damaged, const Buffer& sound) {
  EXPECT_EQ(repair(damaged, {.correct_bits = true}, declared).frames,
            Frames(damaged.size(), sound));
}

TEST(LineCodes, ALineErrorIsFoundThroughTheDescramblerWhereverItFalls) {
  Frames damaged;
  for (size_t error = 64 - 58; error < 64 + 8 * sound_frame.size(); ++error)
    damaged.push_back(through_64b66b(sound_frame, error));
  const Inspection inspection = inspect(damaged, declared);
  // Only one of the three falls in the frame for the first 19 and the last 39.
  EXPECT_EQ(inspection.tally.causes[Check::eth_fcs][Cause::single_bit], 19 + 39);
  EXPECT_EQ(inspection.tally.causes[Check::eth_fcs][Cause::scrambled_bit],
            damaged.size() - 19 - 39);
  EXPECT_EQ(inspection.suspects(), "link=" + std::to_string(damaged.size()));
  expect_restored(damaged, sound_frame);
}

TEST(LineCodes, SeveralBitsOfOneByteAreFound) {
  Frames damaged;
  for (size_t byte = 0; byte < sound_frame.size(); ++byte) {
    for (size_t error = 3 + byte % 7; error < 256; error += 7) {
      if (std::popcount(error) > 1)
        damaged.push_back(
            with(sound_frame, byte, {static_cast<uint8_t>(sound_frame[byte] ^ error)}));
    }
  }
  EXPECT_EQ(inspect(damaged, declared).tally.causes[Check::eth_fcs][Cause::one_byte],
            damaged.size());
  expect_restored(damaged, sound_frame);
}

TEST(LineCodes, BothAreFoundInAJumboFrame) {
  const Buffer jumbo = with_fcs(eth(ip4(udp(filler(8972)))));
  expect_restored({through_64b66b(jumbo, 64), through_64b66b(jumbo, 40000),
                   flipped(flipped(jumbo, 0, 1), 0, 7), flipped(flipped(jumbo, 9017), 9017, 3)},
                  jumbo);
}

// Else a repair could restore the wrong bits of a frame that had just one line error.
TEST(LineCodes, NoTwoKindsOfDamageShareASyndrome) {
  std::vector<uint32_t> powers{0x80000000};  // of x, reflected
  while (powers.size() < 8 * longest_located_unit)
    powers.push_back(powers.back() >> 1 ^ (powers.back() % 2 * 0xedb88320));
  std::vector<uint32_t> all;
  for (size_t distance = 0; distance + 58 < powers.size(); ++distance)
    all.push_back(powers[distance] ^ powers[distance + 19] ^ powers[distance + 58]);
  for (size_t distance = 0; distance < powers.size(); distance += 8) {
    const size_t first = all.size();
    for (unsigned error = 1; error < 256; ++error) {
      const unsigned rest = error & (error - 1);
      all.push_back(powers[distance + std::countr_zero(error)] ^
                    (rest == 0 ? 0 : all[first + rest - 1]));
    }
  }
  std::vector<bool> seen(size_t{1} << 32);
  size_t shared = 0;
  for (const uint32_t syndrome : all) {
    shared += seen[syndrome];
    seen[syndrome] = true;
  }
  EXPECT_EQ(shared, 0);
}

TEST(LineCodes, AByteThatHeavierDamagePointsAtIsLeftAlone) {
  // The FCS is that of the frame with one byte changed, but the UDP sum is wrong with or without
  // it.
  const Buffer bare = garbled(eth(ip4(udp(filler(40)))), 50);
  const Buffer pointing = bare + part(with_fcs(flipped(flipped(bare, 70), 70, 4)), bare.size());
  ASSERT_EQ(verdicts(pointing, declared), "eth.fcs:bad/one-byte ipv4 udp:bad");
  EXPECT_EQ(repair({pointing}, {.correct_bits = true}, declared).frames[0][70], bare[70]);
}

std::optional<BitLane> lane_of(size_t count, const std::function<size_t(Random&)>& place,
                               uint64_t seed = 1) {
  Random random(seed);
  LineErrors line;
  for (size_t i = 0; i < count; ++i) {
    const size_t bit = place(random);
    line.locate(bit / 8, bit % 8, true);
  }
  return line.bit_lane();
}

TEST(LineCodes, ALaneIsNamedWithItsWordAndNoiseHasNone) {
  for (const unsigned width : {4U, 8U, 16U, 32U, 64U}) {
    const auto lane =
        lane_of(40, [&](Random& random) { return random.below(100) * width + width - 3; });
    ASSERT_TRUE(lane) << width;
    EXPECT_EQ(std::tuple(lane->word_bits, lane->bit, lane->frames),
              std::tuple(width, width - 3, 40));
  }
  EXPECT_TRUE(lane_of(200, [](Random& random) {
    return random.chance(0.7) ? random.below(800) : 8 * random.below(100) + 2;
  }));
  EXPECT_FALSE(lane_of(4, [](Random& random) { return 8 * random.below(100); }));
  for (uint64_t seed = 0; seed < 2000; ++seed)
    ASSERT_FALSE(lane_of(
        1 + seed % 100, [](Random& random) { return random.below(8 * 65); }, seed))
        << seed;
}

}  // namespace
}  // namespace wiresum::test::line_codes_test
