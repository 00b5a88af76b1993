// Finding a check from samples. Every sample's check comes from the bit-at-a-time reference.
#include <gtest/gtest.h>
#include <wiresum/identify.hpp>

#include <numeric>

#include "base/random.hpp"
#include "codes/crc_names.hpp"
#include "codes/payload_check.hpp"
#include "codes/spelling.hpp"
#include "kernels/reference.hpp"
#include "support/hex.hpp"
#include "support/shell.hpp"

namespace wiresum::test::identify_test {
namespace {

using Samples = std::vector<Buffer>;

// A search is some thirty times slower under the sanitizers.
unsigned rounds(unsigned usual) { return is_sanitized() ? usual / 10 : usual; }

struct Device {
  CrcModel model;
  bool little_endian = model.refout;
  size_t skip = 0;
  Buffer trailer;

  Buffer seal(Buffer message) const {
    const uint64_t crc = reference::crc(model, Bytes(message).subspan(skip));
    const size_t size = (model.width + 7) / 8;
    for (size_t i = 0; i < size; ++i) {
      message.push_back(static_cast<uint8_t>(crc >> 8 * (little_endian ? i : size - 1 - i)));
    }
    return message + trailer;
  }
};

class Identify : public testing::Test {
 protected:
  Buffer noise(size_t size) {
    Buffer bytes(size);
    random.fill(bytes);
    return bytes;
  }

  Samples samples_of(const Device& device, size_t count = 10, size_t least = 8, size_t most = 40) {
    Samples samples;
    while (samples.size() < count)
      samples.push_back(device.seal(noise(least + random.below(most - least + 1))));
    return samples;
  }

  CrcModel random_model(unsigned width) {
    const auto value = [&] { return random.next() >> (64 - width); };
    const bool refin = random.chance(0.5);
    return {width, value() | 1, value(), refin, random.chance(0.1) != refin, value()};
  }

  // Whether the likeliest candidate is right about a message of a length that it has not seen.
  testing::AssertionResult recovers(const Device& device, const Samples& samples) {
    const Identification result = identify(samples);
    auto failure = testing::AssertionFailure() << crc_parameters(device.model) << " gave ";
    if (result.candidates.empty()) return failure << "nothing";
    const IdentifiedCheck& best = result.candidates[0];
    const Device found{parse_crc_model(best.model), best.little_endian, best.skip, best.trailer};
    const Buffer fresh = noise(41 + random.below(50));
    if (found.seal(fresh) != device.seal(fresh)) return failure << best.spec;
    if (!PayloadCheck::parse(best.spec).accepts(device.seal(fresh)))
      return failure << "a wrong SPEC";
    return testing::AssertionSuccess();
  }

  static std::string notes_on(const Samples& samples) {
    return join(identify(samples).notes, "\n");
  }

