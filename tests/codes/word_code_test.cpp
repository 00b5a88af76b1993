#include "codes/word_code.hpp"

#include <gtest/gtest.h>

#include "base/random.hpp"
#include "codes/bits.hpp"
#include "codes/working.hpp"

namespace wiresum::test::word_code_test {
namespace {

using Outcome = Decoded::Outcome;

Bits bits(std::string_view text) { return parse_bits(text).bits; }

Bits random_bits(size_t count) {
  Random random(count);
  Bits data(count);
  for (auto bit : data) bit = random.chance(0.5);
  return data;
}

Bits flipped(Bits word, std::initializer_list<size_t> offsets) {
  for (const size_t offset : offsets) word[offset].flip();
  return word;
}

void expect_single_errors_corrected(std::string_view name, size_t data_bits) {
  SCOPED_TRACE(std::string(name) + " on " + std::to_string(data_bits));
  const WordCode code = parse_word_code(name);
  const Bits data = random_bits(data_bits);
  const Bits word = code.encode(data);
  EXPECT_EQ(code.decode(word).outcome, Outcome::clean);
  EXPECT_EQ(code.decode(word).data, data);
  for (size_t i = 0; i < word.size(); ++i) {
    const Decoded decoded = code.decode(flipped(word, {i}));
    ASSERT_EQ(decoded.outcome, Outcome::corrected);
    ASSERT_EQ(decoded.position, i + 1);
    ASSERT_EQ(decoded.data, data);
  }
}

TEST(Encode, GivesTheTextbookWords) {
  const std::array<const char*, 3> examples[] = {
      {"crc:1011", "101001", "101001 100"},
      {"crc:1011", "1010", "1010 011"},
      {"CRC:x^3 + x + 1", "1100", "1100 010"},
      {"crc:1101", "10110010", "10110010 001"},
      {"crc:1101", "1011", "1011 100"},
      {"crc:x3+x2+1", "10011010", "10011010 101"},
      {"crc:10011", "1101011011", "1101011011 1110"},
      {"hamming", "1011", "0110011"},
      {"hamming", "101101", "0010011101"},
      {"SEC-DED", "1011", "0110011 0"},
      {"parity-even", "1011", "1011 1"},
      {"parity-odd", "1011", "1011 0"},
      {"column-even:8", "0xA536CCAB", "0xA536CCAB F4"},
      {"column-odd:8", "0xA536CCAB", "0xA536CCAB 0B"},
      {"parity2d:8", "0xA536CCAB", "10100101 0 00110110 0 11001100 0 10101011 1 11110100 1"},
  };
  for (const auto& [name, data, word] : examples) {
    const WordCode code = parse_word_code(name);
    EXPECT_EQ(bits_text(code.encode(bits(data))), bits_text(bits(word))) << name;
    EXPECT_EQ(code.decode(bits(word)).data, bits(data)) << name;
    EXPECT_NE(code.decode(flipped(bits(word), {2})).outcome, Outcome::clean) << name;
  }
}

TEST(Decode, CorrectsEverySingleError) {
  for (size_t data_bits = 1; data_bits <= 64; ++data_bits) {
    expect_single_errors_corrected("hamming", data_bits);
    expect_single_errors_corrected("secded", data_bits);
  }
  expect_single_errors_corrected("parity2d:1", 1);
  expect_single_errors_corrected("parity2d:7", 35);
  expect_single_errors_corrected("crc:1011", 4);
  expect_single_errors_corrected("crc:10110", 4);
  expect_single_errors_corrected("crc:100000111", 119);
  expect_single_errors_corrected("crc:x^82+x^9+x^6+x^4+1", 5);
}

TEST(Crc, SyndromesRepeatAfterThePeriodAndThenNothingIsCorrected) {
  const char* syndromes[] = {"001", "010", "100", "101", "111", "011", "110", "001"};
  for (size_t exponent = 0; exponent < 8; ++exponent) {
    EXPECT_EQ(divide(joined({true}, Bits(exponent)), bits("1101")), bits(syndromes[exponent]));
  }
  EXPECT_EQ(correctable_length(bits("1101"), 100), 7U);
  EXPECT_EQ(crc_decode(bits("0000 100"), bits("1101")).outcome, Outcome::corrected);
  EXPECT_EQ(crc_decode(bits("00000 100"), bits("1101")).outcome, Outcome::uncorrectable);
  EXPECT_EQ(crc_decode(bits("1 001"), bits("1000")).outcome, Outcome::uncorrectable);
}

TEST(Secded, DetectsEveryDoubleErrorIn72Bits) {
  const Bits word = secded_encode(random_bits(64));
  ASSERT_EQ(word.size(), 72U);
  for (size_t i = 0; i < word.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      ASSERT_EQ(secded_decode(flipped(word, {i, j})).outcome, Outcome::uncorrectable);
    }
  }
}

TEST(Parity2d, NoticesThreeErrorsAndMissesARectangle) {
  const Bits word = parity2d_encode(random_bits(12), 4);
  for (size_t i = 0; i < word.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      ASSERT_EQ(parity2d_decode(flipped(word, {i, j}), 4).outcome, Outcome::uncorrectable);
      for (size_t k = 0; k < j; ++k) {
        ASSERT_NE(parity2d_decode(flipped(word, {i, j, k}), 4).outcome, Outcome::clean);
      }
    }
  }
  EXPECT_EQ(parity2d_decode(flipped(word, {1, 3, 11, 13}), 4).outcome, Outcome::clean);
}

