// The verdict, the warnings and the suspects, as the command gives them.
#include <gtest/gtest.h>

#include "support/captures.hpp"
#include "support/shell.hpp"
#include "support/specimens.hpp"

namespace wiresum::test::conclusions_test {
namespace {

const Buffer bare = eth(ip4(udp()));
const Buffer sound = with_fcs(bare);

class Conclusions : public testing::Test, protected Scratch {
 protected:
  std::string query(const Buffer& file, const std::string& filter,
                    const std::string& options = "") {
    write("in", file);
    return run("wiresum audit in --format json " + options + " | jq -cj '" + filter + "'").out;
  }
  // On one line, so that a phrase can be sought in it.
  std::string report(const Buffer& file, const std::string& command = "audit in") {
    write("in", file);
    return run("wiresum " + command + " | tr -s ' \\n' ' '").out;
  }
};

TEST_F(Conclusions, OnlyAPassReadsLikeOneAndOnlyAPassIsStrict) {
  const std::tuple<Buffer, std::string, int> cases[] = {
      {pcap_file({sound}), "passed", 0},
      {pcap_file({bare + Buffer(4)}), "doubtful", 0},
      {pcap_file({sound}, {147}), "nothing-verified", 0},
      {pcap_file({}), "nothing-verified", 0},
      {pcap_file({sound, flipped(sound, 3)}), "failed", 1}};
  for (const auto& [file, verdict, status] : cases) {
    EXPECT_EQ(query(file, ".verdict, .files[0].verdict"), verdict + verdict);
    const Outcome plain = run("wiresum audit in");
    EXPECT_EQ(plain.status, status) << verdict;
    EXPECT_TRUE(plain.out.starts_with(verdict + ": in: ")) << plain.out;
    EXPECT_EQ(contains(plain.out, "none failed"), verdict == "passed");
    EXPECT_EQ(run("wiresum audit in --strict --format jsonl").status, verdict == "passed" ? 0 : 1);
  }
  EXPECT_EQ(query(pcap_file({sound, sound}) + Buffer(3), ".verdict"), "doubtful");
}

TEST_F(Conclusions, TheReportSaysWhatToChangeAndWhatItCannotSee) {
  const Buffer twice_wrong = bare + big(~reference::crc(ieee_crc, bare), 4);
  const std::string mac = report(pcap_file({twice_wrong}));
  for (const char* text :
       {"byte-swapped and inverted, 1 frame (suspect: sender)", "low byte first", "Complement"}) {
    EXPECT_TRUE(contains(mac, text)) << mac;
  }
  EXPECT_EQ(run("wiresum audit in --format jsonl | jq -cj '[.cause, .mistakes, .suspect]'").out,
            R"(["two-mistakes",["byte-swapped","inverted"],"sender"])");

  EXPECT_TRUE(contains(report(pcap_file({bare})), "probably dropped any damaged frames"));
  EXPECT_TRUE(contains(report(pcap_file({ip4(udp())}, {101})), "probably dropped"));
  EXPECT_FALSE(contains(report(pcap_file({sound})), "probably dropped"));

  const Buffer air = with_crc32(wlan_data(snap_ip + ip4(udp())));
  const std::string radio =
      report(pcap_file({air, flipped(air, 70), with(air, 60, filler(8))}, {105}));
  EXPECT_TRUE(contains(radio, "on the air")) << radio;
  EXPECT_FALSE(contains(radio, "cable")) << radio;

  const std::string repair = report(pcap_file({bare + Buffer(4)}), "fix in --dry-run");
  EXPECT_TRUE(contains(repair, "0 of 1 frame") && contains(repair, "--fcs present")) << repair;
}

TEST_F(Conclusions, PcapngsErrorFlagsAreReadAndWritten) {
  const Pcapng ng;
  const auto flagged = [&](unsigned bit) {
    return ng.packet(0, bare, ng.option(2, little(1ULL << bit, 4)));
  };
  const Buffer file =
      ng.section() + ng.interface(1) + flagged(0) + flagged(24) + flagged(31) + flagged(25);
  EXPECT_EQ(query(file, "[.causes, .suspects, .warnings]", "--write-bad bad"),
            R"([{"eth.fcs":{"reported":2}},{"link":2},{"giant":1}])");
  EXPECT_EQ(query(read("bad"), "[.frames, .bad_frames]"), "[2,2]");
}

TEST_F(Conclusions, AFrameWithAWrongFcsBeforeATrailerStaysBadWhenSaved) {
  query(pcap_file({sound + filler(12), with(sound, 0, filler(6)) + filler(12)}), ".",
        "--write-bad bad");
  EXPECT_EQ(query(read("bad"), "[.frames, .bad_frames]"), "[1,1]");
}

TEST_F(Conclusions, GiantsAreCountedUnderAnMtu) {
  const Buffer file = pcap_file({eth(ip4(udp(filler(1473))))});
  EXPECT_EQ(query(file, ".warnings", "--mtu 1500") + query(file, ".warnings", "--mtu 1501"),
            R"({"giant":1}{})");
}

TEST_F(Conclusions, OldPcapHasItsLengthsTheOtherWayRound) {
  const Buffer frame = flipped(eth(ip4(udp(filler(100)))), 25);
  const auto file = [&](uint8_t minor, bool swapped) {
    const Buffer current = with(pcap_file({frame}, {.snap_length = 68}), 6, {minor});
    return swapped ? with(current, 32, part(current, 36, 40) + part(current, 32, 36)) : current;
  };
  for (const Buffer& old : {file(2, true), file(3, true), file(3, false)}) {
    EXPECT_EQ(query(old, "[.bytes, .checks, .errors]"),
              R"([68,{"ipv4":{"bad":1},"udp":{"unverifiable":1}},[]])");
    run("wiresum fix in -o out");
    EXPECT_EQ(read("out"), flipped(old, 40 + 25));
  }
}

TEST_F(Conclusions, ErfPaddingIsNoFrameAndProvenanceDeclaresTheFcs) {
  const Buffer opaque = erf_record(2, Buffer(2), eth(0x8892, filler(80)));
  const Buffer pad = erf_record(48, {}, Buffer(13));
  const auto provenance = [](const char* section) {
    return erf_record(27, {}, hex(section) + hex("0008 0004 00000000"));
  };
  EXPECT_EQ(query(opaque + pad + opaque, "[.frames, .bad_frames]"), "[2,2]");
  run("wiresum fix in -o out");
  EXPECT_EQ(read("out"), read("in"));
  EXPECT_EQ(query(provenance("ff03 0004 0001 0010") + opaque, ".bad_frames"), "0");
  EXPECT_EQ(query(provenance("ff02 0004 0001 0010") + opaque, ".bad_frames"), "0");
  EXPECT_EQ(query(provenance("ff03 0004 0002 0010") + opaque, ".bad_frames"), "1");
}

TEST_F(Conclusions, ModemTextBetweenFramesIsNoFrame) {
  const Buffer frame = hex("7e") + with_crc16(hex("ff03 c021 4142 4345")) + hex("7e");
  const Buffer line = frame + text_bytes("\r\nNO CARRIER\r\nATD*99#\r\r\nCONNECT\r\n") + frame;
  EXPECT_EQ(query(line, "[.frames, .verdict, .given_up]", "--stream hdlc-octets"),
            R"([2,"passed",{"modem-text":33}])");
}

}  // namespace
}  // namespace wiresum::test::conclusions_test
