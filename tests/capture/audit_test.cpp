// `wiresum audit`, run as a user runs it.
#include <fmt/format.h>

#include <gtest/gtest.h>

#include <algorithm>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::audit_test {
namespace {

const Buffer sound = with_fcs(eth(ip4(udp(text_bytes("test")))));
const Buffer sound_tcp = with_fcs(eth(ip4(tcp())));

class Audit : public testing::Test, protected Scratch {
 protected:
  Audit() {
    write("clean.pcap", pcap_file({sound, sound_tcp}));
    write("bad.pcap", pcap_file({sound, flipped(sound, 61, 3), sound_tcp}));
  }
};

TEST_F(Audit, ExitsWithWhatItFound) {
  EXPECT_EQ(run("wiresum audit clean.pcap").status, 0);
  EXPECT_EQ(run("wiresum audit clean.pcap bad.pcap").status, 1);
  for (const char* arguments : {"", "missing.pcap", "clean.pcap --fcs maybe",
                                "clean.pcap --threads 0", "clean.pcap --filter 'tcp and'"}) {
    const Outcome outcome = run(std::string("wiresum audit ") + arguments);
    EXPECT_EQ(std::tuple(outcome.status, outcome.out), std::tuple(2, "")) << arguments;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }
  EXPECT_EQ(run("WIRESUM_KERNEL=abacus wiresum audit clean.pcap").status, 2);
}

TEST_F(Audit, JsonLinesHaveTheFailuresOrEverything) {
  const uint32_t fcs = le32(&sound[60]);
  char expected[300];
  std::snprintf(
      expected, sizeof expected,
      R"({"file":"bad.pcap","frame":2,"check":"eth.fcs","status":"bad","stored":"0x%08x",)"
      R"("expected":"0x%08x","cause":"single-bit","byte":61,"bit":3,"suspect":"link",)"
      R"("time":1577836802.000005000,"length":64,"source":"02:00:00:00:00:01","destination":"02:00:00:00:00:ff"})"
      "\n",
      fcs ^ 0x800, fcs);
  EXPECT_EQ(run("wiresum audit bad.pcap --format jsonl").out, expected);
  EXPECT_EQ(run("wiresum audit clean.pcap --format jsonl --all | jq -j '.check + \" \"'").out,
            "eth.fcs ipv4 udp eth.fcs ipv4 tcp ");
}

TEST_F(Audit, JsonTotalsAllFilesAndOneBadFileStopsNoOther) {
  const Outcome outcome =
      run("wiresum audit clean.pcap missing bad.pcap --format json >out; s=$?;"
          "jq -c '[.frames, .bytes, .bad_frames, .checks[\"eth.fcs\"], .causes, .errors[].source, "
          ".senders[].address]' out; exit $s");
  EXPECT_EQ(
      outcome.out,
      R"([5,370,1,{"good":4,"bad":1},{"eth.fcs":{"single-bit":1}},"missing","02:00:00:00:00:01"])"
      "\n");
  EXPECT_EQ(outcome.status, 2);
}

TEST_F(Audit, TheTextReportSaysWhatWhereAndOnWhatEvidence) {
  const std::string report = run("wiresum audit bad.pcap").out;
  for (const char* text :
       {"bad.pcap: 3 frames, 217 bytes, 1 failed", "FCS present (32 bits): right on 2 of 3 frames",
        "frame 2  2020-01-01T00:00:02.000005Z  02:00:00:00:00:01 > 02:00:00:00:00:ff",
        "eth.fcs bad: single-bit, byte 61 bit 3", "cable", "By sender"}) {
    EXPECT_TRUE(contains(report, text)) << text << " is not in\n" << report;
  }
  EXPECT_FALSE(contains(report, "\033"));
}

TEST_F(Audit, ColourIsForTerminals) {
  if (!is_installed("script")) GTEST_SKIP() << "script is not installed";
  EXPECT_TRUE(
      contains(run("NO_COLOR= TERM=xterm script -qc 'wiresum audit bad.pcap' /dev/null").out,
               "\033[31mfailed"));
  EXPECT_FALSE(contains(
      run("NO_COLOR=1 TERM=xterm script -qc 'wiresum audit bad.pcap' /dev/null").out, "\033[31m"));
}

TEST_F(Audit, ASenderStandsOutAmongInventedAddresses) {
  std::vector<Buffer> frames{sound};
  for (uint64_t i = 0; i < 10000; ++i) frames.push_back(with(sound, 6, filler(6, i)));
  frames.insert(frames.end(), 50, with_fcs(flipped(eth(ip4(tcp())), 60)));
  write("a.pcap", pcap_file(frames));
  const std::string report = run("wiresum audit a.pcap").out;
  EXPECT_TRUE(contains(report, "192.0.2.1          50 of 51 frames (98%), all tcp under-good-fcs"))
      << report;
  EXPECT_TRUE(contains(report, "lower bounds"));
  EXPECT_TRUE(contains(report, "memory"));
  EXPECT_LT(std::ranges::count(report, '\n'), 50);
}

TEST_F(Audit, AnUnknownLinkTypeIsNamedAndIsNoError) {
  write("usb.pcap", pcap_file({sound}, {189}));
  const Outcome outcome = run("wiresum audit usb.pcap");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.out, "nothing could be verified"));
  EXPECT_TRUE(contains(outcome.out, "1 frame: wiresum does not read link type 189 (USB_LINUX)"));
}

