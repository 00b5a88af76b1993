// Input past a limit is refused or counted, in little memory and little processor time.
#include <gtest/gtest.h>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::limits_test {
namespace {

const Buffer sound = with_fcs(eth(ip4(udp())));

class Limits : public testing::Test, protected Scratch {
 protected:
  void SetUp() override {
    if (is_sanitized()) GTEST_SKIP() << "a sanitizer needs more address space than the cap";
  }

  // Runs `wiresum ARGUMENTS` in that much address space and 10 s of processor time. glibc would
  // reserve 64 MiB of it for each further thread, without using them.
  Outcome capped(const std::string& arguments, const std::string& query = ".",
                 int mebibytes = 80) const {
    return run("set -o pipefail; (ulimit -v " + std::to_string(mebibytes * 1024) +
               " -t 10; MALLOC_ARENA_MAX=1 wiresum " + arguments + " --format json) | jq -c '" +
               query + "'");
  }
  Outcome audit(const Buffer& file, const std::string& query = ".") const {
    write("in", file);
    return capped("audit in --threads 1", query);
  }
};

TEST_F(Limits, AFrameOrBlockOfAbsurdLengthIsRefusedWithoutBeingRead) {
  const Pcapng ng;
  for (const Buffer& file : {with(pcap_file({sound}), 32, little(0x7fffffff, 4)),
                             ng.section() + little(6, 4) + little(0xfffffff0, 4) + Buffer(40)}) {
    const Outcome outcome = audit(file);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_TRUE(contains(outcome.err, "claims")) << outcome.err;
  }
  EXPECT_EQ(audit(ng.section() + ng.block(0xbad, Buffer((16 << 20) - 12)) + ng.interface(1) +
                      ng.packet(0, sound),
                  ".frames")
                .out,
            "1\n");
}

TEST_F(Limits, Interfaces) {
  const Pcapng ng;
  Buffer file = ng.section();
  for (uint32_t i = 0; i < 65536; ++i) append(file, ng.interface(1) + ng.packet(i, sound));
  EXPECT_EQ(audit(file, ".checks[\"eth.fcs\"].good").out, "65536\n");
  const Outcome outcome = audit(file + ng.interface(1), ".frames");
  EXPECT_EQ(std::tuple(outcome.status, outcome.out), std::tuple(2, "65536\n"));
  EXPECT_TRUE(contains(outcome.err, "more than 65536 interfaces"));
}

TEST_F(Limits, TunnelDepthAndChecksInOneFrame) {
  Buffer nested = ip4(udp());
  for (int depth = 0; depth < 500; ++depth) nested = ip4(raw(4, nested));
  Buffer bridged = eth(0x6558, {});
  for (int doubling = 0; doubling < 14; ++doubling) bridged = bridged + bridged;
  EXPECT_EQ(audit(pcap_file({eth(nested), bridged}), ".not_checked[\"too-deep\"]").out, "2\n");

  Buffer acknowledgements;
  for (int i = 0; i < 5000; ++i) append(acknowledgements, hex("04 60 0001 00"));
  EXPECT_EQ(
      audit(pcap_file({eth(ip4(raw(29, acknowledgements)))}), ".not_checked[\"too-many-checks\"]")
          .out,
      "1\n");
}

TEST_F(Limits, AFloodOfFragments) {
  std::vector<Buffer> frames;
  for (uint32_t id = 0; id < 20000; ++id) {
    frames.push_back(
        eth(ip4(raw(17, Buffer(8)), {.id = static_cast<uint16_t>(id), .fragment = 8000})));
  }
  EXPECT_EQ(audit(pcap_file(frames), ".reasons.udp[\"lost-fragment\"]").out, "20000\n");
  EXPECT_EQ(capped("fix in -o out", ".left.udp.unverifiable").out, "20000\n");
}

TEST_F(Limits, AFloodOfCircuitsAndAFrameThatNeverEnds) {
  Buffer cells;
  for (uint32_t circuit = 0; circuit < 150000; ++circuit) {
    const Buffer header = big((1 + circuit / 60000) << 20 | (32 + circuit % 60000) << 4, 4);
    append(cells,
           header + big(reference::crc({8, 7, 0, false, false, 0x55}, header), 1) + Buffer(48));
  }
  write("cells", cells);
  EXPECT_EQ(capped("audit cells --threads 1 --stream atm-cells",
                   ".checks[\"aal5.crc\"].unverifiable", 160)
                .out,
            "150000\n");
  run("{ printf '~'; head -c 100M /dev/zero; } | gzip -1 >line");
  EXPECT_EQ(capped("audit line --threads 1 --stream hdlc-octets", ".frames").out, "1\n");
}

TEST_F(Limits, Decompression) {
  if (!is_installed("zstd")) GTEST_SKIP() << "zstd is not installed";
  write("header", pcap_file({}));
  run("{ cat header; head -c 160000000 /dev/zero; } | zstd -1 >bomb; cat header | zstd --long=27 "
      ">wide; cat header | zstd --long=28 >wider");
  EXPECT_EQ(capped("audit bomb --threads 1", ".frames").out, "10000000\n");
  EXPECT_EQ(capped("audit wide --threads 1", ".frames", 220).status, 0);
  const Outcome outcome = capped("audit wider --threads 1");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "128 MiB")) << outcome.err;
}

TEST_F(Limits, AMillionBadFramesFromAsManySenders) {
  run("wiresum generate -o - --count 1e6 --size 64 | wiresum corrupt - -o in --model bits:20 "
      "--rate 1");
  EXPECT_EQ(capped("audit in --threads 1", ".bad_frames").out, "1000000\n");
}

}  // namespace
}  // namespace wiresum::test::limits_test
