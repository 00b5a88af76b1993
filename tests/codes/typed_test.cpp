// The reader of typed bytes.
#include <gtest/gtest.h>

#include "base/random.hpp"
#include "codes/spelling.hpp"
#include "codes/typed/reader.hpp"
#include "support/hex.hpp"
#include "support/shell.hpp"

namespace wiresum::test::typed_test {
namespace {

using Frames = std::vector<Buffer>;
using Holds = TypedOptions::Holds;

Buffer bytes_in(std::string_view text) { return read_typed(text).frames.at(0); }
Frames frames_in(std::string_view text) { return read_typed(text, {Holds::frames}).frames; }
Frames samples_in(std::string_view text) { return read_typed(text, {Holds::samples}).frames; }

std::string refusal(std::string_view text, Holds holds = Holds::bytes) {
  try {
    return "read as " + hex_bytes(read_typed(text, {holds}).frames[0]);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long texts are written in parts

TEST(Typed, TakesValuesInEveryUsualNotation) {
  for (
      const char* text :
      {"DEAD0bEF",
       "de:ad:b:ef",
       "0xde, 0xAD, 0xb, 0xef",
       "{0xdead, 0X0bef};",
       "dead.0bef",
       R"(\xde\xad\x0b\xef)",
       "0xde0xad0x0b0xef",
       "DE-AD-0B-EF",
       "$DE $AD $0B $EF",
       "DEh ADh 0Bh EFh",
       "\ufeffde\u00a0ad\r\n0b\tef\r\n",
       "de\xa0"
       "ad\r0b\ref\x1a",
       "[DE][AD][0B][EF]",
       "[12:00:01.123] RX: de ad 0b ef",
       "data=dead0bef",
       "uart-1: DE\nuart-1: AD\nuart-1: 0B\nuart-1: EF",
       "0,de\n1,ad\n2,0b\n3,ef",
       "std::vector<uint8_t> f{0xde, 0xad, 11, 0xef};",
       "let f = vec![222, 173, 11, 239];",
       R"(x"dead" & x"0bef")",
       "initial begin\n  send(8'hde); send(8'had);\n  send(8'h0b);\n  send(8'hef);\nend",
       "\x1b[1;32mde ad\x1b[0m 0b ef",
       "0b11011110 0b10101101 0b0000_1011 0b11101111",
       "0b1101 1110 1010 1101 0000 1011 1110 1111",
       "static const uint8_t face[4] = { /* 0x12 */\n0xdeU, 0xad, // 34\n11, 239\n};",
       "unsigned char f[] =\n{\n  0xde, 0xad, 0x0b, 0xef\n};\nunsigned int f_len = 14;\n",
       "byte[] b = new byte[] {(byte) 0xde, -83, 11, (byte) 0xef};",
       "bytes([222, 173, 11, 239])",
       "f = bytes.fromhex('dead 0bef')",
       R"(b'\xde\xad\v\357')",
       "\"\\xde\\xad\" \\\n\"\\x0b\\xef\"",
       "8'hDE, 8'd173, 8'hb, 8'b1110_1111",
       "32'hdead_0bef",
       "assign f = {16'hdead, 4'h0, 12'hbef};",
       "mem[10] = 8'hde; mem[11] = 8'had;\n#10 data <= 8'h0b;\n@(posedge clk) data <= 8'hef;",
       "8\u2019hde 8\u2019had 8\u2019h0b 8\u2019hef",
       R"(constant f : bytes(0 to 3) := (0 => x"de", 1 => X"AD", 2 => b"0000_1011", 3 => 16#ef#); -- 12)",
       "// 4 bytes\n@10\nde ad\n@12\n0b\nef\n"}) {
    EXPECT_EQ(refusal(text), "read as dead0bef") << text;
  }
  EXPECT_EQ(bytes_in("[2, 0, 16, 255, 1, 2, 3, 4]"), hex("020010ff01020304"));
  EXPECT_EQ(bytes_in("0000 0028"), hex("00000028"));
  EXPECT_EQ(bytes_in("0b10 4500"), hex("0b104500"));
  EXPECT_EQ(bytes_in(R"(b'\x01ab 1\n')"), hex("01 61 62 20 31 0a"));
}

TEST(Typed, TakesEveryUnicodeEncoding) {
  const Scratch scratch;
  for (const char* encoding : {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "UTF-32BE", "CP1252"}) {
    const std::string text =
        scratch
            .run(
                R"(printf 'de\xc2\xa0ad // caf\xc3\xa9\r\n0b ef\r\n' | sed 's/^de/  de  /' | iconv -f UTF-8 -t )" +
                std::string(encoding))
            .out;
    EXPECT_EQ(refusal(text), "read as dead0bef") << encoding;
  }
}

TEST(Typed, ReadsWhatTheDumpToolsWrite) {
  const Scratch scratch;
  Buffer noise(77);
  Random(1).fill(noise);
  const std::string words = "ab cd ef 01 23 45 67 89 | 12";
  const Frames files = {noise, hex("4500"), Buffer(words.begin(), words.end()), Buffer(20, '3'),
                        noise + Buffer(100, 0) + noise};
  for (const std::string tool :
       {"xxd",         "xxd -g1",      "xxd -u -c8 -g4", "xxd -p",       "xxd -i",
        "xxd -a",      "xxd -b",       "xxd -d",         "xxd -o 4096",  "od",
        "od -b",       "od -vx",       "od -tx1",        "od -Ax -tx1z", "od -Ad -tx1",
        "od -Ax -tx4", "od -An -vtx1", "hexdump -v",     "hexdump -C",   "hexdump -vx"}) {
    if (!is_installed(tool.substr(0, tool.find(' ')))) continue;
    for (const Buffer& file : files) {
      scratch.write("f", file);
      const std::string dump = scratch.run(tool + " f").out;
      EXPECT_EQ(refusal(dump), "read as " + hex_bytes(file)) << tool << "\n" << dump;
    }
  }
}

TEST(Typed, PassesOverWhatStandsBetweenDumps) {
  EXPECT_EQ(frames_in("12:00:01.000001 IP 192.0.2.1.53 > 192.0.2.2.53: UDP, length 4\n"
                      "\t0x0000:  4500 0020 0001 0000 4011 0000 c000 0201  E.......@.......\n"
                      "\t0x0010:  6162                                     ab\n"
                      "12:00:02.000001 ARP, Request who-has 192.0.2.2\n"
                      "\t0x0000:  0001 0800                                ....\n"),
            (Frames{hex("4500 0020 0001 0000 4011 0000 c000 0201 6162"), hex("00010800")}));
  EXPECT_EQ(frames_in("Frame (2 bytes):\n0000  61 62   ab\nReassembled TCP (1 bytes):\n0000  61   "
                      "a\n\n0000  01 02   ..\n"),
            (Frames{hex("6162"), hex("0102")}));
  EXPECT_EQ(bytes_in("[ 12.5] skb data: 00000000: 45 00 00 1c\n[ 12.6] skb data: 00000004: 01\n"),
            hex("4500001c01"));
  EXPECT_EQ(bytes_in("0x00: 0x45, 0x00, 0x01, 0x02,\n0x04: 0x03"), hex("4500010203"));
  EXPECT_EQ(bytes_in("Offset(h) 00 01 02 03 04 05 06 07\n\n00000000  45 00   E."), hex("4500"));
  EXPECT_EQ(bytes_in("0x601040 <buf>:\t0x45\t0x00\n0x601042 <buf+2>:\t0x01\n"), hex("450001"));
  EXPECT_EQ(bytes_in("0000   45 00 01 02 03 04 05 06-07 08   E........."),
            hex("45000102030405060708"));

  EXPECT_EQ(bytes_in("00000000: 64636261     6665                    abcdef\n"),
            hex("616263646566"));
}

TEST(Typed, LearnsTheOrderOfNibblesAndWordsFromThePreamble) {
  for (const char* text :
       {"5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 d 2 0 c 8", "5,5,5,5,5,5,5,5,5,5,5,5,5,5,d,5,0,2,8,c",
        "1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 3 2 0 0 0 0 3 0 2",
        "32'h55555555, 32'hd5555555, 16'h8c02", "@0\n5555\n5555\n5555\nd555\n8c02\n"}) {
    EXPECT_EQ(refusal(text), "read as 55555555555555d5028c") << text;
  }
  EXPECT_EQ(read_typed("5 5 5 5 5 5 5 d 2 0").form, "MII nibbles, low nibble first");
}

TEST(Typed, FindsTheColumnOfALogicAnalyser) {
  for (const char* text :
       {"Time [s],Value,Parity Error,Framing Error\n0.001,0x7E,,\n0.002,0x03,,\n",
        "name,type,start_time,duration,\"data\"\n\"Async Serial\",\"data\",0.1,8e-5,0x7E\n\"Async "
        "Serial\",\"data\",0.2,8e-5,0x03\n",
        "Export of Monday\n\nTime;Data\n0,001;7E\n;\n0,002;3\n",
        "sep=\t\nTime\tByte\n0.1\t126\n0.2\t3\n", "0.001,0x7E\n0.002,0x03\n", "Data\n7e\n03\n",
        "time,data\n#N/A,126.0\n0.2,3.0\n"}) {
    EXPECT_EQ(refusal(text), "read as 7e03") << text;
  }
  EXPECT_EQ(frames_in("Sample in Buffer,TRIGGER,gmii_txd[7:0],gmii_tx_en,gmii_rx_dv\n"
                      "Radix - UNSIGNED,UNSIGNED,HEX,HEX,HEX\n"
                      "0,0,00,0,0\n1,1,55,1,0\n2,0,12,1,0\n3,0,00,0,0\n4,0,34,1,0\n"),
            (Frames{hex("5512"), hex("34")}));
  const char* spi =
      "Time [s],Packet ID,MOSI,MISO\n0.1,0,0x01,0xA1\n0.2,0,0x02,0xA2\n0.3,1,0x03,0xA3\n";
  EXPECT_TRUE(contains(refusal(spi), "--column, name one of 'MOSI', 'MISO'")) << refusal(spi);
  EXPECT_EQ(read_typed(spi, {Holds::samples, "miso"}).frames, (Frames{hex("a1a2"), hex("a3")}));
}

TEST(Typed, DividesFramesAndSamples) {
  const Frames two = {hex("010203"), hex("0405")};
  for (const char* text :
       {"01 02 03\n04 05\n", "01\n02\n03\n\n04\n05", "{{1,2,\n3},\n{4,5}}",
        "@0\n01 02 03\n@0\n04 05", "// frame 1\n01\n02\n03\n// frame 2\n04\n05",
        "f = [\n\"010203\",\n\"0405\"\n]", "name,payload\nfirst,010203\nsecond,0405"}) {
    EXPECT_EQ(frames_in(text), two) << text;
    EXPECT_EQ(samples_in(text), two) << text;
  }
  const char* rows = "01 02 03 04 05 06 07 08\n09 0a 0b 0c 0d 0e 0f 10\n";
  EXPECT_EQ(read_typed(rows, {Holds::frames}).form, "hex, wrapped at 8 bytes");
  EXPECT_EQ(frames_in(rows).size(), 1U);
  EXPECT_EQ(samples_in(rows).size(), 2U);
  EXPECT_EQ(frames_in("8'h01, 8'h02, 8'h03,\n8'h04").size(), 1U);
}

TEST(Typed, NamesWhatIsWrongOrAmbiguous) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "no bytes"},
      {" \n// nothing\n", "no bytes"},
      {"de\u00a0aO", "'O' at position 5 is not a hex digit"},
      {"12\n34 5g", "'g' at position 5 of line 2"},
      {"12 345", "odd number of hex digits begins at position 4"},
      {"0b1011", "only 4 of its 8 bits"},
      {"01 0b10110010", "could be bits or hex"},
      {"2 0 c 8", "no preamble"},
      {"5 5 5 5 5 5 5 d 2", "only 4 of its 8 bits"},
      {"32'h01020304, 32'h05060708", "which byte of each is sent first"},
      {"8'hxx", "unknown"},
      {"repeat (7) data <= 8'h55;", "write them out"},
      {"8'h123", "does not fit"},
      {"{12{8'h00}}", "lacks the prefix"},
      {"0x01, 10", "decimal or hex"},
      {"int a[] = {1, 256};", "not a decimal byte"},
      {"01 02 03 crc=1234", "follows bytes"},
      {"12:00:01 01 03", "begins with a time"},
      {"000000 01 02 03 04 05 06 07 08 000008", "offset of a dump"},
      {"0000  01 02\n0010  03", "bytes are missing"},
      {"0000  01 02\n0002  0x 04", "'0x' at position 7 of line 2"},
      {"0000  01 02\n03 04", "line 2 does not begin with an offset"},
      {"0000  01 02\nO002  03 04 05 06", "line 2 does not begin with an offset"},
      {"Time,Value\n0.1,~\n0.2,}", "no column of the table holds hex"},
      {"0000  01 02\n*\n", "ends in '*'"},
      {"0000  01 02\n*\nffffffffff", "over 64 MiB"},
      {"0000000 0102 0304 0102 0304\n*\n0000100", "hex (hexdump) or octal (od)"},
      {"Time,Value\n0.1,12\n0.2,34", "decimal or hex"},
      {"Time,Value\n0.1,0x12\n0.2,0x13\n0.3,oops", "'oops' on line 4"}};
  for (const auto& [text, cause] : cases) {
    EXPECT_TRUE(contains(refusal(text), cause)) << text << "\n" << refusal(text);
  }
  EXPECT_TRUE(
      contains(refusal("01111110 00000011 00111111 01111110", Holds::frames), "bits or hex"));
}

// NOLINTEND(bugprone-suspicious-missing-comma)

TEST(Typed, ReadsALineOfAnyLengthInPieces) {
  Buffer bytes(5000);
  Random(2).fill(bytes);
  for (const std::string& text :
       {hex_bytes(bytes), hex_bytes(bytes, ", "), "\"\\x" + hex_bytes(bytes, "\\x") + '"'}) {
    typed::Reader reader({Holds::stream}, 100);
    typed::Harvest harvest;
    for (size_t at = 0; at < text.size(); at += 7) reader.add(text.substr(at, 7), harvest);
    EXPECT_GT(harvest.bytes.size(), 4900U);  // it has not waited for the end of the line
    reader.finish(harvest);
    EXPECT_EQ(harvest.bytes, bytes);
  }
}

}  // namespace
}  // namespace wiresum::test::typed_test
