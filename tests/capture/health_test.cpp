// The health report as a user gets it: from files, folders, pipes and merged summaries.
#include <gtest/gtest.h>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::health_test {
namespace {

const Buffer sound = with_fcs(eth(ip4(udp())));

class HealthReport : public testing::Test, protected Scratch {
 protected:
  std::string json(const std::string& command, const std::string& query) const {
    return run("wiresum " + command + " --format json | jq -c '" + query + "'").out;
  }

  // An hour at ten frames a second, with a storm in the middle of each half.
  void make_an_hour() const {
    run("wiresum generate --count 36000 --pps 10 --flows 4 -o clean.pcap; "
        "wiresum corrupt clean.pcap -o hour.pcap --model storms:2e-4,40,1800 --log log");
  }
};

TEST_F(HealthReport, SecondsAndEpisodesAgreeWithTheLogOfTheDamage) {
  make_an_hour();
  // Frame n is stamped (n - 1) / 10 seconds after 2024 began.
  const std::string expected = run(R"(jq -sc '[.[].frame - 1] | [3600,
      (map(. / 10 | floor) | unique | length), (group_by(. / 10 | floor) | map(select(length >= 3)) | length),
      [(map(select(. < 18000)), map(select(. >= 18000))) | [1704067200 + min / 10, 1704067200 + max / 10, length]], true]' log)")
                                   .out;
  ASSERT_GT(expected.size(), 60);
  EXPECT_EQ(json("audit hour.pcap",
                 ".health | [.seconds, .errored_seconds, .severely_errored_seconds, (.episodes | "
                 "map([.start, .end, .bad_frames])), .bursts]"),
            expected);
  EXPECT_TRUE(contains(run("wiresum audit hour.pcap").out, "2 episodes       2024-01-01 00:14:4"));
  EXPECT_EQ(json("audit hour.pcap --all --threads 1", ".health"),
            json("audit hour.pcap", ".health"));
}

TEST_F(HealthReport, TheBitErrorRateOfDamagedTrafficIsFound) {
  run("wiresum generate --count 20000 --fcs undeclared -o clean.pcap");
  for (const std::string rate : {"1e-6", "1e-4"}) {
    run("wiresum corrupt clean.pcap -o a.pcap --model ber:" + rate);
    EXPECT_EQ(
        json("audit a.pcap",
             ".health | [.bit_error_rate_low < " + rate + ", .bit_error_rate_high > " + rate +
                 ", .bit_error_rate_high / .bit_error_rate_low < 2, .bursts, .length_effect]"),
        "[true,true,true,false,\"proportional\"]\n")
        << rate;
  }
}

TEST_F(HealthReport, NoBitErrorRateIsGivenWithoutGrounds) {
  std::vector<Buffer> with_a_faulty_mac;
  for (uint64_t i = 0; i < 50; ++i)
    with_a_faulty_mac.insert(with_a_faulty_mac.end(),
                             {sound, eth(ip4(udp(filler(30, i))), 9) + filler(4, i)});
  write("bare", pcap_file({eth(ip4(udp()))}));
  write("mixed", pcap_file(with_a_faulty_mac, {0x24000001}));
  write("wrong", pcap_file({with_a_faulty_mac[1]}, {0x24000001}));
  for (const auto& [file, why] :
       {std::pair("bare", "no-fcs"), {"mixed", "not-the-line"}, {"wrong", "never-right"}}) {
    EXPECT_EQ(json(std::string("audit ") + file,
                   ".health | [.bit_error_rate, .bit_error_rate_high, .no_bit_error_rate]"),
              std::string("[null,null,\"") + why + "\"]\n");
  }
  EXPECT_TRUE(contains(run("wiresum audit bare").out, "cannot be told without an FCS"));
}

TEST_F(HealthReport, MissingAndWildTimesDoNoHarm) {
  const Pcapng ng;
  const Buffer bad = flipped(sound, 60);
  Buffer file = ng.section() + ng.interface(1) + ng.simple_packet(bad) + ng.packet(0, bad, {}, 5) +
                ng.packet(0, sound, {}, UINT64_MAX);
  for (uint64_t second = 100; second != 0; --second)
    append(file,
           ng.packet(0, second == 50 ? bad : sound, {}, (1'700'000'000 + second) * 1'000'000));
  write("a", file);
  EXPECT_EQ(json("audit a", ".health | [.seconds, .errored_seconds, .untimed_frames]"),
            "[102,2,1]\n");
  EXPECT_TRUE(contains(run("wiresum audit a --html page").out,
                       "........................#........................."));
}

TEST_F(HealthReport, DamageMakesUpNoSenders) {
  std::vector<Buffer> frames(60, sound);
  for (size_t bit = 0; bit < 48; ++bit) frames.push_back(flipped(sound, 6 + bit / 8, bit % 8));
  for (size_t byte = 6; byte < 11; ++byte)
    frames.push_back(flipped(flipped(sound, byte), byte + 1));
  frames.push_back(with_fcs(flipped(eth(ip4(udp()), 2), 50)));
  write("a", pcap_file(frames));
  EXPECT_EQ(
      json("audit a",
           "[(.senders[] | [.address, .frames, .sender_frames]), (.unconfirmed_senders | length)]"),
      R"([["02:00:00:00:00:01",48,108],["192.0.2.1",1,61],5])"
      "\n");
  EXPECT_EQ(json("audit a --top 1", "[.senders, .unconfirmed_senders | length]"), "[1,1]\n");
  EXPECT_EQ(run("wiresum audit a --format jsonl | jq -r 'select(.cause == \"single-bit\").source' "
                "| sort -u")
                .out,
            "02:00:00:00:00:01\n");
}

TEST_F(HealthReport, AFilterThatMayHideDamageSaysSo) {
  const Buffer long_frame = with_fcs(eth(ip4(tcp(filler(200)))));
  write("port", pcap_file({sound, flipped(sound, 37)}));
  write("payload", pcap_file({sound, flipped(long_frame, 200)}));
  EXPECT_EQ(json("audit port --filter 'udp port 2048'", "[.verdict, .warnings]"),
            R"(["doubtful",{"filtered-damage":1}])"
            "\n");
  EXPECT_EQ(json("audit payload --filter udp", "[.verdict, .warnings]"), R"(["passed",{}])"
                                                                         "\n");
}

TEST_F(HealthReport, LinesHaveTimeLengthAndAddressesInJsonAndCsv) {
  write("=a,\"b", pcap_file({sound, flipped(flipped(sound, 73, 1), 73, 4)}));
  EXPECT_EQ(
      run("wiresum audit =* --format jsonl | jq -c '[.time + 0, .length, .source, .destination, "
          ".flips]'")
          .out,
      R"([1577836802.000005,76,"02:00:00:00:00:01","02:00:00:00:00:ff",[[73,1],[73,4]]])"
      "\n");
  EXPECT_EQ(run(R"(wiresum audit =* --format csv | python3 -c '
import csv, sys
for row in csv.DictReader(sys.stdin): print(*(row[key] for key in "file frame time length source check cause suspect byte".split()))')")
                .out,
            "'=a,\"b 2 1577836802.000005000 76 02:00:00:00:00:01 eth.fcs one-byte link 73\n");
}

TEST_F(HealthReport, AFolderIsReadInNaturalOrderAndWhatIsNoCaptureIsCounted) {
  run("mkdir -p d/sub empty; echo notes >d/README; touch d/cap11; mkfifo d/pipe; ln -s .. "
      "d/sub/up");
  for (const char* name : {"d/cap", "d/cap10", "d/cap2", "d/sub/x"})
    write(name, pcap_file({sound, name[5] == '2' ? flipped(sound, 60) : sound}));
  for (int again = 0; again < 2; ++again) {
    EXPECT_EQ(json("audit d --write-bad d/bad.pcapng --html d/page.html",
                   "[[.files[].source], .skipped_files, .errors]"),
              R"([["d/cap","d/cap2","d/cap10","d/sub/x"],2,[]])"
              "\n");
  }
  EXPECT_TRUE(contains(
      run("wiresum audit d/sub d/cap2").out,
      "By file (1 of 2 did not pass)\n  failed  frames  file\n       1       2  d/cap2\n"));
  const Outcome nothing = run("wiresum audit empty");
  EXPECT_EQ(std::tuple(nothing.status, nothing.out), std::tuple(2, ""));
  EXPECT_EQ(run("head -c -3 d/cap >d/cut; wiresum audit d").status, 2);
}

TEST_F(HealthReport, RotatedFilesAndMergedSummariesGiveTheFiguresOfOneFile) {
  if (!is_installed("editcap")) GTEST_SKIP() << "editcap is not installed";
  make_an_hour();
  // The cuts fall inside seconds, and one inside a storm.
  run("mkdir d; editcap -F nsecpcap -c 9005 hour.pcap d/part; for f in d/*; do wiresum audit $f "
      "--format json; done >all");
  const std::string query =
      "[.verdict, .frames, .checks, .causes, .suspects, .senders, .unconfirmed_senders, (.health | "
      "del(.counts))]";
  const std::string whole = json("audit hour.pcap", query);
  EXPECT_EQ(json("audit d", query), whole);
  EXPECT_EQ(json("merge all", query), whole);
  run("head -n 1 all | jq . >first; tail -n +2 all | wiresum merge --format json >rest");
  EXPECT_EQ(json("merge first rest", query), whole);
  EXPECT_EQ(run("wiresum merge all").status, 1);
}

TEST_F(HealthReport, StoredSummariesAreReadAndOtherInputIsRefused) {
  write(
      "release",
      text_bytes(
          R"({"frames":9,"bytes":900,"bad_frames":1,"checks":{"eth.fcs":{"good":8,"bad":1}},"causes":{"eth.fcs":{"single-bit":1}},"reasons":{},"not_checked":{},"unknown_links":{},"given_up":{},"fcs":[{"source":"a.pcap","interface":0,"present":true,"bits":32,"basis":"evidence","matched":8,"mismatched":1,"without":0,"trailers":0,"snapped":0}],"senders":[{"address":"02:00:00:00:00:01","check":"eth.fcs","status":"bad","frames":1,"cause":"single-bit"}],"errors":[]})"));
  EXPECT_EQ(json("merge release release",
                 "[.frames, .checks, .senders[0].frames, .health.no_bit_error_rate]"),
            R"([18,{"eth.fcs":{"good":16,"bad":2}},2,"not-counted"])"
            "\n");
  write(
      "version1",
      text_bytes(
          R"({"frames":4,"bytes":400,"bad_frames":1,"checks":{"eth.fcs":{"good":3,"bad":1}},"health":{"counts":{"version":1,"timeline":{"totals":"7000000000:8500000000:8500000000:8500000000:1953125 0:0:0:0:0:0","seconds":"7:2 8:2:1:500000000:500000000","episodes":"","buckets":"3584:2:0 4352:2:1"},"sizes":"100:4:1","positions":"9:1","lanes":"8:1","gaps":[1,400,0,0.0,0.0],"senders":"","has_all_senders":true,"is_partial":false,"may_hide_bad_frames":false}}})"));
  EXPECT_EQ(json("merge version1",
                 ".health | [.seconds, .severely_errored_seconds, .first_failure, (.bit_error_rate "
                 "* 1e6 | round)]"),
            "[2,1,8.5,360]\n");
  for (const std::string spoil : {"echo", "echo '[1]'", "head -c 99 version1",
                                  "sed 's/\"version\":1/\"version\":2/' version1",
                                  "sed s/1953125/0/ version1", "sed s/100:4:1/100:4:5/ version1",
                                  "sed s/:4,/:-4,/ version1", "sed s/eth.fcs/eth.new/ version1"}) {
    const Outcome outcome = run(spoil + " | wiresum merge");
    EXPECT_EQ(std::tuple(outcome.status, outcome.out), std::tuple(2, "")) << spoil;
    EXPECT_TRUE(outcome.err.starts_with("wiresum: standard input: ")) << outcome.err;
  }
}

TEST_F(HealthReport, CtrlCGivesTheReportSoFarAndKeepsTheBadFrames) {
  write("a", pcap_file({sound, flipped(sound, 60), sound}));
  // The writer ends with the signal, as tcpdump does, or else stays silent.
  for (const auto& [ending, status] : {std::pair("exec 3>&-;", 1), {"", 2}}) {
    const Outcome outcome = run(std::string(R"(rm -f pipe bad; mkfifo pipe
        wiresum audit - --write-bad bad --format json <pipe >report & reader=$!
        exec 3>pipe; cat a >&3
        until grep -q '^SigCgt:.*[2367abef]$' /proc/$reader/status && grep -qx wiresum /proc/$reader/comm; do sleep 0.01; done
        kill -INT $reader; )") + ending +
                                "wait $reader");
    EXPECT_EQ(outcome.status, status) << outcome.err;
    EXPECT_EQ(contains(outcome.err, "interrupted"), status == 2);
    EXPECT_EQ(run("jq -c '[.frames, .bad_frames]' report").out, "[3,1]\n");
    EXPECT_EQ(json("audit bad", ".bad_frames"), "1\n");
  }
}

TEST_F(HealthReport, TheTextFitsEightyColumnsWithoutBreakingAWord) {
  make_an_hour();
  run("mkdir a-folder-with-rather-a-long-name; wiresum generate --count 3000 --protocol ipv6/mix "
      "--fcs absent -o mix.pcap; "
      "for n in 1 2 3; do wiresum corrupt mix.pcap --model burst:40 --seed $n -o "
      "a-folder-with-rather-a-long-name/rotated-capture-file-$n.pcap; done");
  for (const std::string input : {"hour.pcap", "clean.pcap", "a-folder* hour.pcap"}) {
    const Outcome outcome =
        run("wiresum audit " + input + " >text; awk 'length > 80' text; grep -c . text");
    EXPECT_TRUE(std::isdigit(outcome.out[0]) && std::stoi(outcome.out) > 8) << outcome.out;
  }
}

}  // namespace
}  // namespace wiresum::test::health_test
