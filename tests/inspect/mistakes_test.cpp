// The mistakes of a MAC's designer, each made by a shift register that takes a bit at a time.
#include <wiresum/wiresum.h>

#include "inspect/harness.hpp"

namespace wiresum::test::mistakes_test {
namespace {

uint8_t mirrored(uint8_t byte) {
  uint8_t result = 0;
  for (int bit = 0; bit < 8; ++bit) result = static_cast<uint8_t>(result << 1 | (byte >> bit & 1));
  return result;
}
uint8_t nibbles_swapped(uint8_t byte) { return static_cast<uint8_t>(byte << 4 | byte >> 4); }
Buffer each_byte(Buffer bytes, uint8_t (*change)(uint8_t)) {
  std::ranges::transform(bytes, bytes.begin(), change);
  return bytes;
}
Buffer reversed(const Buffer& bytes) { return {bytes.rbegin(), bytes.rend()}; }

struct Mac {
  CrcModel model = ieee_crc;
  Buffer input;
  std::vector<std::function<Buffer(const Buffer&)>> on_the_way_out;

  Buffer fcs() const {
    Buffer bytes = (model.refout ? little : big)(reference::crc(model, input), model.width / 8);
    for (const auto& change : on_the_way_out) bytes = change(bytes);
    return bytes;
  }
};

struct Mistake {
  std::string name;
  char stage;  // two of one stage cannot be made together, except on the way out
  std::function<void(Mac&)> make;
};

constexpr size_t unpadded_size = 53;

std::vector<Mistake> mistakes() {
  const auto out = [](const std::function<Buffer(const Buffer&)>& change) {
    return [=](Mac& mac) { mac.on_the_way_out.push_back(change); };
  };
  // Those at the end of the frame come first, since they count from its start.
  return {
      {"before-padding", 'e', [](Mac& mac) { mac.input.resize(unpadded_size); }},
      {"last-byte-missed", 'e', [](Mac& mac) { mac.input.pop_back(); }},
      {"last-word-missed", 'e', [](Mac& mac) { mac.input.resize(56); }},
      {"extra-zeros", 'e', [](Mac& mac) { mac.input.resize(64); }},
      {"over-preamble", 's', [](Mac& mac) { mac.input = hex("55555555555555d5") + mac.input; }},
      {"over-preamble", 's', [](Mac& mac) { mac.input = hex("d5") + mac.input; }},
      {"first-byte-missed", 's', [](Mac& mac) { mac.input = part(mac.input, 1); }},
      {"header-missed", 's', [](Mac& mac) { mac.input = part(mac.input, 14); }},
      {"tag-missed", 's',
       [](Mac& mac) { mac.input = part(mac.input, 0, 12) + part(mac.input, 16); }},
      {"unreflected", 'i', [](Mac& mac) { mac.model.refin = mac.model.refout = false; }},
      {"input-mirrored", 'i', [](Mac& mac) { mac.model.refin = false; }},
      {"input-nibbles-swapped", 'i',
       [](Mac& mac) { mac.input = each_byte(mac.input, nibbles_swapped); }},
      {"reversed-polynomial", 'p', [](Mac& mac) { mac.model.poly = 0xedb88320; }},
      {"castagnoli", 'p', [](Mac& mac) { mac.model.poly = iscsi_crc.poly; }},
      {"init-zero", 'z', [](Mac& mac) { mac.model.init = 0; }},
      {"inverted", 'x', [](Mac& mac) { mac.model.xorout = 0; }},
      {"byte-swapped", 'o', out(reversed)},
      {"bits-mirrored", 'o', out([](const Buffer& fcs) { return each_byte(fcs, mirrored); })},
      {"word-mirrored", 'o',
       out([](const Buffer& fcs) { return reversed(each_byte(fcs, mirrored)); })},
      {"nibbles-swapped", 'o',
       out([](const Buffer& fcs) { return each_byte(fcs, nibbles_swapped); })},
      {"halves-swapped", 'o',
       out([](const Buffer& fcs) { return part(fcs, 2) + part(fcs, 0, 2); })},
  };
}

// Tagged and padded, so that every mistake makes a difference.
Buffer made_with(const std::vector<Mistake>& made, uint64_t seed) {
  Buffer frame = eth(0x8100, hex("0005 0800") + ip4(udp(filler(unpadded_size - 46, seed))));
  frame.resize(60);
  Mac mac{.input = frame};
  for (const Mistake& mistake : made) mistake.make(mac);
  return frame + mac.fcs();
}

TEST(Mistakes, EachIsNamedAndBlamedOnTheSender) {
  for (const Mistake& mistake : mistakes()) {
    const Inspection inspection =
        inspect(series(4, [&](size_t i) { return made_with({mistake}, i); }));
    EXPECT_EQ(inspection.lines, Lines(4, "eth.fcs:bad/" + mistake.name + " ipv4 udp"));
    EXPECT_EQ(inspection.suspects(), "sender=4") << mistake.name;

    const Buffer frame = made_with({mistake}, 1);
    EXPECT_EQ(wiresum_cause_name(
                  wiresum_verify(WIRESUM_ETH_FCS, frame.data(), frame.size(), nullptr).cause),
              mistake.name);
  }
}

TEST(Mistakes, AnyTwoAreFoundTogether) {
  const std::vector<Mistake> all = mistakes();
  size_t named_as_made = 0;
  for (size_t second = 1; second < all.size(); ++second) {
    for (size_t first = 0; first < second; ++first) {
      if (all[first].stage == all[second].stage && all[first].stage != 'o') continue;
      const Inspection inspection = inspect({made_with({all[first], all[second]}, second)});
      const WalkFinding& finding = inspection.findings.at(0);
      ASSERT_EQ(inspection.suspects(), "sender=1") << all[first].name << ' ' << all[second].name;
      const auto [one, other] = finding.mistakes.each();
      // Some pairs that only reorder bits come to the same as another pair, or as one mistake.
      if (all[second].stage == 'o' && (all[first].stage == 'o' || all[first].stage == 'i'))
        continue;
      EXPECT_EQ(finding.cause, Cause::two_mistakes);
      EXPECT_EQ(std::minmax({std::string(name(one)), std::string(name(other))}),
                std::minmax({all[first].name, all[second].name}));
      ++named_as_made;
    }
  }
  EXPECT_EQ(named_as_made, 165);
}

TEST(Mistakes, AreFoundOnOtherLinksAndInMirrors) {
  const auto from_zero = [](CrcModel model, const Buffer& frame) {
    model.init = 0;
    return frame + Mac{model, frame}.fcs();
  };
  const auto packet = [](size_t i) { return ip4(udp(filler(40, i))); };
  const auto air = [&](size_t i) { return from_zero(ieee_crc, wlan_data(snap_ip + packet(i))); };
  const auto ppp = [&](size_t i) { return from_zero(x25_crc, hex("ff03 0021") + packet(i)); };
  const auto mirror = [&](size_t i) {
    return eth(ip4(raw(47, hex("0000 88be") + from_zero(ieee_crc, eth(packet(i))))));
  };
  for (const Inspection& inspection :
       {inspect(series(400, air), {LinkType::wlan}), inspect(series(400, ppp), {LinkType::ppp}),
        inspect(series(400, mirror))}) {
    EXPECT_EQ(inspection.suspects(), "sender=400");
    EXPECT_TRUE(inspection.lines[0].ends_with("fcs:bad/init-zero ipv4 udp")) << inspection.lines[0];
  }
}

TEST(Mistakes, OneThatShowsLateAndOnFewFramesIsFound) {
  auto frames = series(2000, [](size_t i) { return with_fcs(eth(ip4(udp(filler(90, i))))); });
  frames[1500] = made_with({mistakes()[0]}, 1);
  EXPECT_EQ(inspect(frames).lines[1500], "eth.fcs:bad/before-padding ipv4 udp");
}

TEST(Mistakes, SixteenBitsThatFitOneByChanceAreNotGivenItsName) {
  const auto frames = series(3000, [](size_t i) {
    const Buffer frame = with_crc16(hex("ff03 c021") + filler(30, i));
    return i % 2 == 0 ? frame : with(frame, 10, filler(8, i + 5000));
  });
  const Tally tally = inspect(frames, {LinkType::hdlc_line}).tally;
  EXPECT_EQ(tally.causes[Check::hdlc_fcs][Cause::none], 1500);
}

}  // namespace
}  // namespace wiresum::test::mistakes_test
