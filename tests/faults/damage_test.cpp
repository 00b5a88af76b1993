#include <gtest/gtest.h>
#include <wiresum/atm.hpp>

#include <cmath>
#include <set>

#include "faults/frame_damager.hpp"
#include "faults/stream_damager.hpp"
#include "framers/link/fcs.hpp"
#include "support/hex.hpp"
#include "support/shell.hpp"

namespace wiresum::test::damage_test {
namespace {

// Everything that the model does to the word in many tries.
std::set<Buffer> outcomes(const char* model, const Buffer& word, const Buffer& other = {},
                          BitOrder order = BitOrder::msb_first) {
  Injector injector(parse_error_model(model));
  Random random(1);
  std::set<Buffer> seen;
  for (int i = 0; i < 2000; ++i) {
    Buffer copy = word;
    injector.draw(random, word, static_cast<uint32_t>(8 * word.size()), order, other).apply(copy);
    seen.insert(copy);
  }
  return seen;
}

std::set<Buffer> words(std::initializer_list<const char*> texts) {
  std::set<Buffer> set;
  for (const char* text : texts) set.insert(hex(text));
  return set;
}

Frame frame_of(const Buffer& bytes, LinkType link = LinkType::ethernet) {
  const auto size = static_cast<uint32_t>(bytes.size());
  return {.data = bytes.data(), .size = size, .wire_size = size, .link = link};
}

TEST(Models, OfLineCodesAndLanesDoJustWhatTheySay) {
  EXPECT_EQ(outcomes("lane:2", Buffer(3), {}, BitOrder::lsb_first),
            words({"040000", "000400", "000004"}));
  EXPECT_EQ(outcomes("lane:9,16", Buffer(5), {}, BitOrder::lsb_first),
            words({"0002000000", "0000000200"}));
  const std::set<Buffer> spoilt = outcomes("one-byte", Buffer(1));
  EXPECT_GT(spoilt.size(), 240);
  EXPECT_TRUE(
      std::ranges::all_of(spoilt, [](const Buffer& word) { return std::popcount(word[0]) > 1; }));
  const std::set<Buffer> scrambled = outcomes("scrambled-bit", Buffer(8), {}, BitOrder::lsb_first);
  EXPECT_EQ(scrambled.size(), 64);
  EXPECT_TRUE(scrambled.contains(hex("01000000 80000004")) &&
              scrambled.contains(hex("00010000 00800000")));
  for (const char* text : {"lane", "lane:8", "lane:1,0", "one-byte:2", "storms:1e-3,5",
                           "storms:1e-3,9,5", "storms:2,1,5", "storms:1e-3,nan,5"})
    EXPECT_THROW(parse_error_models(text), std::invalid_argument) << text;
}

TEST(Models, AreTakenAsPeopleTypeThem) {
  EXPECT_EQ(parse_error_model(" Bits = 3\r\n").count, 3U);
  EXPECT_EQ(parse_error_model("BER:1E-3").ber, 0.001);
  EXPECT_EQ(parse_error_model("ber:.5 %").ber, 0.005);
  EXPECT_EQ(parse_error_model("Gilbert-Elliott:0.001, 0.1, 0.5").to_good, 0.1);
  EXPECT_EQ(parse_error_model("stuck_FF").kind, ErrorModel::Kind::stuck_ff);
  std::string names;
  for (const char* range : {"burst:7-9", "ber:3e-4..0.01"}) {
    for (const ErrorModel& model : parse_error_models(range)) names += model.name + " ";
  }
  EXPECT_EQ(names,
            "burst:7 burst:8 burst:9 ber:3e-4 ber:5e-4 ber:1e-3 ber:2e-3 ber:5e-3 ber:0.01 ");
}

TEST(Models, AreRefusedWithTheValidForms) {
  for (const char* text : {"",
                           "noise",
                           "bits",
                           "bits:0",
                           "bits:-1",
                           "bits:1.5",
                           "bits:99999999999",
                           "ber",
                           "ber:1.1",
                           "ber:-1e-3",
                           "ber:nan",
                           "ber:0,001",
                           "ber:1e-30",
                           "slip:2",
                           "gilbert:0.1,0.1",
                           "swap:",
                           "gilbert:0,0,1",
                           "bits:3..1",
                           "bits:1..",
                           "bits:1..5000",
                           "slip:1..2",
                           "bits:1..2..3"}) {
    try {
      parse_error_models(text);
      ADD_FAILURE() << text;
    } catch (const std::invalid_argument& error) {
      EXPECT_TRUE(contains(error.what(), "burst:L")) << text;
    }
  }
}

TEST(Injector, FlipsExactlyTheBitsAskedFor) {
  const auto pairs = outcomes("bits:2", hex("00"));
  EXPECT_EQ(pairs.size(), 28U);
  for (const Buffer& word : pairs) EXPECT_EQ(std::popcount(word[0]), 2);
  EXPECT_EQ(outcomes("bits:16", hex("0f00")), words({"f0ff"}));
  EXPECT_EQ(outcomes("bits:17", hex("0f00")), words({"0f00"}));
  EXPECT_EQ(outcomes("ber:1", hex("0f00")), words({"f0ff"}));
  EXPECT_EQ(outcomes("ber:0", hex("0f00")), words({"0f00"}));
}

TEST(Injector, BurstsFollowTheOrderOfTransmission) {
  EXPECT_EQ(outcomes("burst:6", hex("00")).size(), 3U * 16);
  EXPECT_TRUE(outcomes("burst:2", hex("0000")).contains(hex("0180")));
  const auto low_first = outcomes("burst:2", hex("0000"), {}, BitOrder::lsb_first);
  EXPECT_TRUE(low_first.contains(hex("8001")) && !low_first.contains(hex("0180")));
}

TEST(Injector, DoesWhatFaultyEquipmentDoes) {
  EXPECT_EQ(outcomes("stuck-00:2", hex("010203")), words({"000003", "010000"}));
  EXPECT_EQ(outcomes("stuck-ff", hex("0102")), words({"ff02", "01ff"}));
  EXPECT_EQ(outcomes("swap", hex("0102030405")), words({"0304010205"}));
  EXPECT_EQ(outcomes("slip", hex("0102")), words({"01", "02", "010102", "010202"}));
  EXPECT_EQ(outcomes("truncate", hex("010203")), words({"01", "0102"}));
  EXPECT_EQ(outcomes("truncate:2", hex("010203")), words({"01"}));
  const Buffer a(48, 0xa);
  const Buffer b(48, 0xb);
  const Buffer c(48, 0xc);
  EXPECT_EQ(outcomes("cell-loss", a + b + c), (std::set{a + b, a + c, b + c}));
  EXPECT_EQ(outcomes("cell-splice", a + a + a, b + b + c), (std::set{a + b + c, a + a + c}));
}

TEST(Injector, ChannelsHaveTheirErrorRatesAndTheirMemory) {
  const auto observe = [](const char* model) {
    Injector injector(parse_error_model(model));
    Random random(1);
    double flips = 0;
    double adjacent = 0;
    for (int word = 0; word < 2000; ++word) {
      const auto offsets = injector.draw_flips(random, 10000);
      flips += static_cast<double>(offsets.size());
      for (size_t i = 1; i < offsets.size(); ++i) adjacent += offsets[i] == offsets[i - 1] + 1;
    }
    return std::pair{flips / 2e7, adjacent / flips};
  };
  const auto [rate, follows] = observe("ber:0.005");
  EXPECT_NEAR(rate, 0.005, 1e-4);
  EXPECT_NEAR(follows, 0.005, 1e-3);
  // Bad for 1% of the time, and after an error still bad with probability 0.901.
  const auto [bursty_rate, bursty_follows] = observe("gilbert:0.001,0.099,0.5");
  EXPECT_NEAR(bursty_rate, 0.005, 2e-4);
  EXPECT_NEAR(bursty_follows, 0.901 * 0.5, 0.01);
}

TEST(FrameDamager, RefreshesTheFcsAndSparesItTheDamage) {
  Buffer sent(64, 0x55);
  fcs::seal(sent, 4);
  for (const char* model : {"bits:480", "slip", "truncate"}) {
    FrameDamager damager({.model = parse_error_model(model), .refresh_fcs = true});
    const DamagedFrame* damaged = damager.damage(frame_of(sent), 4);
    ASSERT_NE(damaged, nullptr);
    EXPECT_EQ(fcs::verify(Unit::of(damaged->frame.bytes()), 4).status, Status::good);
    EXPECT_EQ(damaged->new_fcs->was, Buffer(sent.end() - 4, sent.end()));
    EXPECT_EQ(damaged->frame.wire_size, damaged->frame.size);
  }
}

TEST(FrameDamager, SparesWhatTheCaptureAdded) {
  const auto damaged = [](const char* model, const Buffer& record, LinkType link) {
    FrameDamager damager({parse_error_model(model)});
    const Bytes bytes = damager.damage(frame_of(record, link), 4)->frame.bytes();
    return Buffer(bytes.begin(), bytes.end());
  };
  const Buffer erf = hex("0000000000000000 02 04 001a 0000 0006 0000");
  EXPECT_EQ(damaged("ber:1", erf + Buffer(8), LinkType::erf), erf + Buffer(6, 0xff) + Buffer(2));
  EXPECT_EQ(damaged("truncate:2", erf + Buffer(8), LinkType::erf),
            hex("0000000000000000 02 04 0018 0000 0004 0000") + Buffer(6));
  // An 802.11 QoS header of 26 bytes, which radiotap pads to 28.
  const Buffer radiotap = hex("00 00 0900 02000000 30");
  EXPECT_EQ(damaged("ber:1", radiotap + hex("88") + Buffer(33), LinkType::radiotap),
            radiotap + hex("77") + Buffer(25, 0xff) + Buffer(2) + Buffer(6, 0xff));
}

TEST(StreamDamager, FindsTheCellsAndDoesNotDependOnThePieces) {
  std::vector<atm::Cell> cells;
  for (int pdu = 0; pdu < 20; ++pdu)
    atm::aal5_segment(atm::aal5_seal(Buffer(100)), {.vci = 32}, cells);
  Buffer stream = hex("010203");
  Buffer spliced = stream;
  for (size_t i = 0; i < cells.size(); ++i) {
    stream.insert(stream.end(), cells[i].begin(), cells[i].end());
    if (i % 3 != 2) spliced.insert(spliced.end(), cells[i].begin(), cells[i].end());
  }
  const auto damaged = [&stream](const char* model, size_t piece) {
    Buffer out;
    StreamDamager damager({parse_error_model(model)}, {.atm_cells = true},
                          [&](const StreamBlock& block) {
                            out.insert(out.end(), block.bytes.begin(), block.bytes.end());
                          });
    for (size_t at = 0; at < stream.size(); at += piece) {
      damager.feed(Bytes(stream).subspan(at, std::min(piece, stream.size() - at)));
    }
    damager.finish();
    return out;
  };
  EXPECT_EQ(damaged("cell-splice", 7), spliced);
  EXPECT_EQ(damaged("cell-loss", 7), hex("010203"));
  EXPECT_EQ(damaged("ber:0", 7), stream);
  EXPECT_EQ(damaged("burst:9", 1), damaged("burst:9", 10000));
}

}  // namespace
}  // namespace wiresum::test::damage_test