  Random random{15};
};

TEST_F(Identify, RecoversEveryCataloguedModelOfWholeBytes) {
  for (const auto& [name, model, aliases] : crc_catalogue()) {
    if (model.width % 8 != 0) continue;
    const Samples samples = samples_of({model});
    ASSERT_TRUE(recovers({model}, samples));
    EXPECT_EQ(identify(samples).candidates[0].name, name);
  }
}

TEST_F(Identify, RecoversAThousandRandomModels) {
  for (unsigned i = 0; i < rounds(1000); ++i) {
    const Device device{random_model(8 * (1 + i % 8)), random.chance(0.5)};
    EXPECT_TRUE(recovers(device, samples_of(device)));
  }
}

TEST_F(Identify, RecoversModelsThatDoNotFillTheirBytes) {
  for (const unsigned width : {5, 7, 10, 12, 15, 17, 21, 31, 47, 63}) {
    const Device device{random_model(width)};
    EXPECT_TRUE(recovers(device, samples_of(device, 16)));
  }
}

TEST_F(Identify, RecoversAWideModelFromLongSamples) {
  const Device device{random_model(64)};
  EXPECT_TRUE(recovers(device, samples_of(device, 10, 1000, 1500)));
}

TEST_F(Identify, FindsWhatIsLeftOutAndWhatFollows) {
  for (const CrcModel& model : {parse_crc_model("modbus"), random_model(16), random_model(32)}) {
    const Device device{model, !model.refout, 3, hex("0d0a")};
    EXPECT_TRUE(recovers(device, samples_of(device)));
  }
  // A constant start could as well be covered, under another initial value. The plain one wins.
  const Device device{{16, 0x2f15, 0xffff, false, false, 0}, false, 2};
  Samples samples;
  for (size_t size = 4; size < 14; ++size)
    samples.push_back(device.seal(hex("aa55") + noise(size)));
  EXPECT_TRUE(recovers(device, samples));
}

TEST_F(Identify, NamesTheDamagedSamples) {
  for (unsigned i = 0; i < rounds(40); ++i) {
    const Device device{i == 0 ? parse_crc_model("x-25") : random_model(8 * (1 + i % 8))};
    Samples samples = samples_of(device, 20);
    samples[0][2] ^= 0x10;
    samples[7].back() ^= 0x01;
    samples[12].resize(3);
    ASSERT_TRUE(recovers(device, samples));
    EXPECT_EQ(identify(samples).candidates[0].misfits, (std::vector<size_t>{0, 7, 12}));
  }
}

TEST_F(Identify, SolvesMessagesThatDifferOnlyInACounter) {
  const Device device{random_model(32)};
  Samples samples;
  for (unsigned n = 0; n < 200; ++n)
    samples.push_back(
        device.seal(hex("aa55 0102") + Buffer{static_cast<uint8_t>(n)} + hex("0000")));
  const Identification result = identify(samples);
  ASSERT_FALSE(result.candidates.empty());
  EXPECT_EQ(parse_crc_model(result.candidates[0].model).poly, device.model.poly);
}

TEST_F(Identify, KnowsTheChecksums) {
  const auto total = [](const Buffer& data) {
    return std::accumulate(data.begin(), data.end(), 0U);
  };
  const auto two = [](unsigned value) {
    return Buffer{static_cast<uint8_t>(value >> 8), static_cast<uint8_t>(value)};
  };
  const auto one = [](unsigned value) { return Buffer{static_cast<uint8_t>(value)}; };
  const std::pair<const char*, std::function<Buffer(const Buffer&)>> sums[] = {
      {"internet",
       [&](const Buffer& data) { return two(~reference::internet_sum_of_prefixes(data).back()); }},
      {"fletcher16",
       [&](const Buffer& data) {
         const Fletcher last = reference::fletcher_of_prefixes(data).back();
         return Buffer{last.c1, last.c0};
       }},
      {"adler32",
       [&](const Buffer& data) {
         unsigned a = 1;
         unsigned b = 0;
         for (const uint8_t byte : data) b = (b + (a = (a + byte) % 65521)) % 65521;
         return two(b) + two(a);
       }},
      {"sum8", [&](const Buffer& data) { return one(total(data)); }},
      {"sum16", [&](const Buffer& data) { return two(total(data)); }},
      {"lrc", [&](const Buffer& data) { return one(-total(data)); }},
      {"column-even", [&](const Buffer& data) {
         return one(std::accumulate(data.begin(), data.end(), 0U, std::bit_xor()));
       }}};
  for (const auto& [name, check] : sums) {
    Samples samples;
    for (size_t size = 6; size < 16; ++size) {
      const Buffer data = noise(size);
      samples.push_back(hex("02") + data + check(data) + hex("03"));
    }
    const Identification result = identify(samples);
    ASSERT_FALSE(result.candidates.empty()) << name;
    EXPECT_EQ(result.candidates[0].model, name);
    EXPECT_EQ(result.candidates[0].skip, 1U) << name;
    EXPECT_EQ(result.candidates[0].trailer, hex("03")) << name;
  }
}

TEST_F(Identify, FindsNothingInRandomData) {
  for (size_t round = 0; round < rounds(240); ++round) {
    Samples samples;
    while (samples.size() <= round % 12)
      samples.push_back(noise(round % 5 == 0 ? 12 : 4 + random.below(20)));
    const Identification result = identify(samples);
    EXPECT_TRUE(result.candidates.empty()) << result.candidates[0].spec;
  }
}

TEST_F(Identify, FindsNothingInPatterns) {
  const std::function<Buffer(uint8_t)> patterns[] = {
      [](uint8_t n) { return Buffer(4U + n, 0); },
      [](uint8_t n) { return Buffer(4U + n, 0xff); },
      [](uint8_t /*n*/) { return hex("01030000000ac5cd"); },
      [](uint8_t n) { return hex("aa5501020304") + Buffer{n}; },
      [](uint8_t n) {
        return Buffer{0xaa, n} + hex("0102030400000000");
      },
      [](uint8_t n) {
        return Buffer{0xaa, n, 0x11, 0x22, static_cast<uint8_t>(2 * n)};
      },
      [this](uint8_t n) { return noise(n + 4U) + Buffer(8, 0); }};
  for (const auto& pattern : patterns) {
    Samples samples;
    for (uint8_t n = 0; n < 30; ++n) samples.push_back(pattern(n));
    const Identification result = identify(samples);
    EXPECT_TRUE(result.candidates.empty())
        << hex_bytes(samples[5]) << " " << result.candidates[0].spec;
  }
}

TEST_F(Identify, SaysWhichSampleWouldSettleWhatIsOpen) {
  const Device device{{32, 0x741b8cd7, 0x12345678, false, false, 0x9abcdef0}};
  Samples samples = samples_of(device, 8, 12, 12);
  EXPECT_TRUE(contains(notes_on(samples), "A sample of 17 bytes would settle it"));
  samples.push_back(device.seal(noise(13)));
  EXPECT_TRUE(contains(notes_on(samples), "rest on the one sample of 17 bytes"));
  samples.push_back(device.seal(noise(13)));
  EXPECT_FALSE(contains(notes_on(samples), "sample"));
  EXPECT_TRUE(recovers(device, samples));
  EXPECT_TRUE(contains(notes_on({hex("01030000000ac5cd")}),
                       "CRC-16/MODBUS,order=little fits, but that could be chance"));
}

TEST(PayloadCheck, ReadsAFieldAndPrintsItsSpec) {
  const PayloadCheck check = PayloadCheck::parse("modbus, Skip=1 trailer=0D0A");
  EXPECT_EQ(check.spec(), "CRC-16/MODBUS,skip=1,order=little,trailer=0d0a");
  EXPECT_TRUE(check.accepts(hex("3a 1103006b0003 7687 0d0a")));
  EXPECT_FALSE(check.accepts(hex("3a 1103006b0003 7687 0d0d")));
  const auto reading = check.read(hex("3a 1103006b0003 8776 0d0a"));
  ASSERT_TRUE(reading);
  EXPECT_EQ(reading->offset, 7U);
  EXPECT_EQ(reading->stored, 0x7687U);
  EXPECT_EQ(reading->expected, 0x8776U);
  EXPECT_FALSE(check.read(hex("3a ffff 0d0a")));
  for (const char* spec : {"", "skip=1", "modbus,skip=-1", "modbus,order=up", "modbus,trailer=1",
                           "modbus,skip=1,skip=2"}) {
    EXPECT_THROW(PayloadCheck::parse(spec), std::invalid_argument) << spec;
  }
}

}  // namespace
}  // namespace wiresum::test::identify_test
