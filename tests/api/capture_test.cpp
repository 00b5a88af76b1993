// Capture and CaptureWriter.
#include <gtest/gtest.h>
#include <wiresum/capture.hpp>

#include <ranges>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::capture_test {
namespace {

static_assert(std::ranges::input_range<Capture> &&
              std::ranges::input_range<Capture::BurstIterator>);

class PublicCapture : public testing::Test, protected Scratch {
 protected:
  std::vector<Buffer> frames_in(const std::string& name) const {
    std::vector<Buffer> frames;
    for (const Frame& frame : Capture(path(name)))
      frames.emplace_back(frame.data, frame.data + frame.size);
    return frames;
  }

  const Buffer sound = with_fcs(eth(ip4(udp())));
};

TEST_F(PublicCapture, GivesEveryFrameBeforeAFaultSinglyOrInBursts) {
  std::vector<Buffer> frames;
  for (size_t i = 0; i < 1000; ++i) frames.push_back(filler(600, i));
  const Buffer file = pcap_file(frames);
  write("whole", file);
  write("cut", part(file, 0, file.size() - 1));
  EXPECT_EQ(frames_in("whole"), frames);

  Capture cut(path("cut"));
  EXPECT_TRUE(cut.read(0).empty());
  EXPECT_EQ(cut.read(3).size(), 3);
  size_t count = 3;
  try {
    for (const auto burst : cut.bursts()) {
      for (const Frame& frame : burst)
        EXPECT_TRUE(std::ranges::equal(frame.bytes(), frames[count++]));
    }
    FAIL() << "it was not told of the cut";
  } catch (const std::runtime_error& error) {
    EXPECT_TRUE(contains(error.what(), "cut: offset")) << error.what();
  }
  EXPECT_EQ(count, 999);
  EXPECT_THROW(Capture(path("missing")), std::runtime_error);
}

TEST_F(PublicCapture, WritesWhatTsharkReads) {
  if (!is_installed("tshark")) GTEST_SKIP() << "tshark is not installed";
  Frame frame{.data = sound.data(),
              .size = 50,
              .wire_size = 76,
              .time_ns = 1'600'000'000'123'456'789,
              .flags = Frame::outbound};
  CaptureWriter(path("a")).write(frame, "a comment");
  frame.flags = 0;
  CaptureWriter(path("b.pcap.gz")).write(frame);
  const std::string fields =
      " -T fields -e frame.time_epoch -e frame.cap_len -e frame.len -e udp.dstport";
  EXPECT_EQ(run("tshark -r a" + fields + " -e frame.comment -e frame.packet_flags_direction").out,
            "1600000000.123456789\t50\t76\t2048\ta comment\t0x00000002\n");
  EXPECT_EQ(run("gzip -d b.pcap.gz; capinfos -tTr b.pcap; tshark -r b.pcap" + fields).out,
            "b.pcap\tnsecpcap\n1600000000.123456789\t50\t76\t2048\n");
}

TEST_F(PublicCapture, RefusesAFrameThatItsFormatWouldChange) {
  CaptureWriter pcap(path("a.pcap"));
  pcap.write(Frame::of(sound));
  EXPECT_THROW(pcap.write(Frame::of(sound, LinkType::raw_ip)), std::invalid_argument);
  EXPECT_THROW(pcap.write(Frame::of(sound), "a comment"), std::invalid_argument);
  EXPECT_THROW(pcap.write({.flags = Frame::marked_damaged}), std::invalid_argument);
  EXPECT_THROW(pcap.write({.time_ns = UINT64_MAX}), std::invalid_argument);
  pcap.write(Frame::of(sound));
  pcap.close();
  pcap.close();
  EXPECT_THROW(pcap.write(Frame::of(sound)), std::runtime_error);
  EXPECT_EQ(frames_in("a.pcap"), (std::vector{sound, sound}));
  EXPECT_THROW(CaptureWriter(path("a.erf")).write(Frame::of(sound)), std::invalid_argument);

  for (const char* name : {"empty.pcap", "empty.pcapng"}) {
    CaptureWriter(path(name)).close();
    EXPECT_TRUE(frames_in(name).empty());
  }
}

TEST_F(PublicCapture, LeavesTheOldFileIfTheWritingIsGivenUp) {
  write("a.pcap", pcap_file({sound, sound}));
  EXPECT_THROW(
      {
        CaptureWriter writer(path("a.pcap"));
        writer.write(Frame::of(sound));
        throw std::logic_error("the program's own");
      },
      std::logic_error);
  { const CaptureWriter unused(path("a.pcap")); }
  {
    CaptureWriter writer(path("a.pcap"));
    writer.write(Frame::of(sound));
    writer.discard();
  }
  EXPECT_EQ(read("a.pcap"), pcap_file({sound, sound}));
  EXPECT_THROW(CaptureWriter("/dev/full").close(), std::runtime_error);
}

}  // namespace
}  // namespace wiresum::test::capture_test
