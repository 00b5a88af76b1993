#include <gtest/gtest.h>
#include <wiresum/hdlc.hpp>

#include "serial/bit_at_a_time.hpp"
#include "serial/buffers.hpp"

namespace wiresum::test::hdlc_test {
namespace {

using namespace hdlc;
using hdlc::Framer;
using hdlc::Outcome;
using Frames = std::vector<std::pair<Buffer, Outcome>>;

struct Reception {
  Frames frames;
  uint64_t skipped_bits = 0;
  bool operator==(const Reception&) const = default;
};

Reception receive_in_pieces(Stuffing stuffing, Bytes line, size_t size,
                            const DeframerOptions& options) {
  Deframer deframer(stuffing, options);
  Frames frames;
  for (Bytes piece : pieces_of(line, size)) {
    while (auto got = deframer.next(piece)) frames.emplace_back(copy_of(got->bytes), got->outcome);
  }
  if (auto got = deframer.finish()) frames.emplace_back(copy_of(got->bytes), got->outcome);
  return {frames, deframer.skipped_bits()};
}

// Every reception also proves that the size of the pieces makes no difference.
Reception receive(Stuffing stuffing, Bytes line, const DeframerOptions& options = {}) {
  Reception whole = receive_in_pieces(stuffing, line, line.size(), options);
  for (const size_t size : {1, 2, 7, 8, 9, 61}) {
    EXPECT_TRUE(receive_in_pieces(stuffing, line, size, options) == whole) << "pieces of " << size;
  }
  return whole;
}

// Mostly 1s, so that runs meet every word boundary.
Buffer dense(size_t size, uint64_t seed) {
  Buffer bytes = noise(size, seed);
  const Buffer more = noise(size, ~seed);
  for (size_t i = 0; i < size; ++i) bytes[i] |= more[i];
  return bytes;
}

Buffer sealed(Buffer frame, Fcs fcs) {
  frame.resize(frame.size() + size_of(fcs));
  seal(frame, fcs);
  return frame;
}

TEST(HdlcFcs, MatchesX25AppendixIAndLeavesItsResidue) {
  for (const char* text : {"033f 5bec", "0173 8357", "013f ebdf", "0373 3364"}) {
    const Buffer frame = hex(text);
    EXPECT_EQ(sealed({frame[0], frame[1]}, Fcs::bits16), frame);
    EXPECT_TRUE(verify(frame, Fcs::bits16));
  }
  EXPECT_EQ(bit_at_a_time::hdlc16_register(sealed(noise(300), Fcs::bits16)), 0xf0b8U);
}

TEST(HdlcFcs, MatchesTheCatalogueAndAutosar) {
  const Buffer digits = hex("313233343536373839");
  EXPECT_EQ(sealed(digits, Fcs::bits16), digits + hex("6e90"));
  EXPECT_EQ(sealed(digits, Fcs::bits32), digits + hex("2639f4cb"));
  EXPECT_EQ(sealed(hex("00000000"), Fcs::bits32), hex("00000000 1cdf4421"));
  EXPECT_EQ(sealed(hex("f20183"), Fcs::bits32), hex("f20183 779dab24"));
}

TEST(HdlcFcs, FailsOnEveryFlippedBitAndWithoutRoom) {
  for (const Fcs fcs : {Fcs::bits16, Fcs::bits32}) {
    const Buffer frame = sealed(noise(20), fcs);
    EXPECT_TRUE(verify(frame, fcs));
    for (size_t bit = 0; bit < 8 * frame.size(); ++bit) {
      Buffer damaged = frame;
      damaged[bit / 8] ^= static_cast<uint8_t>(1 << bit % 8);
      EXPECT_FALSE(verify(damaged, fcs));
    }
    Buffer tiny(size_of(fcs) - 1);
    EXPECT_FALSE(verify(tiny, fcs));
    EXPECT_THROW(seal(tiny, fcs), std::invalid_argument);
  }
}

TEST(BitStuffing, SendsWhatAShiftRegisterWould) {
  Framer framer(Stuffing::bits);
  bit_at_a_time::HdlcTransmitter reference;
  Buffer line;
  Frames sent;
  reference.flag();
  for (size_t size = 4; size < 120; ++size) {
    const Buffer frame = size % 10 == 0 ? Buffer(size, 0xff) : dense(size, size);
    framer.send(frame, line);
    reference.stuffed(frame);
    reference.flag();
    sent.emplace_back(frame, Outcome::complete);
  }
  framer.flush(line);
  EXPECT_EQ(line, reference.line);
  EXPECT_EQ(receive(Stuffing::bits, line), Reception{sent});
}

TEST(BitStuffing, FindsFlagsAtEveryOffsetAndAfterEveryKindOfIdle) {
  const Buffer frame = hex("ff7e7d1ff8");
  for (unsigned offset = 0; offset < 72; ++offset) {
    bit_at_a_time::HdlcTransmitter sender;
    for (unsigned i = 0; i < offset; ++i) sender.raw(0, 1);
    sender.flag();
    sender.stuffed(frame);
    sender.flag();
    sender.raw(0x3f, 7);  // a flag that shares its first 0
    sender.stuffed(frame);
    sender.flag();
    sender.raw(~0U, 7 + offset % 20);
    sender.flag();
    sender.flag();
    sender.stuffed(frame);
    sender.flag();
    EXPECT_EQ(receive(Stuffing::bits, sender.line),
              (Reception{Frames(3, {frame, Outcome::complete}), offset}));
  }
}

TEST(BitStuffing, TellsAFrameThatIsNotWholeBytes) {
  bit_at_a_time::HdlcTransmitter sender;
  sender.flag();
  sender.stuffed(hex("033f5bec"));
  sender.raw(0, 3);
  sender.flag();
  EXPECT_EQ(receive(Stuffing::bits, sender.line).frames,
            (Frames{{hex("033f5bec"), Outcome::misaligned}}));
}

TEST(BitStuffing, ReadsNoiseAsAShiftRegisterWould) {
  for (const Buffer& line : {noise(40000), dense(40000, 2)}) {
    Frames expected;
    bit_at_a_time::hdlc_receive(line, [&](Bytes bytes, Outcome outcome) {
      expected.emplace_back(copy_of(bytes), outcome);
    });
    ASSERT_GT(expected.size(), 500U);
    EXPECT_EQ(receive(Stuffing::bits, line).frames, expected);
  }
}

TEST(OctetStuffing, EscapesAsInRfc1662) {
  const Buffer frame = hex("7e 7d 03 11 13 20 91");
  Buffer line;
  Framer(Stuffing::octets).send(frame, line);
  EXPECT_EQ(line, hex("7e 7d5e 7d5d 7d23 7d31 7d33 20 91 7e"));
  EXPECT_EQ(receive(Stuffing::octets, line).frames, (Frames{{frame, Outcome::complete}}));

  line.clear();
  Framer(Stuffing::octets, 1 << 0x11).send(frame, line);
  EXPECT_EQ(line, hex("7e 7d5e 7d5d 03 7d31 13 20 91 7e"));
}

TEST(OctetStuffing, DropsMappedControlCharactersEvenInsideAnEscape) {
  const Buffer line = hex("4154 7e ff 11 03 7d 13 31 7d7d 7e");
  EXPECT_EQ(receive(Stuffing::octets, line, {.accm = 0x000a0000}),
            (Reception{{{hex("ff 03 11 5d"), Outcome::complete}}, 16}));
}

TEST(Deframer, SaysWhyAFrameIsIncompleteAndReceivesTheNext) {
  const Buffer good = hex("033f5bec");
  for (const Stuffing stuffing : {Stuffing::bits, Stuffing::octets}) {
    Framer framer(stuffing);
    Buffer line;
    framer.abort(hex("0102ff"), line);
    framer.send(good, line);
    framer.idle(3, line);
    framer.send(hex("010203"), line);
    framer.send(Buffer(16, 0xff), line);
    framer.send(Buffer(17, 0xff), line);
    framer.send(good, line);
    framer.flush(line);
    EXPECT_EQ(receive(stuffing, line + hex("7e 2122232425"), {.max_frame_size = 16}).frames,
              (Frames{{hex("0102ff"), Outcome::aborted},
                      {good, Outcome::complete},
                      {hex("010203"), Outcome::too_short},
                      {Buffer(16, 0xff), Outcome::complete},
                      {Buffer(16, 0xff), Outcome::too_long},
                      {good, Outcome::complete},
                      {hex("2122232425"), Outcome::unfinished}}));
  }
}

TEST(Deframer, KeepsNoMoreThanItsLimitOfEndlessInput) {
  const Buffer endless(200000, 0x55);
  for (const Stuffing stuffing : {Stuffing::bits, Stuffing::octets}) {
    EXPECT_EQ(receive(stuffing, endless), (Reception{{}, 8 * endless.size()}));
    EXPECT_EQ(receive(stuffing, hex("7e") + endless, {.max_frame_size = 100}).frames,
              (Frames{{Buffer(100, 0x55), Outcome::too_long}}));
  }
  EXPECT_THROW(Deframer(Stuffing::bits, {.max_frame_size = SIZE_MAX}), std::invalid_argument);
}

}  // namespace
}  // namespace wiresum::test::hdlc_test