TEST_F(Audit, ACutCaptureIsReportedUpToTheCut) {
  const Outcome outcome = run("head -c -5 bad.pcap | wiresum audit -");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.out, "2 frames, 128 bytes, 1 failed; not read to its end"))
      << outcome.out;
  EXPECT_TRUE(contains(outcome.err, "standard input: offset 184: it is cut off"));
}

TEST_F(Audit, AFilterKeepsTheFrameNumbersAndTheEvidence) {
  write("a.pcap", pcap_file({sound, flipped(flipped(sound_tcp, 60), 61), sound}));
  EXPECT_EQ(run("wiresum audit a.pcap --filter tcp --format jsonl | jq -c '[.frame, .check]'").out,
            "[2,\"eth.fcs\"]\n[2,\"tcp\"]\n");
  EXPECT_EQ(run("wiresum audit a.pcap --filter 'udp port 2048' --format json | jq .frames").out,
            "2\n");
  write("raw.pcap", pcap_file({ip4(udp()), ip6(tcp())}, {101}));
  EXPECT_EQ(run("wiresum audit raw.pcap --filter ip6 --format json | jq .frames").out, "1\n");
  EXPECT_EQ(run("wiresum audit raw.pcap --filter 'ether src 2:0:0:0:0:1'").status, 2);
}

TEST_F(Audit, BadFramesAreWrittenSoThatTheyStayBad) {
  write("a.pcap", pcap_file({sound, flipped(flipped(sound, 1), 2)}));
  EXPECT_EQ(run("wiresum audit a.pcap --write-bad out >/dev/null; wiresum audit out --format json "
                "| jq -c '[.frames, .bad_frames]'")
                .out,
            "[1,1]\n");
  EXPECT_EQ(run("wiresum audit a.pcap --write-bad - | cmp - out").status, 0);
  EXPECT_EQ(run("wiresum audit clean.pcap --write-bad none && wiresum audit none").status, 0);
  EXPECT_EQ(run("wiresum audit a.pcap --write-bad ./a.pcap").status, 2);
  if (!is_installed("tshark")) GTEST_SKIP() << "tshark is not installed";
  const std::string fields = run("tshark -r out -o eth.check_fcs:TRUE -T fields -e eth.fcs.status "
                                 "-e frame.time_epoch -e frame.comment")
                                 .out;
  EXPECT_TRUE(fields.starts_with("0\t1577836802.000005000\ta.pcap, frame 2; eth.fcs bad"))
      << fields;
}

TEST_F(Audit, NamesStayText) {
  const Pcapng ng;
  const Buffer name = ng.option(2, text_bytes("\033[2J\"\xff\xc2\x9b"));
  write("\033]0;\"\n\xfe.pcap", ng.section() + ng.interface(1, name) + ng.interface(1, name) +
                                    ng.packet(0, sound) + ng.packet(1, flipped(sound, 1)) +
                                    Buffer(3));
  for (const char* format : {"text", "text --all", "json", "jsonl"}) {
    const Outcome outcome = run(std::string("wiresum audit ?]* --format ") + format);
    EXPECT_EQ((outcome.out + outcome.err).find_first_of("\033\xff\xfe\x9b"), std::string::npos)
        << format;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1);
  }
  EXPECT_EQ(run("wiresum audit ?]* --format json | jq -j '.fcs[0].name'").out,
            "\033[2J\"\xef\xbf\xbd\xc2\x9b");
  EXPECT_EQ(run("wiresum audit ?]* --format jsonl | jq -j .file").out,
            "\033]0;\"\n\xef\xbf\xbd.pcap");
}

