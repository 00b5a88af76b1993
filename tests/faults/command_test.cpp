#include <gtest/gtest.h>

#include "support/shell.hpp"

namespace wiresum::test::command_test {
namespace {

class FaultCommands : public testing::Test {
 protected:
  std::string output(const std::string& command, int status = 0) const {
    const Outcome outcome = scratch_.run(command);
    EXPECT_EQ(outcome.status, status) << command << "\n" << outcome.err;
    return status == 0 ? outcome.out : outcome.out + outcome.err;
  }

  // The frames in the log, and those that audit fails on `check`, must be the same and not none.
  void expect_audit_to_match_log(const std::string& audit, const std::string& check) const {
    const std::string logged = output("jq .frame log");
    EXPECT_NE(logged, "");
    EXPECT_EQ(output("{ wiresum audit --format jsonl " + audit +
                     " || true; } | jq 'select(.check == \"" + check + "\").frame'"),
              logged);
  }

  Scratch scratch_;
};

TEST_F(FaultCommands, AuditNamesTheDamageOfEachLineCodeAndFixUndoesIt) {
  output("wiresum generate --count 300 -o in.pcap");
  for (const std::string model : {"scrambled-bit", "one-byte", "lane:19,32"}) {
    output("wiresum corrupt in.pcap -o bad.pcap --rate 0.5 --model " + model +
           " && wiresum fix bad.pcap --correct-bits -o back.pcap && cmp in.pcap back.pcap");
    EXPECT_EQ(
        output("{ wiresum audit bad.pcap --format json || true; } | jq -c '[(.causes[\"eth.fcs\"] "
               "| to_entries | max_by(.value).key), .health.bit_lane]'"),
        model[0] == 'l' ? R"(["single-bit",{"word_bits":32,"bit":19}])"
                          "\n"
                        : "[\"" + model + "\",null]\n");
  }
}

// Hamming's decoder takes nearly every pair of errors for a third.
TEST_F(FaultCommands, ACorrectingCodeHeadlinesTheWrongDataThatItDelivers) {
  EXPECT_EQ(output("wiresum measure --code hamming --model bits:2 --size 15 --trials 1000 | awk "
                   "'NR == 3 { print $4, $5 } NR == 4 { print $4, $NF }'"),
            "wrong data\n1,000 1\n");
}

TEST_F(FaultCommands, AuditFlagsExactlyTheLoggedFrames) {
  output("wiresum generate -o in.pcap --count 300");
  for (const std::string model : {"bits:1", "bits:3", "burst:32", "stuck-ff:4", "ber:1e-4"}) {
    SCOPED_TRACE(model);
    output("wiresum corrupt in.pcap -o out.pcap --rate 0.3 --log log --model " + model);
    expect_audit_to_match_log("out.pcap", "eth.fcs");
  }
  output("wiresum generate -o in.erf --count 100 --protocol aal5");
  output("wiresum corrupt in.erf -o out.erf --rate 0.3 --log log --model burst:32");
  expect_audit_to_match_log("out.erf", "aal5.crc");
}

TEST_F(FaultCommands, TheLogNamesTheBitThatAuditLocates) {
  output("wiresum generate -o in.pcapng --count 50");
  output("wiresum corrupt in.pcapng -o out.pcapng --model bits:1 --rate 0.5 --log log");
  EXPECT_EQ(output("{ wiresum audit --format jsonl out.pcapng || true; } | "
                   "jq -c 'select(.check == \"eth.fcs\") | [.frame, .byte, .bit]'"),
            output("jq -c '[.frame, .flips[0].byte, .flips[0].bit]' log"));
  EXPECT_EQ(output("{ cmp -l in.pcapng out.pcapng || true; } | wc -l"), output("wc -l < log"));
}

TEST_F(FaultCommands, ARefreshedFcsHidesTheDamageFromTheLink) {
  output("wiresum generate -o in.pcap --count 100 --size 1000");
  output("wiresum corrupt in.pcap -o out.pcap --model slip --refresh-fcs --log log");
  EXPECT_EQ(output("{ wiresum audit --format json out.pcap || true; } | "
                   "jq -c '[.checks[\"eth.fcs\"].good, .bad_frames > 90]'"),
            "[100,true]\n");
  EXPECT_EQ(output("jq -s 'map(select(.fcs.was != .fcs.now)) | length' log"), "100\n");
}

TEST_F(FaultCommands, ASeedMeansTheSameOnEveryMachine) {
  // No outside value exists for this: it holds the sequence fixed, on each architecture tested.
  EXPECT_EQ(
      output("head -c 2000 /dev/zero | wiresum corrupt - -o out --stream hdlc-bits "
             "--model gilbert:3e-4,0.2,0.5 --seed 5 --log - | jq -c '[.offset, .flips[].byte]'"),
      "[0,478,478,1013]\n[1024,571,571,571]\n");
}

TEST_F(FaultCommands, CorruptLeavesNothingBehindWhenItRefuses) {
  output(
      "wiresum generate -o in.pcap --count 9 --size 64; cp in.pcap kept; head -c 300 kept > cut");
  const std::pair<const char*, const char*> refusals[] = {
      {"in.pcap -o ./in.pcap --model bits:1", "input"},
      {"in.pcap -o out --log in.pcap --model bits:1", "input"},
      {"in.pcap -o out --log ./out --model bits:1", "different files"},
      {"in.pcap -o out --log log --model bits:513 --rate 0.01", "has 512"},
      {"in.pcap -o out --model bits:1 --rate 2", "from 0 to 1"},
      {"in.pcap -o out --model fuzz", "burst:L"},
      {"missing -o out --model slip --stream bytes", "missing"},
      {"cut -o out --log log --model bits:1", "cut"}};
  for (const auto& [arguments, reason] : refusals) {
    EXPECT_TRUE(contains(output(std::string("wiresum corrupt ") + arguments, 2), reason))
        << arguments;
  }
  EXPECT_EQ(output("cmp in.pcap kept && ls -A | grep -c -e out -e log || true"), "0\n");
}

TEST_F(FaultCommands, MeasureGivesABoundWhereNothingWasMissed) {
  const std::string measure = "wiresum measure --code crc-32 --model bits:2 --size 64 --trials 1e4";
  EXPECT_TRUE(contains(output(measure), "< 3.69e-04"));
  EXPECT_EQ(output(measure +
                   " --format json | jq -c '.results[] | "
                   "[.code, .model, .trials, .undetected, .low, (.high * 1e6 | round), .theory]'"),
            "[\"crc-32\",\"bits:2\",10000,0,0,369,0]\n");
}

TEST_F(FaultCommands, MeasureMakesAsManyTrialsAsAsked) {
  EXPECT_EQ(output("wiresum measure --code crc-8 --model stuck-00 --size 64 --trials 5000 --format "
                   "json | jq -c '.results[0] | [.trials, .unchanged > 0]'"),
            "[5000,true]\n");
}

TEST_F(FaultCommands, MeasureKeepsNamesAsText) {
  const std::string measure =
      "wiresum measure --code '=width=8,poly=7,name=\"<&>\"' hec --model bits:1..3 burst:9 ber:0.1 "
      "gilbert:.1,.1,.5 --trials 100 --capture $'<\\e\\xff.pcap'";
  output("wiresum generate -o $'<\\e\\xff.pcap' --count 5");
  EXPECT_TRUE(contains(output(measure + " --format csv"),
                       "\n\"'=width=8,poly=7,name=\"\"<&>\"\"\",bits:1,100,0,0,"));
  EXPECT_EQ(output(measure + " --format json | jq '.results[6].corrected'"), "100\n");
  EXPECT_FALSE(contains(output(measure + " --plot rates.svg"), "\x1b"));
  EXPECT_TRUE(contains(output("cat rates.svg"), "&#60;&#38;&#62;"));
  if (!is_installed("rsvg-convert")) GTEST_SKIP() << "rsvg-convert is not installed";
  output("rsvg-convert rates.svg > rates.png");
}

TEST_F(FaultCommands, MeasureRunsTheWholeStackOnACapture) {
  output("wiresum generate -o in.pcap --count 20 --protocol tcp");
  EXPECT_EQ(
      output("wiresum measure --code stack --model bits:1 --capture in.pcap --trials 1000 "
             "--format json | jq -c '.results[] | [.code, .undetected > 0, (.caught_by | keys)]'"),
      "[\"stack\",false,[\"eth.fcs\"]]\n[\"stack-without-fcs\",true,[\"ipv4\",\"tcp\"]]\n");
}

TEST_F(FaultCommands, AnInterruptGivesTheResultsSoFar) {
  // The signal goes once the second thread has started, and so the trials have.
  const std::string script = R"sh(
    wiresum measure --code crc-8 --model bits:4 --size 8 --trials 1e14 --threads 2 \
      --format json > out &
    for _ in $(seq 300); do
      [ "$(ls /proc/$!/task | wc -l)" -gt 1 ] && break
      sleep 0.1
    done
    sleep 0.5; kill -INT $!; wait $! || echo $?
    jq -c '[.interrupted, .results[].undetected > 0]' out)sh";
  EXPECT_EQ(output(script), "2\n[true,true]\n");
}

TEST_F(FaultCommands, MeasureRefusesWhatCannotBeDone) {
  EXPECT_TRUE(
      contains(output("wiresum measure --code crc-8 --model bits:17 --size 1", 2), "has 16"));
  EXPECT_TRUE(contains(output("wiresum measure --code crc-8 --model ber:2 --size 1", 2), "ber:P"));
  EXPECT_TRUE(contains(output("wiresum measure --code md5 --model bits:1 --size 1", 2), "secded"));
  EXPECT_TRUE(contains(output("wiresum measure --code crc-8 --model bits:1", 2), "--size"));
}

TEST_F(FaultCommands, StrengthPrintsItsCounts) {
  EXPECT_EQ(output("wiresum strength x-25 --data-bits 1024 --format json | "
                   "jq -c '[.hamming_distance, .weights[\"2\", \"3\", \"4\"], .example.flips[0]]'"),
            "[4,0,0,1494140,{\"byte\":0,\"bit\":0}]\n");
  const std::string text = output("wiresum strength crc-32 --data-bits 80000 --effort 0.1");
  for (const char* part : {"Hamming distance 4:", "4 bits  not counted", "91,607"}) {
    EXPECT_TRUE(contains(text, part)) << text;
  }
}

}  // namespace
}  // namespace wiresum::test::command_test
