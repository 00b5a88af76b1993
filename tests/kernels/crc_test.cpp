#include "kernels/crc_engine.hpp"
#include "kernels/harness.hpp"
#include "kernels/reference.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum::test::crc_test {
namespace {

using kernels::CrcEngine;

constexpr uint64_t ones = ~uint64_t{0};
constexpr CrcModel ethernet{32, 0x04c11db7, 0xffffffff, true, true, 0xffffffff};
constexpr CrcModel castagnoli{32, 0x1edc6f41, 0xffffffff, true, true, 0xffffffff};
constexpr CrcModel aal5{32, 0x04c11db7, 0xffffffff, false, false, 0xffffffff};
constexpr CrcModel hdlc16{16, 0x1021, 0xffff, true, true, 0xffff};
constexpr CrcModel xz{64, 0x42f0e1eba9ea3693, ones, true, true, ones};
constexpr CrcModel ecma{64, 0x42f0e1eba9ea3693, 0, false, false, 0};
constexpr CrcModel umts12{12, 0x80f, 0, false, true, 0};

CrcModel random_model(Random& random, unsigned width, bool refin) {
  const auto value = [&] { return random.next() >> (64 - width); };
  // One in eight has no constant term, and one in eight is crossed.
  return {width, value() | (random.below(8) != 0), value(),
          refin, refin != (random.below(8) == 0),  value()};
}

// Every width in both bit orders, and the generators that have code of their own.
std::vector<CrcModel> varied_models() {
  std::vector<CrcModel> models{ethernet, castagnoli, aal5, hdlc16, xz, ecma, umts12};
  models.push_back({32, ethernet.poly, 0x12345678, true, false, 0x9abcdef0});
  models.push_back({32, castagnoli.poly, 0x12345678, true, true, 0x9abcdef0});
  models.push_back({16, 0x1020, 0x1234, true, true, 0x5678});
  models.push_back({8, 0, 0x12, false, false, 0x34});
  Random random(1);
  for (unsigned width = 1; width <= 64; ++width) {
    for (const bool refin : {false, true}) models.push_back(random_model(random, width, refin));
  }
  return models;
}

testing::Message describe(const CrcModel& model) {
  return testing::Message() << "width " << model.width << std::hex << " poly " << model.poly
                            << " init " << model.init << " refin " << model.refin << " refout "
                            << model.refout << " xorout " << model.xorout;
}

Buffer sealed(const CrcModel& model, const Buffer& message) {
  const uint64_t crc = reference::crc(model, message);
  Buffer field;
  for (unsigned shift = 0; shift < model.width; shift += 8) {
    field.insert(model.refout ? field.end() : field.begin(), static_cast<uint8_t>(crc >> shift));
  }
  return message + field;
}

bool is_sealed(const CrcModel& model, const Buffer& frame) {
  const size_t field_size = (model.width + 7) / 8;
  return frame.size() >= field_size &&
         frame == sealed(model, Buffer(frame.begin(), frame.end() - field_size));
}

class CrcKernel : public OnEachKernel {
 protected:
  static void sweep(const CrcModel& model, size_t alignments) {
    const CrcEngine crc(model, kernel());
    Random random(model.poly);
    const Buffer data = random_bytes(random, longest_swept);
    EXPECT_TRUE(right_at_all_lengths(data, reference::crc_of_prefixes(model, data), alignments,
                                     [&](Bytes bytes) { return crc(bytes); }))
        << describe(model);
  }
};
INSTANTIATE_TEST_SUITE_P(, CrcKernel, OnEachKernel::indices(), OnEachKernel::name);

TEST_P(CrcKernel, AllLengthsAtAllAlignments) {
  for (const CrcModel& model : {ethernet, castagnoli, aal5}) sweep(model, 64);
}

TEST_P(CrcKernel, AllLengthsAtOtherWidths) {
  for (const CrcModel& model : {hdlc16, xz, ecma, umts12}) sweep(model, 1);
}

TEST_P(CrcKernel, AnyParametersWholeSplitOrCombined) {
  Random random(2);
  for (const CrcModel& model : varied_models()) {
    SCOPED_TRACE(describe(model));
    const CrcEngine crc(model, kernel());
    const Buffer buffer = random_bytes(random, 1500);
    const std::vector<uint64_t> expected = reference::crc_of_prefixes(model, buffer);
    for (size_t size = 0; size <= buffer.size(); size += size < 70 ? 1 : 1 + random.below(99)) {
      const Bytes data = Bytes(buffer).first(size);
      const size_t cut = random.below(size + 1);
      const Bytes rest = data.subspan(cut);
      ASSERT_EQ(crc(data), expected[size]) << size;
      ASSERT_EQ(crc.extend(expected[cut], rest), expected[size]) << size << " cut at " << cut;
      ASSERT_EQ(crc.combine(expected[cut], crc(rest), rest.size()), expected[size]) << size;
    }
    EXPECT_EQ(crc({}), expected[0]);
  }
}

TEST_P(CrcKernel, LongBuffers) {
  Random random(3);
  const Buffer data = random_bytes(random, 200'003);
  for (const CrcModel& model : {ethernet, castagnoli, aal5, hdlc16, xz}) {
    EXPECT_EQ(CrcEngine(model, kernel())(data), reference::crc(model, data)) << describe(model);
  }
}

TEST_P(CrcKernel, BurstsOfEverySize) {
  Random random(4);
  size_t count = 0;
  for (const CrcModel& model : varied_models()) {
    SCOPED_TRACE(describe(model));
    count = (count + 29) % 71;
    std::vector<Buffer> frames = random_burst(random, count);
    // One more than the count, to show a write past the end.
    std::vector<uint64_t> expected_crcs(count + 1, 7);
    Buffer expected_good(count + 1, 7);
    for (size_t n = 0; n < count; ++n) {
      Buffer& frame = frames[n];
      if (random.chance(0.8)) frame = sealed(model, frame);
      if (!frame.empty() && random.chance(0.3)) frame[random.below(frame.size())] ^= 0x10;
      expected_crcs[n] = reference::crc(model, frame);
      expected_good[n] = is_sealed(model, frame);
    }

    const CrcEngine crc(model, kernel());
    std::vector<uint64_t> crcs(count + 1, 7);
    Buffer good(count + 1, 7);
    crc.burst(borrow(frames), crcs.data());
    EXPECT_EQ(crcs, expected_crcs);
    EXPECT_EQ(crc.verify_burst(borrow(frames), good.data()),
              static_cast<size_t>(std::count(expected_good.begin(), expected_good.end(), 1)));
    EXPECT_EQ(good, expected_good);
  }
}

// Four frames of one size, which have a path of their own, and then a mixture.
TEST_P(CrcKernel, BurstsStayInsideTheirFrames) {
  Random random(5);
  const Buffer data = random_bytes(random, longest_swept);
  for (const CrcModel& model : {ethernet, aal5}) {
    const CrcEngine crc(model, kernel());
    const std::vector<uint64_t> expected = reference::crc_of_prefixes(model, data);
    for (const size_t watched : {2, 5}) {
      EXPECT_TRUE(right_at_all_lengths(data, expected, 1, [&](Bytes bytes) {
        const wiresum_frame other{data.data() + 1, bytes.size() <= 64 ? bytes.size() : 0};
        wiresum_frame frames[7] = {other, other, other, other};
        frames[watched] = {bytes.data(), bytes.size()};
        uint64_t crcs[7];
        crc.burst(frames, crcs);
        return crcs[watched];
      }));
    }
  }
}

// For one of these presets, one of these frames leaves the residue.
TEST_P(CrcKernel, NoSingleByteIsAGood16BitFrame) {
  std::vector<Buffer> bytes(256);
  for (size_t n = 0; n < bytes.size(); ++n) bytes[n] = {static_cast<uint8_t>(n)};
  const std::vector<wiresum_frame> frames = borrow(bytes);
  Buffer good(frames.size());
  for (uint64_t init = 0; init < 256; ++init) {
    const CrcEngine crc({16, 0x1021, init, true, true, 0x1234}, kernel());
    ASSERT_EQ(crc.verify_burst(frames, good.data()), 0U) << init;
  }
}

// With no preset and no final inversion, any run of zeros leaves the residue.
TEST_P(CrcKernel, FrameShorterThanItsCrcIsNotGood) {
  const CrcEngine crc({32, ethernet.poly, 0, true, true, 0}, kernel());
  const std::vector<Buffer> frames{Buffer(0), Buffer(3), Buffer(4), Buffer(1), Buffer(2)};
  Buffer good(frames.size());
  EXPECT_EQ(crc.verify_burst(borrow(frames), good.data()), 1U);
  EXPECT_EQ(good, hex("00 00 01 00 00"));
}

TEST(Crc, UpdateEqualsComputingAgain) {
  Random random(6);
  for (const CrcModel& model : varied_models()) {
    const Buffer head = random_bytes(random, random.below(50));
    const Buffer old_bytes = random_bytes(random, random.below(20));
    const Buffer new_bytes = random_bytes(random, old_bytes.size());
    const Buffer tail = random_bytes(random, random.below(300));
    EXPECT_EQ(Crc(model).update(reference::crc(model, head + old_bytes + tail), old_bytes,
                                new_bytes, tail.size()),
              reference::crc(model, head + new_bytes + tail))
        << describe(model);
  }
}

// Ethernet's generator is primitive, so x has the order 2^32 - 1.
TEST(Crc, CombinesAcrossMoreThanFourGibibytes) {
  const Buffer first = hex("0123456789");
  const Buffer second = hex("abcdef");
  const Crc crc(ethernet);
  EXPECT_EQ(crc.combine(crc(first), crc(second), second.size() + 5 * uint64_t{0xffffffff}),
            reference::crc(ethernet, first + second));
}

// The values are those of Greg Cook's catalogue of parametrised CRC algorithms.
TEST(Crc, CheckValuesAndResidues) {
  const struct {
    Crc crc;
    uint64_t check;
    uint64_t residue;
  } cases[] = {
      {ethernet_crc(), 0xcbf43926, 0xdebb20e3},
      {castagnoli_crc(), 0xe3069283, 0xb798b438},
      {aal5_crc(), 0xfc891918, 0xc704dd7b},
      {hdlc16_crc(), 0x906e, 0xf0b8},
      {atm_crc10(), 0x199, 0},
      {hec_crc(), 0xa1, 0xac},
      {Crc(xz), 0x995dc9bbdf1939fa, 0x49958c9abd7d353f},
      {Crc(umts12), 0xdaf, 0},
      {Crc({3, 0x3, 0, false, false, 0x7}), 0x4, 0x2},
  };
  const Buffer digits = hex("31 32 33 34 35 36 37 38 39");
  for (const auto& [crc, check, residue] : cases) {
    SCOPED_TRACE(describe(crc.model()));
    EXPECT_EQ(reference::crc(crc.model(), digits), check);
    EXPECT_EQ(crc(digits), check);
    EXPECT_EQ(crc.residue(), residue);
  }
}

TEST(Crc, RefusesImpossibleModels) {
  EXPECT_THROW(Crc({0, 0, 0, false, false, 0}), std::invalid_argument);
  EXPECT_THROW(Crc({65, 1, 0, false, false, 0}), std::invalid_argument);
  EXPECT_THROW(Crc({8, 0x107, 0, false, false, 0}), std::invalid_argument);
  EXPECT_THROW(Crc({8, 0x07, 0x100, false, false, 0}), std::invalid_argument);
  EXPECT_THROW(Crc({8, 0x07, 0, false, false, 0x100}), std::invalid_argument);
}

}  // namespace
}  // namespace wiresum::test::crc_test