TEST_F(Audit, AnyNameIsAFile) {
  for (const std::string name :
       {"[]", "[a,b]", "++", "%%", "-d", "--", "fix", "\x01x", "--all=[1]"}) {
    write(name, read("bad.pcap"));
    const std::string argument = std::string(name[0] == '-' ? " -- '" : " '") + name + "'";
    EXPECT_EQ(run("wiresum audit --format jsonl clean.pcap" + argument + " | jq -j .file").out,
              name);
  }
  EXPECT_EQ(run("wiresum audit bad.pcap '--write-bad=[x]' >/dev/null; wiresum audit '[x]'").status,
            1);
}

class LongAudit : public Audit {
 protected:
  LongAudit() {
    std::vector<Buffer> frames;
    const Buffer large = with_fcs(eth(ip4(tcp(filler(1400)))));
    for (size_t i = 0; i < 12000; ++i) {
      frames.push_back(i % 3 == 0 ? large : sound);
      if (i % 7 == 0) frames.back() = flipped(frames.back(), i % 64, i % 8);
    }
    write("long.pcap", pcap_file(frames));
  }
};

TEST_F(LongAudit, ThreadsAndPipesChangeNothing) {
  const std::string expected = run("wiresum audit - --format jsonl --threads 1 <long.pcap").out;
  EXPECT_GE(std::ranges::count(expected, '\n'), 12000 / 7);
  for (const std::string source :
       {"<long.pcap", "cat long.pcap |", "dd if=long.pcap bs=1001 status=none |",
        "gzip -1 <long.pcap |"}) {
    for (const char* threads : {"2", "5"}) {
      const Outcome outcome = run(source + " wiresum audit - --format jsonl --threads " + threads);
      EXPECT_TRUE(outcome.out == expected) << source;
      EXPECT_EQ(std::tuple(outcome.status, outcome.err), std::tuple(1, ""));
    }
  }
}

// Some files fill their backlog before their turn, and one is long enough to take every thread.
TEST_F(LongAudit, FilesThatAreReadSideBySideAreReportedInOrder) {
  ASSERT_EQ(run("gzip -1k long.pcap && head -c -5 long.pcap >cut.pcap && wiresum generate -o "
                "big.pcap --count 5e4")
                .status,
            0);
  const std::string files =
      "long.pcap.gz bad.pcap long.pcap missing.pcap big.pcap cut.pcap clean.pcap long.pcap.gz";
  for (const char* options : {"--format jsonl", "--format jsonl --all"}) {
    const std::string one_by_one = run(fmt::format("for file in {}; do wiresum audit $file "
                                                   "--threads 1 {}; done | cut -d, -f1-4 | cksum",
                                                   files, options))
                                       .out;
    for (const char* threads : {"1", "2", "5"}) {
      EXPECT_EQ(run(fmt::format("wiresum audit {} --threads {} {} | cut -d, -f1-4 | cksum", files,
                                threads, options))
                    .out,
                one_by_one)
          << options << ", " << threads;
    }
  }
  const auto report = [&](const char* threads) {
    const Outcome outcome =
        run(fmt::format("wiresum audit {} --format json --write-bad out.pcapng --threads {}; echo "
                        "$?; cksum out.pcapng",
                        files, threads));
    return outcome.out + outcome.err;
  };
  EXPECT_EQ(report("4"), report("1"));
  const Outcome full = run("wiresum audit " + files + " --threads 4 --format jsonl >/dev/full");
  EXPECT_EQ(full.status, 2);
  EXPECT_TRUE(contains(full.err, "No space left")) << full.err;
}

TEST_F(LongAudit, AClosedPipeIsQuietAndAFailedWriteIsAnError) {
  EXPECT_EQ(run("trap '' PIPE; wiresum audit long.pcap --format jsonl --all | head -1").err, "");
  for (const char* arguments :
       {"--format jsonl >/dev/full", ">/dev/full", "--write-bad /dev/full"}) {
    const Outcome outcome = run(std::string("wiresum audit long.pcap ") + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_TRUE(contains(outcome.err, "No space left")) << outcome.err;
  }
}

}  // namespace
}  // namespace wiresum::test::audit_test
