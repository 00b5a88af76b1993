#include <gtest/gtest.h>

#include <fstream>

#include "base/random.hpp"
#include "codes/bits.hpp"
#include "codes/crc_names.hpp"
#include "codes/polynomial.hpp"
#include "codes/spelling.hpp"
#include "codes/sum_code.hpp"
#include "codes/typed/typed_bits.hpp"
#include "support/hex.hpp"
#include "support/shell.hpp"

namespace wiresum::test::crc_model_test {
namespace {

std::string refusal(const std::function<void()>& attempt) {
  try {
    attempt();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

RunningSum sum_of(std::string_view code, const Buffer& data) {
  RunningSum sum(parse_sum_code(code));
  sum.add(data);
  return sum;
}

Buffer counting(int from, int to) {
  Buffer bytes = {static_cast<uint8_t>(from)};
  while (bytes.back() != to) bytes.push_back(static_cast<uint8_t>(from += to > from ? 1 : -1));
  return bytes;
}

TEST(Catalogue, EveryModelGivesItsPublishedCheckValueAndResidue) {
  std::ifstream file(source_path("tests/codes/crc-check-values.txt"));
  std::string name;
  std::getline(file, name);
  size_t models = 0;
  for (uint64_t check = 0, residue = 0; file >> name >> std::hex >> check >> residue; ++models) {
    const CrcModel model = parse_crc_model(lower_case(name));
    EXPECT_EQ(Crc(model)(hex("313233343536373839")), check) << name;
    EXPECT_EQ(Crc(model).residue(), residue) << name;
    EXPECT_EQ(crc_name(model), name);
    EXPECT_EQ(parse_crc_model(crc_parameters(model)), model) << name;
  }
  EXPECT_EQ(models, crc_catalogue().size());
}

TEST(Catalogue, EveryAliasHasOneMeaning) {
  for (const NamedCrc& crc : crc_catalogue()) {
    for (const auto alias : split(crc.aliases, " ")) EXPECT_EQ(parse_crc_model(alias), crc.model);
  }
}

TEST(Catalogue, TakesNamesAsPeopleTypeThem) {
  const std::pair<const char*, uint64_t> check_values[] = {{"crc32", 0xcbf43926},
                                                           {" CRC\u201332\r\n", 0xcbf43926},
                                                           {"IEEE 802", 0xcbf43926},
                                                           {"crc32c", 0xe3069283},
                                                           {"CRC_32_ISCSI", 0xe3069283},
                                                           {"aal5", 0xfc891918},
                                                           {"X.25", 0x906e},
                                                           {"crc16-modbus", 0x4b37},
                                                           {"Modbus", 0x4b37},
                                                           {"ccitt-false", 0x29b1},
                                                           {"crc-ccitt-false", 0x29b1},
                                                           {"CRC-16", 0xbb3d},
                                                           {"ATM HEC", 0xa1},
                                                           {"AAL3/4", 0x199},
                                                           {"xmodem", 0x31c3}};
  for (const auto& [name, check] : check_values) {
    EXPECT_EQ(crc_check_value(parse_crc_model(name)), check) << name;
  }
}

TEST(Catalogue, ListsTheMeaningsOfADisputedName) {
  const std::string message = refusal([] { parse_crc_model("CRC-CCITT"); });
  for (const char* part : {"KERMIT", "XMODEM", "IBM-3740", "check=0x29b1"}) {
    EXPECT_TRUE(contains(message, part)) << message;
  }
  for (const auto& [name, poly] : {std::pair{"CRC-12", 0x80fU}, {"crc16-ccitt", 0x1021U}}) {
    EXPECT_GT(crcs_named(name).size(), 1U);
    for (const NamedCrc* crc : crcs_named(name)) EXPECT_EQ(crc->model.poly, poly);
  }
  EXPECT_TRUE(contains(refusal([] { parse_crc_model("usb"); }), "CRC-5/USB"));
  EXPECT_TRUE(contains(refusal([] { parse_crc_model("modbsu"); }), "did you mean CRC-16/MODBUS"));
  EXPECT_TRUE(contains(refusal([] { parse_crc_model("\x1b[2J"); }), "'\\x1b[2J'"));
}

TEST(Parameters, AreTakenAsTheyAreCopied) {
  for (const char* text : {
           "width=16  poly=0x1021  init=0xffff  refin=true  refout=true  xorout=0xffff  "
           "check=0x906e  residue=0xf0b8  name=\"CRC-16/IBM-SDLC\"",
           "{ Width: 16, Poly: 0x11021, Init: 65535, RefIn: True, XorOut: FFFF }",
           "poly = 0X1021; width = 16;\r\ninit = 0xFFFF; ref_in = 1; xor_out = 0xffff",
       }) {
    EXPECT_EQ(parse_crc_model(text), (CrcModel{16, 0x1021, 0xffff, true, true, 0xffff})) << text;
  }
  EXPECT_EQ(parse_crc_model("width=64 poly=0x1000000000000001b").poly, 0x1bU);
}

TEST(Parameters, AreRefusedWithTheReason) {
  const std::pair<const char*, const char*> cases[] = {
      {"width=16", "needs a width and a poly"},
      {"width=82 poly=0x1", "from 1 to 64"},
      {"width=8 poly=0x307", "at most 8 bits"},
      {"width=16 poly=1021", "write 0x1021 or 0x03fd"},
      {"width=8 poly=7 init=0x100", "at most 8 bits"},
      {"width=8 poly=7 refin=maybe", "true or false"},
      {"width=8 poly=7 poly=7", "twice"},
      {"width= poly=7", "width has no value"},
      {"width=8 poly=7 seed=0", "unknown CRC parameter 'seed'"},
      {"width=8 poly=7 check=0xa1", "give check=0xf4"}};
  for (const auto& [text, reason] : cases) {
    const std::string message = refusal([text = text] { parse_crc_model(text); });
    EXPECT_TRUE(contains(message, reason)) << message;
  }
}

TEST(Generators, AreNamedByTheirTerms) {
  for (const char* text : {"crc:100000111", "x^8 + x^2 + x + 1", "CRC:x8+x2+x+1"}) {
    EXPECT_EQ(crc_check_value(parse_crc_model(text)), 0xf4U) << text;
  }
  EXPECT_TRUE(contains(refusal([] { parse_crc_model("x^65+1"); }), "degree 1 to 64"));
}

TEST(Generators, InAnotherNotationAreDoubted) {
  const auto doubt = [](const char* text) { return doubt_about_code(text).value_or("none"); };
  EXPECT_TRUE(contains(doubt("width=32 poly=0xedb88320"), "poly=0x04c11db7 refin=true"));
  EXPECT_TRUE(contains(doubt("width=16 poly=0xa001"), "poly=0x8005 refin=true"));
  EXPECT_TRUE(contains(doubt("width=32 poly=0x82608edb"),
                       "Koopman's notation: you may mean poly=0x04c11db7"));
  EXPECT_TRUE(contains(doubt("crc32_ieee"), "CRC-32/BZIP2"));
  for (const NamedCrc& crc : crc_catalogue())
    EXPECT_FALSE(doubt_about_code(crc_parameters(crc.model)));
}

TEST(Sums, GiveKnownValuesHoweverTheDataIsCut) {
  const auto text = [](std::string_view letters) { return Buffer(letters.begin(), letters.end()); };
  const std::tuple<const char*, Buffer, uint64_t> cases[] = {
      {"adler32", text("Wikipedia"), 0x11e60398}, {"fletcher32", text("abcde"), 0xf04fc729},
      {"fletcher32", text("abcdef"), 0x56502d2a}, {"fletcher16-osi", text("abcde"), 0x46c8},
      {"ubx", hex("0a04 0000"), 0x340e},        // the poll for MON-VER
      {"lrc", hex("03 0030 00 02337a"), 0x1e},  // a record of Intel HEX
      {"sum8-inverted", hex("03 0000"), 0xfc},  // S9030000FC
      {"sum8", text("123456789"), 0xdd},          {"sum16", text("123456789"), 0x01dd}};
  for (const auto& [code, data, value] : cases) {
    RunningSum sum(parse_sum_code(code));
    EXPECT_EQ(sum.value_of(data), value) << code;
    sum.add(Bytes(data).first(1));
    sum.add(Bytes(data).subspan(1));
    EXPECT_EQ(sum.value(), value) << code;
  }
}

TEST(Sums, GiveTheCheckBytesOfTheStandards) {
  const struct {
    const char* code;
    Buffer data;
    const char* check;
  } vectors[] = {
      {"aal5", Buffer(40, 0x00) + hex("00000028"), "864d7f99"},  // I.363.5, appendix I
      {"aal5", Buffer(40, 0xff) + hex("00000028"), "c55e457a"},
      {"aal5", counting(1, 40) + hex("00000028"), "bf671ed0"},
      {"aal5", counting(1, 40) + hex("11220028"), "acba602a"},
      {"hec", hex("00000000"), "55"},  // I.432.1
      {"hec", hex("00000001"), "52"},
      {"x-25", hex("033f"), "5bec"},  // X.25, appendix I
      {"x-25", hex("0173"), "8357"},
      {"x-25", hex("013f"), "ebdf"},
      {"x-25", hex("0373"), "3364"},
      {"crc-32", hex("00000000"), "1cdf4421"},  // AUTOSAR
      {"crc-32", hex("f20183"), "779dab24"},
      {"crc-32", Buffer(60), "08891204"},
      {"crc-32c", Buffer(32, 0x00), "aa36918a"},  // RFC 3720, B.4
      {"crc-32c", Buffer(32, 0xff), "43aba862"},
      {"crc-32c", counting(0, 31), "4e79dd46"},
      {"crc-32c", counting(31, 0), "5cdb3f11"},
      {"CRC-16/IBM-3740", hex("48454c4c4f"), "49d6"},
      {"internet", hex("0001f203f4f5f6f7"), "220d"},  // RFC 1071, 3
      {"fletcher16", hex("6162636465"), "46c8"},
      {"fletcher16", hex("0102"), "f804"},
      {"fletcher16", Buffer(4), "ffff"},
      {"column-even", hex("a536ccab"), "f4"},
      {"column-odd", hex("a536ccab"), "0b"},
  };
  for (const auto& [code, data, check] : vectors) {
    EXPECT_EQ(sum_of(code, data).check_bytes(), hex(check)) << code;
  }
  EXPECT_EQ(sum_of("fletcher16", hex("6162636465")).value(), 0xc8f0U);
  const uint64_t one_sum_zero = sum_of("fletcher16", hex("6162636465 37d7")).value();
  EXPECT_TRUE(one_sum_zero % 256 == 0 && one_sum_zero != 0);
}

TEST(Sums, DoNotDependOnThePieces) {
  Buffer data(1000);
  Random(1).fill(data);
  for (const char* code : {"crc-32", "crc-12/umts", "internet", "fletcher16", "column-odd"}) {
    RunningSum sum(parse_sum_code(code));
    for (size_t at = 0, size = 0; at < data.size(); at += size++) {
      sum.add(Bytes(data).subspan(at, std::min(size, data.size() - at)));
    }
    EXPECT_EQ(sum.value(), sum_of(code, data).value()) << code;
  }
}

// I.610, appendix I, and C. M. Heard's vectors: the CRC covers 374 bits, no whole number of bytes.
TEST(BitCrc, GivesTheCrc10OfOamCells) {
  const std::pair<Buffer, const char*> cells[] = {
      {hex("11") + Buffer(45, 0x6a), "00af"},
      {hex("1801 aaaaaaaa") + Buffer(16, 0xff) + Buffer(24, 0x6a), "02ac"},
      {hex("10") + Buffer(45, 0x6a), "03b9"},
      {Buffer(46, 0xff), "030f"}};
  for (const auto& [payload, field] : cells) {
    const Bits word = crc_encode(joined(unpack(payload), Bits(6)), parse_bits("11000110011").bits);
    EXPECT_EQ(pack(word), payload + hex(field));
  }
}

// IEEE 802.3 complements the first 32 bits and compares two FCS values. The token-passing LANs
// preset a register to ones, run it through the FCS and expect a constant.
TEST(BitCrc, ComplementingTheFirst32BitsIsPresettingTheRegister) {
  const Bits generator = joined({true}, unpack(hex("04c11db7")));
  Random random(2);
  for (size_t length = 32; length < 200; ++length) {
    Bits frame(length);
    for (auto bit : frame) bit = random.chance(0.5);
    Bits complemented = frame;
    for (size_t i = 0; i < 32; ++i) complemented[i].flip();
    Bits fcs = crc_remainder(complemented, generator);
    fcs.flip();

    uint32_t reg = 0xffffffff;
    for (const bool bit : joined(frame, fcs)) reg = reg << 1 ^ (bit != reg >> 31 ? 0x04c11db7 : 0);
    EXPECT_EQ(reg, 0xc704dd7b) << length;
    if (length % 8 == 0) {
      EXPECT_EQ(sum_of("CRC-32/BZIP2", pack(frame)).check_bytes(), pack(fcs));
    }
  }
}

TEST(Generator, FindsItsPeriod) {
  for (unsigned degree = 1; degree <= 9; ++degree) {
    for (uint64_t low_terms = 1; low_terms >> degree == 0; low_terms += 2) {
      const Generator generator{degree, low_terms};
      uint64_t stepped = 1;
      for (uint64_t x = generator.times_x(1); x != 1; x = generator.times_x(x)) ++stepped;
      EXPECT_EQ(generator.period(), stepped) << degree << " " << low_terms;
    }
  }
  EXPECT_EQ((Generator{32, 0x04c11db7}.period()), 0xffffffffU);
  EXPECT_EQ((Generator{64, 0x1b}.period()), ~uint64_t{0});
  EXPECT_EQ((Generator{64, 1}.period()), 64U);
}

TEST(Pasted, BitsAreTakenInEveryUsualForm) {
  for (const char* text : {"10110010", "0b1011_0010", "[1, 0, 1, 1, 0, 0, 1, 0]", "0xB2"}) {
    EXPECT_EQ(bits_text(parse_bits(text).bits), "10110010") << text;
  }
}

TEST(Pasted, WhatIsWrongIsNamedWithItsPosition) {
  EXPECT_TRUE(contains(refusal([] { parse_bits("10 21"); }), "'2' at position 4"));
  EXPECT_TRUE(contains(refusal([] { parse_digits("1-X3", DigitCode::mod11); }), "position 3"));
}

}  // namespace
}  // namespace wiresum::test::crc_model_test
