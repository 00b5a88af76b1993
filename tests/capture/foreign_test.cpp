// Captures in other formats, of other link types, and of protocols that are not read.
#include <gtest/gtest.h>

#include "support/captures.hpp"
#include "support/shell.hpp"
#include "support/specimens.hpp"

namespace wiresum::test::foreign_test {
namespace {

const Buffer sound = eth(ip4(udp()));
const Buffer wrong = flipped(sound, 40);

class Foreign : public testing::Test, protected Scratch {
 protected:
  Foreign() { write("in.pcap", pcap_file({sound, wrong, sound})); }

  std::string audit(const std::string& arguments, const std::string& query) const {
    return run("wiresum audit " + arguments + " --format json | jq -c '" + query + "'").out;
  }
};

// RFC 1761.
Buffer snoop_file(const std::vector<Buffer>& frames) {
  Buffer file = text_bytes("snoop") + Buffer(3) + big(2, 4) + big(4, 4);
  for (const Buffer& frame : frames) {
    const Buffer padded = Pcapng::padded(frame);
    append(file, big(frame.size(), 4) + big(frame.size(), 4) + big(24 + padded.size(), 4) +
                     big(0, 4) + big(1, 8) + padded);
  }
  return file;
}

TEST_F(Foreign, EditcapConvertsWhatItKnows) {
  if (!is_installed("editcap")) GTEST_SKIP() << "editcap is not installed";
  write("-a $(touch x).snoop", snoop_file({sound, wrong, sound}));
  run("cp ./-a* a.snoop; bzip2 -k a.snoop; editcap -F netmon2 in.pcap netmon; editcap -F 5views "
      "in.pcap unlisted; head -c -9 a.snoop >cut");
  for (const char* input :
       {"./-a*", "a.snoop.bz2", "netmon", "unlisted", "- <netmon", "<(cat netmon)"}) {
    EXPECT_EQ(audit(input, "[.checks.udp, .errors]"), "[{\"good\":2,\"bad\":1},[]]\n") << input;
  }
  EXPECT_FALSE(exists(path("x")));

  const Outcome cut = run("wiresum audit cut");
  EXPECT_EQ(cut.status, 2);
  EXPECT_TRUE(contains(cut.out, "2 frames") && contains(cut.err, "cut short"))
      << cut.out << cut.err;
  EXPECT_EQ(run("wiresum fix cut -o no; ls no").status, 2);

  const Outcome fixed = run("wiresum fix a.snoop -o b.snoop >/dev/null; head -c 4 b.snoop");
  EXPECT_EQ(fixed.out, "\n\r\r\n");
  EXPECT_TRUE(contains(fixed.err, "written as pcapng")) << fixed.err;
  EXPECT_EQ(audit("b.snoop", ".checks.udp"), "{\"good\":3}\n");
}

TEST_F(Foreign, WithoutEditcapTheFormatAndThePackageAreNamed) {
  write("a", snoop_file({sound}));
  const Outcome outcome = run("w=$(command -v wiresum); PATH=/nonexistent $w audit a");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "snoop") && contains(outcome.err, "wireshark-common"))
      << outcome.err;
}

TEST_F(Foreign, XzAndBzip2AreWrittenToo) {
  if (!is_installed("xz") || !is_installed("bzip2")) GTEST_SKIP() << "xz or bzip2 is not installed";
  EXPECT_EQ(run("for o in a a.xz a.bz2; do wiresum generate --count 3000 -o $o; done; "
                "xz -dc a.xz | cmp - a && bzip2 -dc a.bz2 | cmp - a")
                .status,
            0);
}

TEST_F(Foreign, APrivateLinkIsGuessedAndCanBeNamed) {
  const Buffer header = hex("a1b2c3d4e5");
  write("user", pcap_file({header + sound, header + wrong, hex("a1")}, {150}));
  EXPECT_TRUE(contains(run("wiresum audit user").out,
                       "2 of them would be read with --link ethernet --skip 5"));
  for (const std::string name : {"ethernet", "EN10MB", "1"})
    EXPECT_EQ(audit("user --skip 5 --link " + name, ".checks.udp"), "{\"good\":1,\"bad\":1}\n");
  EXPECT_EQ(audit("user --skip 19 --link ip --filter 'udp'", ".checks.udp"),
            "{\"good\":1,\"bad\":1}\n");
  EXPECT_EQ(run("wiresum fix user --link ethernet --skip 5 -o out").status, 0);
  EXPECT_EQ(read("out"), pcap_file({header + sound, header + sound, hex("a1")}, {150}));
  for (const std::string words : {"--link etherent", "--link 150", "--link 65537", "--link ''",
                                  "--skip -1", "--link ip --stream hdlc-bits"})
    EXPECT_EQ(run("wiresum audit user " + words).status, 2) << words;
}

