#include <wiresum/sums.hpp>

#include "kernels/harness.hpp"
#include "kernels/reference.hpp"

namespace wiresum::test::sums_test {
namespace {

uint16_t expected_sum(Bytes data) { return reference::internet_sum_of_prefixes(data).back(); }
Fletcher expected_fletcher(Bytes data) { return reference::fletcher_of_prefixes(data).back(); }

class SumKernel : public OnEachKernel {
 protected:
  static uint16_t sum(Bytes data) { return kernel().sums->internet_sum(data.data(), data.size()); }

  static uint16_t sum_in_burst(Bytes data) {
    const wiresum_frame frames[4] = {{}, {data.data(), data.size()}, {}, {}};
    uint16_t sums[4];
    kernel().sums->internet_sum_burst(frames, 4, sums);
    return sums[1];
  }

  static Fletcher fletcher(Bytes data) {
    return kernel().sums->fletcher(data.data(), data.size(), before);
  }

  static void sweep(const Buffer& data, size_t alignments) {
    const std::vector<uint16_t> sums = reference::internet_sum_of_prefixes(data);
    EXPECT_TRUE(right_at_all_lengths(data, sums, alignments, sum));
    EXPECT_TRUE(right_at_all_lengths(data, sums, 2, sum_in_burst));
    EXPECT_TRUE(right_at_all_lengths(data, reference::fletcher_of_prefixes(data, before),
                                     alignments, fletcher));
  }

  static constexpr Fletcher before{254, 77};
};
INSTANTIATE_TEST_SUITE_P(, SumKernel, OnEachKernel::indices(), OnEachKernel::name);

TEST_P(SumKernel, AllLengthsAtAllAlignments) {
  Random random(1);
  sweep(random_bytes(random, longest_swept), 64);
}

// Ones' complement has two zeros: all zeros must sum to 0000 and all ones to ffff.
TEST_P(SumKernel, BothZeros) {
  sweep(Buffer(300, 0x00), 1);
  sweep(Buffer(300, 0xff), 1);
}

TEST_P(SumKernel, LongBuffersDoNotOverflow) {
  Random random(2);
  constexpr size_t longest = (1 << 19) + 1;
  std::vector<Buffer> buffers{Buffer(longest, 0xff), Buffer(longest, 0xfe),
                              random_bytes(random, longest)};
  // Large bytes only where Fletcher's weights have one sign, at each vector width.
  for (const size_t half_step : {32, 64, 128}) {
    Buffer& lopsided = buffers.emplace_back(longest);
    for (size_t at = 0; at < longest; ++at) lopsided[at] = at / half_step % 2 == 0 ? 0 : 0xfe;
  }
  for (const Buffer& buffer : buffers) {
    const std::vector<uint16_t> sums = reference::internet_sum_of_prefixes(buffer);
    const std::vector<Fletcher> fletchers = reference::fletcher_of_prefixes(buffer, before);
    for (size_t power = 1 << 14; power < longest; power *= 2) {
      for (const size_t size : {power - 1, power, power + 1, power / 4 * 3 + 1}) {
        const Bytes data = Bytes(buffer).first(size);
        EXPECT_EQ(sum(data), sums[size]) << size;
        EXPECT_EQ(sum_in_burst(data), sums[size]) << size;
        EXPECT_EQ(fletcher(data), fletchers[size]) << size;
      }
    }
  }
}

TEST_P(SumKernel, BurstsOfEverySize) {
  Random random(3);
  for (size_t count = 0; count <= 140; ++count) {
    const std::vector<Buffer> frames = random_burst(random, count);
    // One more than the count, to show a write past the end.
    std::vector<uint16_t> expected(count + 1, 7);
    std::vector<uint16_t> sums = expected;
    std::transform(frames.begin(), frames.end(), expected.begin(), expected_sum);
    kernel().sums->internet_sum_burst(borrow(frames).data(), count, sums.data());
    EXPECT_EQ(sums, expected);
  }
}

TEST(InternetSum, Rfc1071Example) {
  const Buffer data = hex("0001 f203 f4f5 f6f7");
  EXPECT_EQ(internet_sum(data), 0xddf2);
  EXPECT_EQ(internet_checksum(data), 0x220d);
  uint16_t sum = 0;
  internet_sum_burst(borrow({data}), &sum);
  EXPECT_EQ(sum, 0xddf2);
}

// Section 4's example, in which RFC 1141's equation gives ffff.
TEST(InternetSum, Rfc1624Example) { EXPECT_EQ(internet_update(0xdd2f, 0x5555, 0x3285), 0x0000); }

TEST(InternetSum, UpdateEqualsComputingAgain) {
  Random random(4);
  Buffer header = random_bytes(random, 20);
  for (int trial = 0; trial < 1000; ++trial) {
    const auto checksum = static_cast<uint16_t>(~expected_sum(header));
    uint8_t* word = &header[2 * random.below(10)];
    const uint16_t old_word = be16(word);
    random.fill({word, 2});
    ASSERT_EQ(internet_update(checksum, old_word, be16(word)), 0xffff - expected_sum(header));
  }
}

TEST(InternetSum, SegmentsOfOddSizeCombine) {
  Random random(5);
  Buffer whole;
  uint16_t sum = 0;
  for (const size_t size : {66, 61, 52, 0, 1, 1, 7, 64}) {
    const Buffer segment = random_bytes(random, size);
    sum = internet_combine(sum, internet_sum(segment), whole.size());
    whole = whole + segment;
    EXPECT_EQ(sum, expected_sum(whole)) << whole.size();
  }
}

TEST(Fletcher, KnownValue) { EXPECT_EQ(fletcher(hex("61 62 63 64 65")), (Fletcher{0xf0, 0xc8})); }

TEST(Fletcher, SplitsCombinesAndUpdates) {
  Random random(6);
  for (int trial = 0; trial < 200; ++trial) {
    const Buffer head = random_bytes(random, random.below(300));
    const Buffer old_bytes = random_bytes(random, random.below(20));
    const Buffer new_bytes = random_bytes(random, old_bytes.size());
    const Buffer tail = random_bytes(random, random.below(600));
    EXPECT_EQ(fletcher(tail, fletcher(head)), expected_fletcher(head + tail));
    EXPECT_EQ(fletcher_combine(fletcher(head), fletcher(tail), tail.size()),
              expected_fletcher(head + tail));
    EXPECT_EQ(fletcher_update(fletcher(head + old_bytes + tail), old_bytes, new_bytes, tail.size()),
              expected_fletcher(head + new_bytes + tail));
  }
}

}  // namespace
}  // namespace wiresum::test::sums_test