TEST(Decode, RefusesWordsThatNoEncoderMakes) {
  const std::pair<const char*, size_t> cases[] = {
      {"hamming", 0},    {"hamming", 8},     {"secded", 0},   {"secded", 9},    {"parity-odd", 1},
      {"parity2d:4", 5}, {"parity2d:4", 11}, {"crc:1011", 3}, {"crc:0110", 10}, {"crc:1", 10}};
  for (const auto& [name, size] : cases) {
    EXPECT_THROW(parse_word_code(name).decode(Bits(size)), std::invalid_argument) << name;
  }
  for (const char* name :
       {"", "crc", "crc:0x07", "crc:x+x", "crc:x^9999", "hamming:3", "parity2d:0"}) {
    EXPECT_THROW(parse_word_code(name), std::invalid_argument) << name;
  }
}

TEST(CheckDigits, MatchPublishedNumbers) {
  EXPECT_EQ(check_digits(DigitCode::luhn, "7992739871"), "3");
  EXPECT_EQ(check_digits(DigitCode::luhn, "411111111111111"), "1");
  EXPECT_EQ(check_digits(DigitCode::mod11, "030640615"), "2");
  EXPECT_EQ(check_digits(DigitCode::mod11, "080442957"), "X");
  EXPECT_EQ(check_digits(DigitCode::mod97, "794"), "44");
  EXPECT_EQ(check_digits(DigitCode::mod97, "WEST12345698765432GB"), "82");
  EXPECT_TRUE(has_right_check_digits(DigitCode::mod11, "080442957X"));
  EXPECT_THROW(check_digits(DigitCode::luhn, "12a"), std::invalid_argument);
}

TEST(CheckDigits, CatchEveryWrongDigit) {
  for (const DigitCode code : {DigitCode::luhn, DigitCode::mod11, DigitCode::mod97}) {
    std::string number = "314159265358979323846264";
    number += check_digits(code, number);
    for (size_t at = 0; at < number.size(); ++at) {
      std::string changed = number;
      for (changed[at] = '0'; changed[at] <= '9'; ++changed[at]) {
        EXPECT_EQ(has_right_check_digits(code, changed), changed == number) << changed;
      }
    }
  }
}

}  // namespace
}  // namespace wiresum::test::word_code_test
