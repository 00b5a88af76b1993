// Raw streams as people have them: as text, a bit to a byte, in either bit order, or NRZI-coded.
#include <gtest/gtest.h>

#include "capture/streams/streams.hpp"
#include "codes/spelling.hpp"
#include "serial/audit.hpp"
#include "serial/buffers.hpp"
#include "support/hex.hpp"

namespace wiresum::test::stream_forms_test {
namespace {

// One byte for each bit, in the order sent.
Buffer bits_of(const Buffer& line, bool high_first = false) {
  Buffer bits;
  for (const uint8_t byte : line) {
    for (int i = 0; i < 8; ++i) bits.push_back(byte >> (high_first ? 7 - i : i) & 1);
  }
  return bits;
}

Buffer packed(const Buffer& bits, bool high_first) {
  Buffer bytes(bits.size() / 8);
  for (size_t i = 0; i < 8 * bytes.size(); ++i)
    bytes[i / 8] |= static_cast<uint8_t>(bits[i] << (high_first ? 7 - i % 8 : i % 8));
  return bytes;
}

Buffer nrzi(Buffer bits, uint8_t level) {
  for (uint8_t& bit : bits) bit = level ^= bit ^ 1;
  return bits;
}

Buffer text(const std::string& letters) { return {letters.begin(), letters.end()}; }

Buffer as_digits(Buffer bits) {
  for (uint8_t& bit : bits) bit += '0';
  return bits;
}

class StreamForms : public testing::Test {
 protected:
  Buffer line(const std::string& kind, int frames = 6) {
    scratch.run("wiresum generate -o line --size 80 --stream " + kind + " --count " +
                std::to_string(frames));
    return scratch.read("line");
  }

  // The number of sound UDP packets, the exit status, and what was said about the reading.
  std::string audit(const Buffer& file, const std::string& options) {
    scratch.write("in", file);
    const Outcome outcome =
        scratch.run("set -o pipefail; wiresum audit in --format json --stream " + options +
                    " | jq -j '.checks.udp.good // 0'");
    const std::string opening = "wiresum: reading the stream as ";
    return outcome.out + " " + std::to_string(outcome.status) + " " +
           std::string(
               trimmed(outcome.err.substr(outcome.err.starts_with(opening) ? opening.size() : 0)));
  }

  Scratch scratch;
};

TEST_F(StreamForms, OfABitStuffedLineAreFoundAndNamed) {
  const Buffer plain = line("hdlc-bits");
  const Buffer bits = bits_of(plain);
  const std::pair<Buffer, const char*> forms[] = {
      {plain, ""},
      {packed(bits, true), "most significant bit first"},
      {packed(nrzi(bits, 0), false), "NRZI"},
      {packed(nrzi(bits, 1), true), "most significant bit first, NRZI"},
      {bits, "one bit in each byte"},
      {nrzi(hex("01 00 01") + bits, 0), "one bit in each byte, NRZI"},
      {as_digits(bits), "0 and 1 as text"},
      {as_digits(bits_of(plain, true)), "0 and 1 as text, most significant bit first"},
      {text(hex_bytes(packed(nrzi(bits, 0), true), " ")),
       "hex text, most significant bit first, NRZI"},
      {text(hex_bytes(bits, " ")), "hex text, one bit in each byte"}};
  for (const auto& [file, name] : forms)
    EXPECT_EQ(audit(file, "hdlc-bits"), std::string("6 0 ") + name);
}

TEST_F(StreamForms, OfOctetsAndCellsAreFoundToo) {
  for (const std::string kind : {"hdlc-octets", "atm-cells"}) {
    const Buffer plain = line(kind);
    const bool high_first = kind == "atm-cells";
    EXPECT_EQ(audit(text(scratch.run("od -Ax -tx1z line | iconv -t UTF-16").out), kind),
              "6 0 a hex dump");
    EXPECT_EQ(audit(bits_of(plain, high_first), kind), "6 0 one bit in each byte");
    EXPECT_TRUE(audit(packed(bits_of(plain), true), kind).starts_with("6 0 "));
  }
}

TEST_F(StreamForms, AreOverruledByOptions) {
  const Buffer file = as_digits(nrzi(bits_of(line("hdlc-bits")), 0));
  EXPECT_EQ(audit(file, "hdlc-bits --stream-form bit-text --bit-order lsb --nrzi on"),
            "6 0 0 and 1 as text, NRZI");
  for (const std::string wrong : {"--nrzi off", "--bit-order msb", "--stream-form bytes"}) {
    EXPECT_TRUE(audit(file, "hdlc-bits " + wrong).starts_with("0 ")) << wrong;
  }
}

TEST_F(StreamForms, AreFoundBehindNoiseAndKeepDamageVisible) {
  Buffer bits = bits_of(line("hdlc-bits"));
  bits[400] ^= 1;
  EXPECT_EQ(audit(nrzi(bits_of(noise(20000)) + bits, 0), "hdlc-bits"),
            "5 1 one bit in each byte, NRZI");
  EXPECT_TRUE(audit(noise(500000), "hdlc-bits").ends_with(" 1 "));
}

TEST_F(StreamForms, TellAModemsGreetingFromMistypedText) {
  const Buffer plain = line("hdlc-octets");
  EXPECT_EQ(audit(text("ATDT5551234\r\n" + std::string(40000, '.') + "CONNECT\r\n") + plain,
                  "hdlc-octets"),
            "6 0 ");
  EXPECT_TRUE(contains(audit(text("7e ff 0g " + hex_bytes(plain, " ")), "hdlc-octets"),
                       "'g' at position 8"));
}

TEST_F(StreamForms, DoNotDependOnThePieces) {
  const Buffer file = as_digits(nrzi(bits_of(line("hdlc-bits", 100)), 0));
  for (const size_t size : {1, 63, 64, 4097, 1000000}) {
    const auto parser = capture::stream_parser(LineCode::hdlc_bits);
    capture::Parsed parsed;
    for (const Bytes piece : pieces_of(file, size)) parser->parse(piece, 0, parsed);
    EXPECT_GT(parsed.frames.size(), 90U) << size;  // it has not waited for the end
    parser->finish(0, file.size(), parsed);
    ASSERT_EQ(parsed.frames.size(), 100U) << size;
    for (const Frame& frame : parsed.frames)
      EXPECT_TRUE(hdlc::verify(frame.bytes(), hdlc::Fcs::bits16));
  }
}

}  // namespace
}  // namespace wiresum::test::stream_forms_test
