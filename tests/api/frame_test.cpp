// verify() and seal(), on a whole frame and on one protocol.
#include <gtest/gtest.h>
#include <wiresum/wiresum.hpp>

#include "support/specimens.hpp"

namespace wiresum::test::frame_test {
namespace {

const Buffer datagram = eth(ip4(udp()));

std::vector<std::string> words_on(const Frame& frame, FcsMode fcs) {
  std::vector<std::string> words;
  verify(frame, {.fcs = fcs, .on_finding = [&](const Finding& finding) {
                   words.push_back(to_string(finding));
                 }});
  return words;
}

TEST(Bytes, ACrcTakesTextAndStdByte) {
  const Crc crc(parse_crc_model("CRC-32"));
  constexpr uint64_t check_value = 0xcbf43926;
  const std::string text = "123456789";
  char letters[9];
  text.copy(letters, sizeof letters);
  EXPECT_EQ(crc("123456789"), check_value);
  EXPECT_EQ(crc(text), check_value);
  EXPECT_EQ(crc(letters), check_value);
  EXPECT_EQ(crc(std::as_bytes(std::span(text))), check_value);
  EXPECT_EQ(crc.extend(crc(std::string_view("1234")), "56789"), check_value);
  // These compiled before there was a ByteView.
  const Buffer bytes(text.begin(), text.end());
  EXPECT_EQ(crc.extend(crc({}), {bytes.data(), bytes.size()}), check_value);
  EXPECT_EQ(crc(bytes), check_value);
}

TEST(Names, AreTheCommandsAndEmptyForUnknownValues) {
  EXPECT_EQ(name(Check::fcoe_crc), "fcoe.crc");
  EXPECT_EQ(name(Check::mobility), "mobility");
  EXPECT_EQ(name(Check::payload), "payload");
  EXPECT_EQ(name(Conclusion::nothing_verified), "nothing-verified");
  for (const std::string_view word : {name(Check{200}), name(Status{200}), name(Cause{200}),
                                      name(Reason{200}), name(Warning{200}), name(Suspect{200})})
    EXPECT_EQ(word, "");
}

TEST(VerifyFrame, GivesEachLayersPlaceAndValues) {
  const Buffer frame = with_fcs(datagram);
  std::vector<std::array<uint64_t, 4>> places;
  EXPECT_TRUE(verify(Frame::of(frame),
                     {.fcs = FcsMode::automatic, .on_finding = [&](const Finding& finding) {
                        places.push_back({finding.layer_offset, finding.layer_size,
                                          finding.field_offset, finding.stored});
                      }}));
  EXPECT_EQ(places, (decltype(places){{0, 76, 72, le32(&frame[72])},
                                      {14, 58, 24, be16(&frame[24])},
                                      {34, 38, 40, be16(&frame[40])}}));

  const Verification damaged = verify(flipped(frame, 50, 6), FcsMode::present);
  ASSERT_TRUE(damaged.failure);
  EXPECT_EQ(to_string(*damaged.failure), "eth.fcs bad: single-bit, byte 50 bit 6");
  EXPECT_EQ(damaged.failure->flips, 1);
}

TEST(VerifyFrame, PassesNothingThatItCannotVouchFor) {
  const Buffer wrong_fcs = datagram + hex("12345678");
  EXPECT_EQ(verify(wrong_fcs).conclusion, Conclusion::doubtful);
  EXPECT_EQ(verify(wrong_fcs).warning, Warning::unexplained_trailer);
  EXPECT_EQ(verify(wrong_fcs, FcsMode::present).conclusion, Conclusion::failed);
  EXPECT_EQ(verify(eth(0x0806, filler(46))).conclusion, Conclusion::nothing_verified);
  EXPECT_FALSE(verify(ByteView()));

  Frame snapped = Frame::of(datagram);
  snapped.size = 50;
  EXPECT_EQ(verify(snapped).conclusion, Conclusion::doubtful);
  EXPECT_EQ(verify(eth(fragment4(udp(), 0, 16))).unchecked, Reason::lost_fragment);
  EXPECT_TRUE(verify({datagram.data(), datagram.size()}));
  EXPECT_EQ(words_on(snapped, FcsMode::absent).back(),
            "udp unverifiable: the capture's snap length cut it short");
}

TEST(VerifyFrame, AgreesWithAnInspectorOnEachSpecimenAloneHoweverDamaged) {
  for (const Specimen& specimen : specimens()) {
    for (size_t at = 0; at <= specimen.frame.size(); at += at < 64 ? 3 : 17) {
      const Buffer sealed = specimen.link == LinkType::ethernet && at % 2 != 0
                                ? with_fcs(specimen.frame)
                                : specimen.frame;
      const Buffer bytes = at == 0 || at >= sealed.size() ? sealed : flipped(sealed, at, at % 8);
      const Frame frame = Frame::of(bytes, specimen.link);
      Inspector inspector;
      inspector.inspect(frame);
      inspector.flush();
      const Totals totals = inspector.totals();
      const Verification alone = verify(frame);
      const bool lacks_some =
          alone.unchecked != Reason::none && totals.conclusion() == Conclusion::passed;
      EXPECT_EQ(name(alone.conclusion),
                name(lacks_some ? Conclusion::doubtful : totals.conclusion()))
          << specimen.name << ' ' << at;
    }
  }
}

TEST(VerifyFrame, MayBeCalledFromItsOwnVisitor) {
  const Buffer other = flipped(eth(ip6(tcp())), 80);
  std::string checks;
  EXPECT_TRUE(verify(Frame::of(datagram),
                     {.fcs = FcsMode::absent, .on_finding = [&](const Finding& finding) {
                        EXPECT_FALSE(verify(other));
                        checks += name(finding.check);
                      }}));
  EXPECT_EQ(checks, "ipv4udp");
}

TEST(SealFrame, RebuildsEverySpecimenFromItsZeroedCheckFields) {
  size_t rebuilt = 0;
  for (const Specimen& specimen : specimens()) {
    if (specimen.link != LinkType::ethernet) continue;
    const Buffer sound = with_fcs(specimen.frame);
    Buffer frame = sound;
    bool is_all_sent = true;
    verify(Frame::of(sound),
           {.fcs = FcsMode::present, .on_finding = [&](const Finding& finding) {
              is_all_sent &= finding.status == Status::good && finding.reason == Reason::none;
              // Only its being right shows that a tunnelled frame has an FCS.
              const bool is_inner_fcs =
                  finding.check <= Check::hdlc_fcs && finding.layer_offset > 8;
              if (!finding.reassembled && !is_inner_fcs)
                std::fill_n(&frame[finding.field_offset], finding.field_bits / 8, 0);
            }});
    const Verification result = seal(frame, FcsMode::present);
    EXPECT_FALSE(result.failure) << specimen.name;
    if (!is_all_sent) continue;
    EXPECT_EQ(frame, sound) << specimen.name;
    ++rebuilt;
  }
  EXPECT_GT(rebuilt, 60);
}

TEST(SealFrame, KeepsAnFcsRightAndOverwritesNoData) {
  const Buffer unsummed = with(datagram, 40, hex("0000"));
  Buffer frame = with_fcs(unsummed);
  EXPECT_THROW(seal(frame, FcsMode::automatic), std::invalid_argument);
  EXPECT_TRUE(seal(frame, FcsMode::present));
  EXPECT_EQ(frame, with_fcs(datagram));

  frame = unsummed + hex("12345678");
  EXPECT_TRUE(seal(frame, FcsMode::absent));
  EXPECT_EQ(frame, datagram + hex("12345678"));

  frame = datagram;
  EXPECT_EQ(seal(frame, FcsMode::present).failure.value().cause, Cause::missing);
  EXPECT_EQ(frame, datagram);

  frame = with(datagram, 38, hex("0400"));
  EXPECT_EQ(seal(frame, FcsMode::absent).failure.value().reason, Reason::length_too_long);

  frame = eth(ip4(udp({})));
  append_fcs(frame);
  EXPECT_EQ(frame, with_fcs(eth(ip4(udp({})))));
}

TEST(SealFrame, WritesAnHdlcFcsOfTheWidthThatItIsTold) {
  // Either width would fit in what follows this packet.
  const Buffer packet = hex("ff03 0021") + ip4(udp());
  Buffer frame = packet + hex("aabb 0000");
  EXPECT_THROW(seal(frame, {.fcs = FcsMode::present, .link = LinkType::ppp}),
               std::invalid_argument);
  EXPECT_TRUE(seal(frame, {.hdlc_fcs = 16, .link = LinkType::ppp}));
  EXPECT_EQ(frame, with_crc16(packet + hex("aabb")));
  EXPECT_TRUE(seal(frame, {.hdlc_fcs = 32, .link = LinkType::ppp}));
  EXPECT_EQ(frame, with_crc32(packet));
}

TEST(OneProtocol, IsVerifiedAndSealedAlone) {
  const Buffer sound = udp().bytes(hosts6);
  Buffer unit = with(sound, 6, hex("0000"));
  EXPECT_EQ(verify(Check::udp, unit, hosts6.source, hosts6.destination).status, Status::bad);
  EXPECT_TRUE(seal(Check::udp, unit, hosts6.source, hosts6.destination));
  EXPECT_EQ(unit, sound);
  EXPECT_THROW(verify(Check::udp, unit), std::invalid_argument);
  EXPECT_THROW(verify(Check::udp, unit, hosts4.source, hosts6.destination), std::invalid_argument);
  EXPECT_THROW(verify(Check::payload, unit), std::invalid_argument);

  // I.432.1's idle cell.
  EXPECT_EQ(verify(Check::atm_hec, hex("00000001 52")).status, Status::good);
  Buffer header = hex("4500 0073 0000 4000 4011 0000 c0a8 0001 c0a8 00c7");
  EXPECT_TRUE(seal(Check::ipv4, header));
  EXPECT_EQ(be16(&header[10]), 0xb861);
  EXPECT_FALSE(seal(Check::ipv4, std::span(header).first(9)));

  Buffer pdu = filler(40);
  seal_fletcher(pdu, 7);
  EXPECT_EQ(pdu, fletchered(filler(40), 7));
  EXPECT_THROW(seal_fletcher(pdu, 39), std::invalid_argument);
}

}  // namespace
}  // namespace wiresum::test::frame_test
