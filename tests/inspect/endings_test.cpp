// How frames end: declarations that are wrong, taps' trailers, mirrors and the hardware's marks.
#include "inspect/harness.hpp"

namespace wiresum::test::endings_test {
namespace {

const std::string bare = "ipv4 udp";

Buffer packet(size_t i) { return ip4(udp(filler(70 + i % 50, i))); }
Buffer frame(size_t i) { return eth(packet(i)); }
Buffer sealed(size_t i) { return with_fcs(frame(i)); }
Buffer lldp_of_switch() { return with_fcs(eth(0x88cc, hex("0246") + filler(70) + hex("0000"), 9)); }
Buffer air(size_t i) { return wlan_data(snap_ip + packet(i)); }
Buffer ppp(size_t i) { return hex("ff03 0021") + packet(i); }
Buffer vxlan(const Buffer& inner) {
  return with(eth(ip4(udp(hex("08000000 00000100") + inner, 4789))), 40, Buffer(2));
}
Buffer erspan3(const Buffer& inner, uint8_t bso = 0) {
  return eth(
      ip4(raw(47, hex("1000 22eb 00000001 2001") + big(bso << 11 | 1, 2) + Buffer(8) + inner)));
}

std::vector<size_t> failed(const Inspection& inspection) {
  std::vector<size_t> indices;
  for (size_t i = 0; i < inspection.lines.size(); ++i) {
    const std::string& line = inspection.lines[i];
    if (line.find(":bad") != std::string::npos || line.find(":mal") != std::string::npos) {
      indices.push_back(i);
    }
  }
  return indices;
}
using Indices = std::vector<size_t>;

TEST(Declarations, AreOutvotedByPacketsThatFillTheirFrames) {
  const std::tuple<LinkType, uint8_t, std::function<Buffer(size_t)>> links[] = {
      {LinkType::ethernet, 4, frame},
      {LinkType::wlan, 4, air},
      {LinkType::radiotap, Frame::fcs_unknown,
       [](size_t i) { return radio_header(0x10) + air(i); }},
      {LinkType::ppp_hdlc, 2, ppp},
      {LinkType::ppp_hdlc, 4, ppp}};
  for (const auto& [link, fcs_size, make] : links) {
    const Inspection inspection = inspect(series(300, make), {link, fcs_size});
    EXPECT_EQ(inspection.lines, Lines(300, bare));
    EXPECT_EQ(inspection.warnings(), "declared-fcs-missing=300");
    EXPECT_EQ(inspection.tally.conclusion(), Conclusion::doubtful);
    EXPECT_EQ(inspection.decisions.at(0).basis, FcsDecision::Basis::evidence);
  }
}

TEST(Declarations, TheFramesThatSayNothingFollowTheOthers) {
  const Buffer padded = eth(ip4(udp({}))) + Buffer(18);
  const Buffer opaque = eth(0x8892, filler(90), 3);
  EXPECT_EQ(inspect({opaque, padded, frame(1), opaque}, declared).lines,
            (Lines{"", bare, bare, ""}));

  const Buffer beacon = hex("8000") + filler(34) + hex("0004 74657374 0101 82");
  const Buffer encrypted = flipped(air(1), 1, 6);
  EXPECT_EQ(inspect({encrypted, beacon, beacon, beacon}, {LinkType::wlan, 4}).tally.bad_frames, 0);
}

TEST(Declarations, ADenialIsOutvotedByRightOnes) {
  auto frames = series(10, [](size_t i) { return radio_header(0) + with_crc32(air(i)); });
  frames[0] = garbled(frames[0], 30);
  frames[6] = garbled(frames[6], 100);
  frames[8] = radio_header(0) + garbled(with_crc32(hex("d400 0000 020000000001")), 5);
  EXPECT_EQ(failed(inspect(frames, {LinkType::radiotap})), (Indices{0, 6, 8}));
}

TEST(Declarations, StandAgainstALengthThatWasDamagedToFillItsFrame) {
  // Neither UDP's sum nor one inside a tunnel covers the length of IPv6.
  for (const Payload& payload : {udp(filler(32)), raw(41, ip6(tcp(filler(28))))}) {
    const Buffer sound = with_fcs(eth(ip6(payload)));
    const Buffer longer = garbled(with(sound, 19, big(sound[19] + 4, 1)), 0);
    EXPECT_TRUE(verdicts(sound).starts_with("eth.fcs "));
    EXPECT_EQ(failed(inspect({sound, longer, sound}, declared)), Indices{1});
    EXPECT_EQ(failed(inspect({sound, longer, sound})), Indices{1});
  }
}

TEST(Declarations, TheUsersWordFailsAFrameButTakesNoBytesFromItsPacket) {
  const Inspection inspection =
      inspect(series(3, frame), {.options = {.fcs = FcsMode::present, .observe_all = true}});
  EXPECT_EQ(inspection.lines, Lines(3, "eth.fcs:bad/missing ipv4 udp"));
  EXPECT_EQ(inspection.suspects(), "capture=3");
}

TEST(SomethingElse, InThePlaceOfTheFcsIsAWarning) {
  const auto zeros = [](size_t i) { return frame(i) + Buffer(4); };
  const auto radio = [](size_t i) { return air(i) + filler(4, i); };
  const auto mirrored = [](size_t i) { return vxlan(frame(i) + filler(4, i)); };
  for (const Inspection& inspection :
       {inspect(series(5000, zeros)), inspect(series(5000, radio), {LinkType::wlan}),
        inspect(series(5000, mirrored))}) {
    EXPECT_EQ(inspection.warnings(), "unexplained-trailer=5000");
    EXPECT_EQ(inspection.tally.conclusion(), Conclusion::doubtful);
  }
}

TEST(SomethingElse, ASwitchMayKeepTheFcsOfItsOwnFrames) {
  for (const size_t own : {1U, 10U, 400U}) {
    std::vector<Buffer> frames(own, lldp_of_switch());
    for (size_t i = 0; i < 600; ++i) {
      frames.push_back(eth(packet(i), static_cast<uint8_t>(10 + i % 40)) + big(1000 * i + 7, 4));
    }
    const Inspection inspection = inspect(frames);
    EXPECT_EQ(inspection.tally.bad_frames, 0) << own;
    EXPECT_EQ(inspection.warnings(), "unexplained-trailer=600") << own;
  }
}

TEST(SomethingElse, IsNotWhatASenderThatDamageInventedHas) {
  const auto frames =
      series(40, [](size_t i) { return i % 2 == 0 ? sealed(i) : garbled(sealed(i), 8); });
  EXPECT_EQ(inspect(frames).tally.bad_frames, 20);
}

TEST(SomethingElse, IsNotAFewBytesMoreOfPadding) {
  auto frames = series(9, frame);
  frames.push_back(eth(ip4(udp({}))) + Buffer(22));
  EXPECT_EQ(inspect(frames).tally.conclusion(), Conclusion::passed);
}

TEST(SomethingElse, IsNotWhatAFewDamagedFramesOfOtherSendersHave) {
  const Buffer arp = hex("0001 0800 06 04 0001") + filler(20);
  auto frames = series(7, sealed);
  for (uint8_t sender = 2; sender < 5; ++sender)
    frames.push_back(garbled(with_fcs(eth(0x0806, arp, sender)), 30));
  const Buffer cut = with_fcs(eth(packet(1), 5));
  frames.push_back(part(cut, 0, cut.size() - 2));
  EXPECT_EQ(failed(inspect(frames)), (Indices{7, 8, 9, 10}));
}

TEST(SomethingElse, IsSeenOnShortTaggedFramesToo) {
  const Buffer padded = eth(0x8100, hex("0005 0800") + ip4(tcp({}))) + Buffer(2);
  EXPECT_EQ(inspect(series(5, [&](size_t i) { return padded + filler(4, i); })).warnings(),
            "unexplained-trailer=5");
  EXPECT_EQ(inspect(std::vector(5, padded + Buffer(4))).warnings(), "");
}

TEST(Senders, OneWhoseFramesStateNoLengthMayHaveNoFcs) {
  auto frames = series(400, sealed);
  for (size_t i = 0; i < 100; ++i)
    frames.insert(frames.end(), {eth(0x88b5, filler(80, i), 7), sealed(i)});
  EXPECT_EQ(inspect(frames).tally.bad_frames, 0);
}

TEST(Trailers, AMistakenFcsBeforeOneIsFound) {
  for (const bool resealed : {false, true}) {
    const Inspection inspection = inspect(series(300, [&](size_t i) {
      const Buffer bytes = frame(i) + big(reference::crc(ieee_crc, frame(i)), 4) + filler(12, i);
      return resealed ? with_crc32(bytes) : bytes;
    }));
    EXPECT_EQ(inspection.suspects(), "sender=300");
    EXPECT_TRUE(inspection.lines[0].ends_with("eth.fcs:bad/byte-swapped ipv4 udp"));
  }
}

TEST(Trailers, AGoodFcsAfterOneDoesNotClearTheLink) {
  EXPECT_EQ(inspect({with_crc32(garbled(sealed(1), 60) + filler(12))}).suspects(), "unknown=1");
}

TEST(Trailers, AreNotImposedOnAFrameThatEndsInItsFcs) {
  auto frames = series(10, [](size_t i) { return sealed(i) + filler(12, i); });
  frames.push_back(with_fcs(eth(0x88b5, filler(80), 9)));
  EXPECT_EQ(inspect(frames).tally.bad_frames, 0);
}

TEST(Trailers, TheWiresFcsIsCheckedBeforeOne) {
  const std::function<Buffer(size_t)> kinds[] = {
      sealed, [](size_t i) { return with_fcs(eth(ip4(udp(filler(i % 18))))); },
      [](size_t i) { return with_fcs(eth(0x88b5, filler(60 + i % 9, i))); }};
  for (const auto& make : kinds) {
    for (const size_t size : {1U, 8U, 12U, 40U}) {
      for (const bool resealed : {false, true}) {
        const Indices damaged{0, 5, 8, 299};
        const auto frames = series(300, [&](size_t i) {
          const Buffer wire =
              std::ranges::count(damaged, i) != 0 ? garbled(make(i), i % 50) : make(i);
          return resealed ? with_crc32(wire + filler(size, i)) : wire + filler(size, i);
        });
        const Inspection inspection = inspect(frames);
        ASSERT_EQ(failed(inspection), damaged) << size << resealed;
        ASSERT_EQ(inspection.tally.statuses[Check::eth_fcs][Status::good], resealed ? 596 : 296);
        ASSERT_EQ(inspection.suspects() + inspection.warnings(), "link=4");
      }
    }
  }
}

TEST(Trailers, MayVaryInSizeAndBeDeclaredAsAnFcs) {
  auto frames = series(20, [](size_t i) { return sealed(i) + filler(12 + i % 3 * 4, i); });
  frames[7] = garbled(frames[7], 2);
  frames.push_back(lldp_of_switch());
  for (const Setting& setting : {Setting{}, declared}) {
    EXPECT_EQ(failed(inspect(frames, setting)), Indices{7});
  }
}

TEST(Trailers, DamageAfterTheTapIsTheCapturesOwn) {
  auto frames = series(6, [](size_t i) { return with_crc32(sealed(i) + filler(12, i)); });
  frames[3] = garbled(frames[3], frames[3].size() - 9);
  const Inspection inspection = inspect(frames);
  EXPECT_EQ(inspection.lines[3], "eth.fcs:bad eth.fcs ipv4 udp");
  EXPECT_EQ(inspection.suspects(), "capture=1");
}

TEST(Trailers, BytesAfterTheFcsAreDamageWhereOtherFramesEndWithIt) {
  auto frames = series(600, sealed);
  for (const size_t i : {0U, 400U, 410U}) frames[i] = frames[i] + filler(6);
  EXPECT_EQ(failed(inspect(frames)), (Indices{0, 400, 410}));
}

TEST(Mirrors, AWrongFcsInsideOneThatKeepsItIsBad) {
  for (const auto& mirror : std::initializer_list<std::function<Buffer(const Buffer&)>>{
           vxlan, [](const Buffer& inner) { return with_fcs(erspan3(inner)); },
           [](const Buffer& inner) { return vxlan(erspan3(inner)); }}) {
    const auto frames = series(10, [&](size_t i) {
      return mirror(i == 0 || i == 6 ? garbled(sealed(i), 10 * i) : sealed(i));
    });
    const Inspection inspection = inspect(frames);
    EXPECT_EQ(failed(inspection), (Indices{0, 6}));
    EXPECT_EQ(inspection.suspects(), "link=2");
  }
}

TEST(Mirrors, AreWeighedEachByItself) {
  const Buffer other_tunnel = with(vxlan(frame(1) + filler(4)), 48, {7});
  EXPECT_EQ(inspect({vxlan(sealed(1)), other_tunnel, vxlan(sealed(2))}).tally.bad_frames, 0);
}

TEST(Mirrors, MayBeFragmented) {
  std::vector<Buffer> frames;
  for (uint16_t i = 0; i < 4; ++i) {
    const Buffer inner = i == 2 ? garbled(sealed(i), 0) : sealed(i);
    const Payload payload = raw(47, hex("0000 88be") + inner);
    frames.push_back(eth(fragment4(payload, 0, 64, i)));
    frames.push_back(eth(fragment4(payload, 64, SIZE_MAX, i)));
  }
  EXPECT_EQ(failed(inspect(frames)), Indices{5});
}

TEST(Mirrors, MayKeepOnlyTheStartOfEachFrame) {
  const auto sliced = series(60, [](size_t i) { return vxlan(part(frame(i), 0, 128)); });
  const Inspection inspection = inspect(sliced);
  EXPECT_EQ(inspection.tally.bad_frames, 0);
  EXPECT_EQ(inspection.lines[30], "ipv4 udp:absent/not-sent ipv4 udp:unverifiable/snapped");

  // One that keeps the FCS of short frames, of which some state no length.
  const auto with_fcs_kept = series(60, [](size_t i) {
    return vxlan(
        part(i % 2 == 0 ? sealed(i) : with_fcs(eth(0x88b5, filler(60 + 3 * i, i))), 0, 128));
  });
  EXPECT_EQ(inspect(with_fcs_kept).tally.bad_frames, 0);

  auto whole = series(60, [](size_t i) { return vxlan(frame(i)); });
  whole[30] = sliced[30];
  whole[31] = sliced[31];
  EXPECT_EQ(failed(inspect(whole)), (Indices{30, 31}));
}

TEST(Marks, FailAFrameWhateverIsLeftOfIt) {
  const Setting marked{.flags = Frame::marked_damaged};
  const std::string reported = "eth.fcs:bad/reported ";
  EXPECT_EQ(verdicts(frame(1), marked), reported + bare);
  EXPECT_EQ(verdicts(sealed(1), marked), "eth.fcs " + reported + bare);
  EXPECT_EQ(verdicts(flipped(sealed(1), 0), marked), "eth.fcs:bad/single-bit " + bare);
  EXPECT_EQ(verdicts(packet(1), {.link = LinkType::raw_ip, .flags = marked.flags}),
            reported + bare);
  EXPECT_EQ(verdicts(radio_header(0x40) + air(1), {LinkType::radiotap}),
            "wlan.fcs:bad/reported " + bare);
  EXPECT_EQ(verdicts(erspan3(frame(1), 3)), "ipv4 gre:absent/not-sent " + reported + bare);

  const Buffer record = with(erf_record(2, Buffer(2), sealed(1)), 9, {0x14});
  EXPECT_EQ(verdicts(record, {.link = LinkType::erf, .snap_length = 80}),
            reported + "ipv4 udp:unverifiable/snapped");
  EXPECT_EQ(verdicts(erf_record(5, hex("01000007"), ppp(1)), {LinkType::erf}),
            "hdlc.fcs:bad/reported " + bare);
}

TEST(Sizes, RuntsAndGiantsAreWarnedOf) {
  const Buffer unpadded = with_crc32(eth(ip4(udp({}))));
  const Buffer sixty = with_crc32(eth(ip4(udp(filler(14)))));
  auto frames = series(300, sealed);
  frames.insert(frames.end(), {unpadded, sixty, with_fcs(eth(ip4(udp({}))))});
  EXPECT_EQ(inspect(frames, {.options = {}}).warnings(), "runt=2");
  EXPECT_EQ(inspect({erspan3(eth(ip4(udp({}))), 1), erspan3(frame(1), 2)}).warnings(),
            "runt=1 giant=1");

  const auto carrying = [](size_t size) {
    return eth(0x8100, hex("0005 0800") + ip4(udp(filler(size - 28))));
  };
  frames = series(300, frame);
  frames.insert(frames.end(), {carrying(1500), with_fcs(carrying(1500)), carrying(1501),
                               eth(ip6(tcp(filler(2000))))});
  EXPECT_EQ(inspect(frames, {.options = {.mtu = 1500}}).warnings(), "giant=2");
  EXPECT_EQ(inspect(frames, {.options = {}}).warnings(), "");
}

TEST(SoundTraffic, ThatLooksOddDoesNotFail) {
  for (const int port : {4791, 4341, 4754, 2268}) {
    const Buffer datagram =
        with(eth(ip6(udp(filler(30), static_cast<uint16_t>(port)))), 60, Buffer(2));
    EXPECT_EQ(verdicts(with_fcs(datagram)), "eth.fcs udp:absent/not-sent") << port;
  }
  const Buffer carp = hex("2101 0007 0001 0000") + filler(28);
  EXPECT_EQ(verdicts(eth(ip6(raw(112, summed(carp, 6))))), "vrrp");
  EXPECT_EQ(verdicts(eth(ip6(under_pseudo_header(112, carp, 6)))), "vrrp");
  EXPECT_EQ(verdicts(eth(ip6(raw(112, summed(with(carp, 0, {0x31}), 6))))),
            "vrrp:bad/no-pseudo-header");

  const Inspection sounding = inspect({radio_header(0x10)}, {LinkType::radiotap});
  EXPECT_EQ(sounding.lines[0] + sounding.warnings(), "");
  const std::string_view text = "\r\nNO CARRIER\r\n";
  EXPECT_EQ(inspect({with_crc16(ppp(1)), {text.begin(), text.end()}}, {LinkType::ppp}).lines,
            (Lines{"hdlc.fcs " + bare, ""}));
  EXPECT_EQ(verdicts(erf_record(17, hex("00000007"), with_crc32(ppp(1))), {LinkType::erf}),
            "hdlc.fcs " + bare);
  const Buffer long_coverage = hex("0400 0800 04 0f 0000 05 00 000000000001") + filler(4);
  EXPECT_EQ(verdicts(eth(ip4(under_pseudo_header(33, long_coverage, 6)))),
            "ipv4 dccp:malformed/length-too-long");
}

}  // namespace
}  // namespace wiresum::test::endings_test
