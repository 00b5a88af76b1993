// Deadlines, counters and searches, which need no port.
#include <gtest/gtest.h>

#include "capture/writer.hpp"
#include "ports/pacing.hpp"
#include "ports/playlist.hpp"
#include "ports/sender.hpp"
#include "ports/throughput.hpp"
#include "ports/wide_counter.hpp"
#include "report/live/counters.hpp"
#include "support/shell.hpp"

namespace wiresum::ports {
namespace {

using test::contains;

constexpr uint64_t past_32_bits = 6'000'000'000;

TEST(Pacing, AGapOfNoWholeNanosecondsDoesNotDrift) {
  EXPECT_EQ(due_ns({Pace::Kind::pps, 3}, {.frames = 3 * 86400}), 86400 * second);
  EXPECT_EQ(due_ns({Pace::Kind::pps, 3e6}, {.frames = past_32_bits}), 2000 * second);
  EXPECT_EQ(due_ns({Pace::Kind::mbps, 0.3}, {.bytes = past_32_bits}), 160'000 * second);
  EXPECT_EQ(due_ns({Pace::Kind::top_speed}, {past_32_bits, past_32_bits, 1e18}), 0);
}

TEST(Pacing, ASpeedFactorHoldsThroughEveryLoop) {
  constexpr uint64_t start = 1'700'000'000 * second + 1;
  Timeline timeline;
  for (uint64_t pass = 0; pass < 100'000; ++pass, timeline.next_pass()) {
    for (const uint64_t offset : {0, 1000, 6000}) {  // and an average gap of 3000 to the next pass
      const Position position{.capture_ns = timeline.place(start + offset)};
      ASSERT_EQ(due_ns({Pace::Kind::speed, 4}, position), (9000 * pass + offset) / 4);
    }
  }
}

TEST(Pacing, TimesThatAreMissingOrGoBackCauseNoWait) {
  Timeline timeline;
  EXPECT_EQ(timeline.place(0), 0);
  EXPECT_EQ(timeline.place(5000), 0);
  EXPECT_EQ(timeline.place(7000), 2000);
  EXPECT_EQ(timeline.place(100), 2000);
  EXPECT_EQ(timeline.place(0), 2000);
  EXPECT_EQ(timeline.place(8000), 3000);
}

TEST(Counters, HoldPast32Bits) {
  WideCounter counter(0xffff'fff0);
  EXPECT_EQ(counter.update(0x10), 0x20);
  EXPECT_EQ(counter.update(0xf000'0010), 0xf000'0020);
  EXPECT_EQ(counter.update(0x2000'0010), 0x1'2000'0020);

  const SendReport sent{past_32_bits + 1, 100 * (past_32_bits + 1), 600, 100};
  EXPECT_EQ(sent.frames_per_second(), 1e7);
  EXPECT_EQ(sent.bits_per_second(), 8e9);

  report::LiveState state{.ports = {{{.name = "p", .overflowed = past_32_bits}}}, .seconds = 600};
  state.totals.tally.frames = past_32_bits;
  EXPECT_TRUE(contains(report::status_line(state, {}), "6,000,000,000 frames  10.00 Mpps"));
  EXPECT_TRUE(
      contains(report::to_prometheus(state), "wiresum_dropped_total{port=\"p\"} 6000000000\n"));
}

TEST(LiveReport, GivesNoFalseComfort) {
  const report::LiveState state{.ports = {{{.name = "nic",
                                            .shows_fcs = Sight::no,
                                            .shows_bad_frames = Sight::no,
                                            .rejected = 7,
                                            .nic_crc_errors = 7}}}};
  const std::string text = report::to_text(state);
  EXPECT_TRUE(contains(text, "0 found by wiresum; 7 counted by the NIC")) << text;
  EXPECT_TRUE(contains(text, "does not mean that the link is clean")) << text;
  EXPECT_TRUE(contains(text, "dropped     unknown")) << text;
  EXPECT_TRUE(contains(report::to_prometheus(state), "wiresum_loss_is_known{port=\"nic\"} 0"));
}

TEST(Throughput, TheSearchEndsJustBelowTheRateThatLoses) {
  for (const double limit : {1e5, 3.3e6, 9.9e6}) {
    const Throughput found = search_throughput([&](double rate) {
      const double achieved = rate == 0 ? 1e7 : rate;
      return Trial{achieved, achieved > limit};
    });
    EXPECT_LE(found.frames_per_second, limit);
    EXPECT_GT(found.frames_per_second, 0.98 * limit);
    EXPECT_FALSE(found.sender_bound);
  }
  EXPECT_EQ(search_throughput([](double) { return Trial{1e6, 1}; }).frames_per_second, 0);
}

TEST(Playlist, EveryPassIsTheSameWhetherOrNotItFitsInMemory) {
  const test::Scratch scratch;
  const Workload workload({.size = traffic::imix, .faults = 5});
  capture::OutputFile file(scratch.path("a.pcap"));
  capture::PcapWriter writer(file, LinkType::ethernet, Frame::fcs_unknown);
  for (const Frame& frame : workload.frames()) writer.write(frame);
  file.commit();

  for (const size_t memory : {0, 600'000, 100'000'000}) {
    Playlist playlist(scratch.path("a.pcap"), FcsMode::automatic, memory);
    for (int pass = 0; pass < 3; ++pass) {
      size_t count = 0;
      while (const Playlist::Reel* reel = playlist.next()) {
        for (const Frame& frame : reel->frames) {
          ASSERT_LT(count, Workload::frame_count);
          ASSERT_TRUE(std::ranges::equal(frame.bytes(), workload.frames()[count++].bytes()));
          ASSERT_EQ(frame.declared_fcs, 4);
        }
      }
      EXPECT_EQ(count, Workload::frame_count) << memory;
    }
  }
}

}  // namespace
}  // namespace wiresum::ports
