// Options as people type them.
#include <gtest/gtest.h>

#include "support/shell.hpp"

namespace wiresum::test::options_test {
namespace {

std::string output(const std::string& command) {
  const Outcome outcome = Scratch().run(command);
  return outcome.out + outcome.err;
}

TEST(Options, TakeSuffixesAndAnyLetterCase) {
  const auto digest = [](const std::string& options) {
    const Outcome outcome = Scratch().run("set -o pipefail; wiresum " + options + " -o - | cksum");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  };
  EXPECT_EQ(digest("GENERATE --Count 1.1K --size 1Ki --pps 1.5Mpps --format PCAPNG --src-mac "
                   "0200.00AB.cdef"),
            digest("generate --count 1100 --size 1024 --pps 1500000 --format pcapng --src-mac "
                   "02:00:00:ab:cd:ef"));
  const std::string corrupt =
      "generate --count 300 -o - | wiresum corrupt - --model bits:1 --rate ";
  EXPECT_EQ(digest(corrupt + "7%"), digest(corrupt + "0.07"));
  EXPECT_TRUE(contains(output("wiresum generate -o - --count 1.5"), "not a whole number"));
  EXPECT_TRUE(contains(output("wiresum generate -o - --count 1 --src-mac 0200.00ab.cde"),
                       "not a MAC address"));
}

// The refusal of a value that is out of range shows what it was taken to be. No port is opened.
TEST(Options, KnowTheUnitsOfTimesAndRates) {
  EXPECT_TRUE(contains(output("wiresum replay f --duration 100000000m"), "'6000000000'"));
  EXPECT_TRUE(contains(output("wiresum replay f --duration 0.5MS"), "'0.0005'"));
  EXPECT_TRUE(contains(output("wiresum replay f --mbps 1500000000.5Gbps"), "'1500000000500'"));
  EXPECT_TRUE(contains(output("wiresum replay f --mbps 10G --duration 30s"), "name a port"));
  EXPECT_TRUE(contains(output("wiresum replay f --duration 10k"), "such as 30s, 5m or 1h"));
  EXPECT_TRUE(contains(output("wiresum replay f --mbps 10MB/s"), "not a number"));
}

TEST(Options, ThatAreMistypedGetASuggestion) {
  EXPECT_EQ(output("wiresum adit f"), "wiresum: unknown command 'adit' (did you mean 'audit'?)\n");
  EXPECT_TRUE(contains(output("wiresum audit f --fromat json"), "did you mean '--format'?"));
  EXPECT_TRUE(contains(output("wiresum live --dpdk -l 0-1 --no-huge"), "'-l' is for DPDK's EAL"));
}

TEST(Help, IsThereUnderEachNameAndFitsATerminal) {
  EXPECT_EQ(output("wiresum -V"), output("wiresum --version"));
  EXPECT_EQ(output("wiresum help"), output("wiresum --help"));
  EXPECT_EQ(output("wiresum help sum"), output("wiresum sum -h"));
  const std::string every_page =
      R"(wiresum help; for command in $(wiresum help | sed -n 's/^  \([a-z]\+\) .*/\1/p'); do wiresum help $command; done)";
  EXPECT_TRUE(contains(output(every_page), "Usage: wiresum strength"));
  EXPECT_EQ(output("(" + every_page + ") | grep '.\\{81\\}'"), "");
}

}  // namespace
}  // namespace wiresum::test::options_test