TEST_F(Foreign, FramesThatArePlainlySomethingElseAreSaidToBe) {
  const Buffer ip = ip4(udp());
  const std::pair<Buffer, std::string> cases[] = {
      {with(wlan_data(snap_ip + ip), 1, {0x41}), "wlan"},  // decrypted, and still marked
      {radio_header(0) + wlan_data(snap_ip + ip), "radiotap"},
      {ip, "ip"},
      {hex("0000 0001 0006 020000000001 0000 0800") + ip, "sll"}};
  for (const auto& [frame, link] : cases) {
    write("a", pcap_file({frame, sound}));
    EXPECT_EQ(audit("a", "[.verdict, .warnings, .better_links[].link]"),
              "[\"doubtful\",{\"wrong-link\":1},\"" + link + "\"]\n");
    write("a", pcap_file({frame}));
    EXPECT_EQ(audit("a --link " + link, "[.verdict, .checks.udp.good]"), "[\"passed\",1]\n");
  }
}

TEST_F(Foreign, WhatIsPassedOverIsNamed) {
  write("a", pcap_file({eth(0x0806, filler(28)), eth(0x88cc, filler(50)), eth(0x88cc, filler(50)),
                        eth(0x8137, filler(50)), eth(0x1234, filler(50)),
                        eth(ip4(raw(113, filler(30))))}));
  write("b", pcap_file({erf_record(21, {}, filler(60))}, {197}));
  const std::string report = run("wiresum audit a b | tr -s '\\n ' ' '").out;
  for (const char* words : {"3 frames: there is no check to make in LLDP, ARP",
                            "1 frame: wiresum does not read EtherType 0x1234",
                            "3 frames: wiresum does not verify the check in IPX (EtherType "
                            "0x8137), PGM (IP protocol 113), InfiniBand (ERF record type 21)"})
    EXPECT_TRUE(contains(report, words)) << report;
  EXPECT_EQ(audit("a", ".unread[0]"),
            R"({"numbering":"ethertype","number":35020,"name":"LLDP","check":"none","frames":2})"
            "\n");
}

TEST_F(Foreign, SavedBadFramesAreReadBackAndFailAgain) {
  write("user",
        pcap_file({Buffer(3) + with_fcs(sound), Buffer(3) + flipped(with_fcs(sound), 50)}, {147}));
  write("wpan",
        pcap_file({with_wpan_fcs(filler(20)), flipped(with_wpan_fcs(filler(20)), 5)}, {195}));
  write("preamble",
        pcap_file({preamble + with_fcs(sound), preamble + flipped(with_fcs(sound), 50)}));
  write("pieces", pcap_file({flipped(preempted(eth(ip4(udp(filler(200)))), {60})[0], 60),
                             flipped(preempted(eth(ip4(udp(filler(200)))), {60})[1], 60)},
                            {274}));
  run("for s in atm-cells hdlc-bits; do wiresum generate --stream $s --count 20 -o clean; "
      "wiresum corrupt clean --stream $s --model ber:2e-3 -o $s; done; "
      "wiresum generate --protocol oam --stream atm-cells --count 40 -o clean; wiresum corrupt "
      "clean --stream atm-cells --model ber:1e-3 -o oam");
  for (const std::string input :
       {"user --link ethernet --skip 3", "wpan", "preamble", "pieces",
        "atm-cells --stream atm-cells", "oam --stream atm-cells", "hdlc-bits --stream hdlc-bits"}) {
    const std::string failed = audit(input + " --write-bad bad", ".bad_frames");
    EXPECT_NE(failed, "0\n") << input;
    EXPECT_EQ(audit("bad", "[.verdict, .unknown_links]"), "[\"failed\",{}]\n") << input;
    // Of an AAL5 PDU only the last cell is saved.
    EXPECT_EQ(audit("bad", input.starts_with("atm") ? ".frames" : ".bad_frames"), failed) << input;
  }
}

}  // namespace
}  // namespace wiresum::test::foreign_test
