#include <gtest/gtest.h>

#include "support/shell.hpp"

namespace wiresum::test::command_test {
namespace {

std::string output(const std::string& command, int status = 0) {
  const Outcome outcome = Scratch().run(command);
  EXPECT_EQ(outcome.status, status) << command << "\n" << outcome.err;
  return outcome.out + outcome.err;
}

TEST(SumCommand, PadsOddDataBeforeTheInternetChecksum) {
  EXPECT_TRUE(
      contains(output("wiresum sum internet --text abc --explain"), "check bytes   00 3b 9d"));
  EXPECT_EQ(output("wiresum sum internet --hex 616263 003b9d"), "0000\n");
}

TEST(SumCommand, PrintsTheValuePaddedToItsWidth) {
  EXPECT_EQ(output("wiresum sum crc-32 --text 123456789"), "cbf43926\n");
  EXPECT_EQ(output("wiresum sum crc-17/can-fd --text 123456789"), "04f03\n");
  EXPECT_EQ(output("wiresum sum 'width=16 poly=0x1021 init=0xffff' --text ''"), "ffff\n");
  EXPECT_EQ(output("wiresum sum internet --hex 00 01 F2:03 0xf4f5f6f7"), "220d\n");
  EXPECT_EQ(output("echo 61 62 63 64 65 | wiresum sum fletcher16 --hex -"), "c8f0\n");
  EXPECT_EQ(output(R"(printf '\xff\xfe0\x003\0\xa0\x003\0f\0\x0b\x20' | wiresum sum x-25 --hex -)"),
            "ec5b\n");
  EXPECT_EQ(output("printf 123456789 | wiresum sum x-25"), "906e  -\n");
  EXPECT_TRUE(contains(output("wiresum sum --explain --hex 033f x-25"), "check bytes   5b ec"));
}

TEST(SumCommand, AgreesWithGzipOnALongFile) {
  EXPECT_EQ(output("seq 200000 > f; wiresum sum crc32 f | cut -c-8"),
            output("seq 200000 | gzip -1 | tail -c8 | od -An -N4 -tx4 --endian=little | cut -c2-"));
}

TEST(SumCommand, GoesOnPastAFileThatItCannotRead) {
  const std::string text =
      output("printf 123456789 > $'a\\e'; wiresum sum crc32 missing . $'a\\e'", 2);
  EXPECT_TRUE(text.starts_with("cbf43926  a")) << text;
  EXPECT_TRUE(contains(text, "cannot read missing") && contains(text, "cannot read ."));
  EXPECT_FALSE(contains(text, "\x1b"));
}

TEST(SumCommand, ListsModelsAndRefusesToGuess) {
  EXPECT_EQ(output("wiresum sum --list | grep -c '^CRC-'"), "112\n");
  EXPECT_TRUE(contains(output("wiresum sum crc-ccitt --text a", 2), "CRC-16/KERMIT"));
  EXPECT_TRUE(contains(output("wiresum sum crc32 --hex 12g4", 2), "'g' at position 3"));
}

TEST(SumCommand, SumsTheBytesOfADumpAndSaysSo) {
  EXPECT_EQ(output("printf 123456789 | od -Ax -tx1 | wiresum sum crc-32 --hex -"),
            "cbf43926\nwiresum: read 9 bytes from a hex dump\n");
  EXPECT_TRUE(contains(output("wiresum sum crc-32 --hex ''", 2), "no bytes"));
}

TEST(SumCommand, SaysWhenTheDataAlreadyEndsInItsCrc) {
  EXPECT_TRUE(contains(output("wiresum sum x-25 --explain --hex 033f5bec"),
                       "already ends in its CRC: 5b ec is that of the 2 bytes before it\n"));
  EXPECT_TRUE(contains(output("wiresum sum x-25 --explain --hex 033fec5b"), "high byte first"));
  EXPECT_FALSE(contains(output("wiresum sum x-25 --explain --hex 033f5bed"), "already"));
}

TEST(Commands, AllTakeEachWayToNameACode) {
  for (const std::string code : {"crc-8", "crc:100000111", "x^8+x^2+x+1", "x^8 + x^2 + x + 1",
                                 "width=8 poly=0x07", "'width=8 poly=0x07'"}) {
    EXPECT_EQ(output("wiresum sum " + code + " --text 123456789"), "f4\n");
    EXPECT_EQ(output("wiresum encode " + code + " 1"), "100000111\n");
    EXPECT_TRUE(contains(output("wiresum strength " + code + " --data-bits 32"), "727")) << code;
    EXPECT_EQ(output("wiresum measure --code " + code + " " + code +
                     " adler32 --model bits:1 --size 4 --trials 1k --format csv | wc -l"),
              "4\n");
  }
  EXPECT_TRUE(contains(output("wiresum encode x-25 1"), "plain division"));
  EXPECT_TRUE(contains(output("wiresum sum width=32 poly=0xedb88320 --text a"), "reversed"));
}

TEST(EncodeCommand, ShowsTheLongDivision) {
  EXPECT_EQ(output("wiresum encode crc:1011 1100 --explain"), R"(1100010

The data, shifted left by 3, is divided by x^3 + x + 1.

            1110  quotient
  1011 ) 1100000
         1011
         ----
          1110
          1011
          ----
           1010
           1011
           ----
             010  remainder
)");
}

TEST(EncodeCommand, KeepsTheRowsThatItWasGiven) {
  EXPECT_EQ(output("wiresum encode parity2d 101 110"), "1010 1100 0110\n");
  EXPECT_TRUE(output("wiresum decode parity2d 1010 1000 0110").starts_with("101 110\ncorrected"));
  EXPECT_EQ(output("wiresum encode parity2d 0xA536 | wiresum decode parity2d -"),
            "1010010100110110\nno error found\n");
  EXPECT_EQ(output("wiresum encode parity2d 101110"), "1010 1100 0110\n");
  EXPECT_EQ(output("wiresum encode parity2d '[1, 0, 1, 1]'"), "101 110 011\n");
  EXPECT_TRUE(contains(output("wiresum decode parity2d 101011000110", 2), "parity2d:4"));
}

TEST(DecodeCommand, ShowsTheParityGroups) {
  EXPECT_EQ(output("wiresum decode hamming 0110111 --explain"), R"(1011
corrected bit 5 from the left: the word was sent as 0110011

The parity bit at each power of 2 makes the ones in its group even.

  position  1 2 3 4 5 6 7
  word      0 1 1 0 1 1 1
  p1        0 . 1 . 1 . 1   odd
  p2        . 1 1 . . 1 1   even
  p4        . . . 0 1 1 1   odd

The syndrome, the sum of the odd groups, is 101 = 5.
)");
}

TEST(DecodeCommand, CorrectsFromTheSyndromeOnlyWithinThePeriod) {
  const std::string text = output("wiresum decode crc:1011 1000011 --explain");
  EXPECT_TRUE(text.starts_with("1010\n"));
  for (const char* part : {"sent as 1010011", "110  syndrome", "x^4"}) {
    EXPECT_TRUE(contains(text, part)) << text;
  }
  EXPECT_TRUE(contains(output("wiresum decode crc:1101 10110010011", 1), "period of 7"));
}

TEST(DecodeCommand, FailsOnWhatItCannotMend) {
  EXPECT_TRUE(output("wiresum decode parity-even 10110", 1).starts_with("error"));
  EXPECT_TRUE(output("wiresum decode secded 10100110", 1).starts_with("error"));
  EXPECT_TRUE(contains(output("wiresum decode luhn 7992 7398 714", 1), "give 3"));
  EXPECT_EQ(output("wiresum decode mod11 0-8044-2957-x"), "080442957\nno error found\n");
}

}  // namespace
}  // namespace wiresum::test::command_test
