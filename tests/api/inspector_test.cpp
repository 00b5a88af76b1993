// The public Inspector, its C counterpart, and Traffic and Damager.
#include <gtest/gtest.h>
#include <wiresum/capture.h>
#include <wiresum/wiresum.h>
#include <wiresum/wiresum.hpp>

#include "support/captures.hpp"
#include "support/shell.hpp"
#include "support/specimens.hpp"

namespace wiresum::test::inspector_test {
namespace {

const Buffer sound = with_fcs(eth(ip4(udp())));

TEST(PublicInspector, JudgesAFirstFrameOnThoseAfterItAndNumbersThem) {
  const Buffer burst_error = with(sound, 50, hex("deadbeef"));
  std::vector<std::string> told;
  Inspector inspector([&](const Inspection& seen) {
    told.push_back(std::to_string(seen.frame().number) + ' ' +
                   std::string(name(seen.failure()->check)) + ' ' + seen.source() + ' ' +
                   std::string(name(seen.suspect())));
    EXPECT_EQ(Buffer(seen.frame().bytes().begin(), seen.frame().bytes().end()), burst_error);
    EXPECT_EQ(seen.fcs_size(), 4);
  });
  inspector.inspect(Frame::of(Buffer(burst_error)));
  for (int count = 0; count < 9; ++count) inspector.inspect({.data = sound.data(), .size = 76});
  const Totals totals = inspector.finish();

  EXPECT_EQ(told, std::vector<std::string>{"1 eth.fcs 02:00:00:00:00:01 link"});
  EXPECT_EQ(totals.conclusion(), Conclusion::failed);
  EXPECT_EQ(totals.frames(), 10);
  EXPECT_EQ(totals.bytes(), 760);
  EXPECT_EQ(totals.count(Check::eth_fcs, Status::good), 9);
  EXPECT_EQ(totals.count(Suspect::link), 1);
  EXPECT_EQ(totals.count(Check{200}, Status::good) + totals.count(Check::udp, Status{200}), 0);
}

TEST(PublicInspector, ShowsEveryFrameAndItsPayloadIfAsked) {
  const Buffer modbus = eth(ip4(udp(hex("01 03 0000 000a c5cd"))));
  Buffer payload;
  Inspector inspector(
      [&](const Inspection& seen) {
        EXPECT_EQ(seen.failure(), nullptr);
        EXPECT_EQ(seen.destination(), "192.0.2.2");
        EXPECT_EQ(seen.findings().back().check, Check::payload);
        payload.assign(seen.payload()->begin(), seen.payload()->end());
      },
      {.payload_check = "CRC-16/MODBUS", .all = true, .look_ahead = false});
  inspector.inspect(Frame::of(modbus));
  EXPECT_EQ(payload, hex("01 03 0000 000a c5cd"));
  EXPECT_EQ(inspector.finish().count(Check::payload, Status::good), 1);
}

TEST(PublicInspector, WarnsOfAStuckBitLane) {
  for (const LinkType link : {LinkType::ethernet, LinkType::mpacket}) {
    const Buffer before = link == LinkType::mpacket ? preamble : Buffer{};
    Inspector inspector({.fcs = FcsMode::present});
    for (size_t byte = 42; byte < 72; ++byte)
      inspector.inspect(Frame::of(before + flipped(sound, byte, 5), link));
    EXPECT_EQ(inspector.finish().count(Warning::one_bit_lane), 30) << static_cast<int>(link);
  }
}

TEST(PublicInspector, RefusesOptionsThatMakeNoSense) {
  EXPECT_THROW(Inspector({}, {.version = 2}), std::invalid_argument);
  EXPECT_THROW(Inspector({}, {.hdlc_fcs = 2}), std::invalid_argument);
  EXPECT_THROW(Inspector({}, {.payload_check = "no such code"}), std::invalid_argument);
  EXPECT_THROW(Traffic({.protocol = "smtp"}), std::invalid_argument);
  EXPECT_THROW(Traffic({.src_ip = "192.0.2"}), std::invalid_argument);
  EXPECT_THROW(Damager("bits:1", {.rate = 2}), std::invalid_argument);
  EXPECT_THROW(confidence_interval(2, 1), std::invalid_argument);
}

// Gives the verdict and the number of failed frames.
std::pair<int, uint64_t> audit_in_c(const std::string& path) {
  wiresum_capture* capture = wiresum_capture_open(path.c_str());
  wiresum_audit* audit = wiresum_audit_new(WIRESUM_FCS_AUTO, nullptr, nullptr);
  wiresum_packet burst[32];
  while (const size_t count = wiresum_capture_read(capture, burst, std::size(burst)))
    EXPECT_EQ(wiresum_audit_burst(audit, burst, count), 0);
  EXPECT_EQ(wiresum_capture_error(capture), nullptr);
  const int verdict = wiresum_audit_finish(audit);
  const uint64_t bad_frames = wiresum_audit_bad_frames(audit);
  wiresum_audit_free(audit);
  wiresum_capture_close(capture);
  return {verdict, bad_frames};
}

TEST(CAudit, PassesALongCaptureInBurstsWholeOrSnapped) {
  const Scratch scratch;
  std::vector<Buffer> frames;
  for (size_t i = 0; i < 4000; ++i) frames.push_back(with_fcs(eth(ip4(udp(filler(i % 300, i))))));
  scratch.write("whole", pcap_file(frames));
  scratch.write("snapped", pcap_file(frames, {.snap_length = 96}));
  frames[0] = with(frames[0], 44, hex("deadbeef"));
  scratch.write("damaged", pcap_file(frames));
  EXPECT_EQ(audit_in_c(scratch.path("whole")), std::pair(int{WIRESUM_PASSED}, uint64_t{0}));
  EXPECT_EQ(audit_in_c(scratch.path("snapped")), std::pair(int{WIRESUM_PASSED}, uint64_t{0}));
  EXPECT_EQ(audit_in_c(scratch.path("damaged")), std::pair(int{WIRESUM_FAILED}, uint64_t{1}));
}

TEST(PublicDamager, FlipsAsManyBitsAsItSaysAndCanRefreshTheFcs) {
  Frame frame = Frame::of(sound);
  frame.declared_fcs = 4;
  Damager plain("bits:3");
  Damager resealing("bits:3", {.refresh_fcs = true});
  for (int trial = 0; trial < 50; ++trial) {
    const Frame damaged = plain.damage(frame).value();
    int flips = 0;
    for (size_t at = 0; at < sound.size(); ++at)
      flips += std::popcount(static_cast<unsigned>(sound[at] ^ damaged.data[at]));
    EXPECT_EQ(flips, 3);
    const Frame resealed = resealing.damage(frame).value();
    const Buffer bytes(resealed.data, resealed.data + resealed.size);
    EXPECT_NE(bytes, sound);
    EXPECT_EQ(bytes, with_crc32(part(bytes, 0, 72)));
  }
  EXPECT_FALSE(Damager("bits:1", {.rate = 0}).damage(frame));
}

}  // namespace
}  // namespace wiresum::test::inspector_test
