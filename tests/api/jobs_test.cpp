// The jobs as calls. The command's own tests cover what they find and write.
#include <gtest/gtest.h>
#include <wiresum/wiresum.hpp>

#include <algorithm>
#include <atomic>
#include <csignal>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::jobs_test {
namespace {

// Every test also shows that its jobs print nothing and leave the signals alone.
class Jobs : public testing::Test, protected Scratch {
 protected:
  static std::vector<void (*)(int)> handlers() {
    std::vector<void (*)(int)> all;
    for (int signal = 1; signal < SIGRTMIN; ++signal) {
      struct sigaction action {};
      sigaction(signal, nullptr, &action);
      all.push_back(action.sa_handler);
    }
    return all;
  }

  void SetUp() override {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
  }

  void TearDown() override {
    const std::string printed = testing::internal::GetCapturedStdout();
    EXPECT_EQ(printed + testing::internal::GetCapturedStderr(), "");
    EXPECT_EQ(handlers(), handlers_before_);
  }

  // Makes the job stop once it has reported progress.
  template <typename Options>
  Options stopping(Options options = {}) {
    has_progressed_ = false;
    options.on_progress = [this](const Progress&) { has_progressed_ = true; };
    options.should_stop = [this] { return has_progressed_.load(); };
    return options;
  }

  const std::string damaged = source_path("pcaps/damaged.pcap");

 private:
  std::vector<void (*)(int)> handlers_before_ = handlers();
  std::atomic<bool> has_progressed_ = false;
};

TEST_F(Jobs, AuditGivesTheSamplesKnownFailuresAndTheCommandsReport) {
  std::vector<uint64_t> numbers;
  std::string notices;
  const Report report = audit({damaged, path("missing")},
                              {.write_bad = path("bad.pcap"),
                               .on_frame =
                                   [&](const Inspection& seen) {
                                     EXPECT_EQ(seen.input(), damaged);
                                     numbers.push_back(seen.frame().number);
                                   },
                               .on_notice = [&](std::string_view notice) { notices += notice; }});
  EXPECT_EQ(numbers, (std::vector<uint64_t>{3, 7, 11, 14, 18}));
  EXPECT_TRUE(contains(notices, "bad.pcap")) << notices;
  EXPECT_EQ(report.count(Check::udp, Cause::under_good_fcs), 1);
  EXPECT_EQ(report.count(Suspect::middlebox), 1);
  EXPECT_EQ(report.health().errored_seconds, 1);
  EXPECT_EQ(report.errors().size(), 1);
  ASSERT_EQ(report.files().size(), 2);
  EXPECT_EQ(report.files()[0].bad_frames, 5);
  EXPECT_EQ(std::ranges::count(report.files(), Conclusion::failed, &AuditedFile::conclusion), 1);
  EXPECT_EQ(report.json(),
            run("wiresum audit --format json " + damaged + ' ' + path("missing").string()).out);
  for (const AuditedFile& file : audit(path("bad.pcap")).files()) EXPECT_EQ(file.bad_frames, 5);

  write("saved.json", text_bytes(report.json()));
  EXPECT_EQ(merge({path("saved.json"), path("saved.json")}).bad_frames(), 10);
  EXPECT_EQ(check_text("ff 03 c0 21 01 01 00 04 d1 b5").count(Check::hdlc_fcs, Status::good), 1);
}

TEST_F(Jobs, WhatACallbackThrowsComesOutAndLeavesNoFile) {
  const auto refuse = [](const Inspection&) { throw std::invalid_argument("the program's own"); };
  EXPECT_THROW(audit({damaged, damaged}, {.write_bad = path("bad"), .on_frame = refuse}),
               std::invalid_argument);
  EXPECT_FALSE(std::filesystem::exists(path("bad")));
}

TEST_F(Jobs, GenerateCorruptAndFixComeFullCircle) {
  double done = 0;
  EXPECT_EQ(generate(path("sound"), {.protocol = "mix", .count = 3000}), 3000);
  const CorruptReport corrupted = corrupt(path("sound"), path("damaged"), "bits:1", {.rate = 0.1});
  const FixReport fixed = fix(
      path("damaged"), path("fixed"),
      {.correct_bits = true, .on_progress = [&](const Progress& now) { done = *now.fraction; }});
  EXPECT_NEAR(static_cast<double>(corrupted.damaged_frames()), 300, 60);
  EXPECT_EQ(fixed.changed_frames(), corrupted.damaged_frames());
  EXPECT_EQ(fixed.failures_left(), 0);
  EXPECT_EQ(read("fixed"), read("sound"));
  EXPECT_EQ(done, 1);
  EXPECT_THROW(fix(path("sound"), path("sound")), std::runtime_error);
}

TEST_F(Jobs, MeasureAndStrengthGiveKnownFigures) {
  // Parity misses every error of two bits, and Hamming's code corrects every error of one.
  const MeasureReport measured =
      measure({"parity", "hamming"}, {"bits:1..2"}, {.size = 8, .trials = 500});
  ASSERT_EQ(measured.results().size(), 4);
  const Detection& parity = measured.results()[1];
  EXPECT_EQ(parity.model, "bits:2");
  EXPECT_EQ(parity.undetected, 500);
  EXPECT_EQ(parity.theory, 1.0);
  EXPECT_GT(parity.interval.low, 0.99);
  EXPECT_EQ(measured.results()[2].corrected, 500);
  EXPECT_GT(measured.results()[3].interval.low, 0.5);

  // Koopman, "32-Bit Cyclic Redundancy Codes for Internet Applications", 2002.
  const StrengthReport ethernet = strength("CRC-32", 12112, {.effort = 0.1});
  EXPECT_EQ(ethernet.distance(), 4);
  EXPECT_EQ(ethernet.undetected(4), 223059);
}

TEST_F(Jobs, EachCanBeStopped) {
  generate(path("long"), {.count = 30000});
  const Report partial = audit({path("long")}, stopping<AuditOptions>());
  EXPECT_LT(partial.frames(), 30000);
  EXPECT_EQ(partial.conclusion(), Conclusion::doubtful);
  EXPECT_TRUE(measure({"internet"}, {"bits:2"},
                      stopping<MeasureOptions>({.size = 64, .trials = 1'000'000'000'000}))
                  .was_stopped());

  write("out", text_bytes("as it was"));
  EXPECT_THROW(fix(path("long"), path("out"), stopping<FixOptions>()), Cancelled);
  EXPECT_THROW(corrupt(path("long"), path("out"), "slip", stopping<CorruptOptions>()), Cancelled);
  EXPECT_THROW(
      corrupt(path("long"), path("out"), "slip", stopping<CorruptOptions>({.any_bytes = true})),
      Cancelled);
  EXPECT_THROW(generate(path("out"), {.count = 30000}, stopping<GenerateOptions>()), Cancelled);
  EXPECT_THROW(strength("CRC-64/XZ", 100000, stopping<StrengthOptions>({.effort = 1e6})),
               Cancelled);
  EXPECT_EQ(read("out"), text_bytes("as it was"));
}

TEST_F(Jobs, RefuseOptionsThatMakeNoSense) {
  using Refusal = std::invalid_argument;
  EXPECT_THROW(audit({}), Refusal);
  EXPECT_THROW(audit({damaged}, {.version = 2}), Refusal);
  EXPECT_THROW(audit({damaged}, {.link = "no such link"}), Refusal);
  EXPECT_THROW(fix(damaged, path("out"), {.add_fcs = true, .strip_fcs = true}), Refusal);
  EXPECT_THROW(fix(damaged, path("out"), {.only = {Check::payload}}), Refusal);
  EXPECT_THROW(generate(path("out"), {}), Refusal);
  EXPECT_THROW(measure({"crc-32"}, {}, {.size = 64}), Refusal);
  EXPECT_THROW(strength("crc-32", 64, {.ber = {-1}}), Refusal);
  EXPECT_THROW(live("no-such-link", {.duration = -1}), Refusal);
  EXPECT_THROW(live("no-such-link", {.queues = 2}), Refusal);
  EXPECT_THROW(replay(damaged, "no-such-link", {.pps = -1}), Refusal);
  EXPECT_THROW(replay(damaged, "no-such-link", {.pps = 1, .top_speed = true}), Refusal);
  EXPECT_THROW(bench({.sizes = {63}}), Refusal);
  EXPECT_THROW(live("no-such-link"), std::runtime_error);
  EXPECT_FALSE(std::filesystem::exists(path("out")));
}

TEST_F(Jobs, ListPortsFindsTheLoopback) {
  const PortsReport report = list_ports();
  EXPECT_EQ(std::ranges::count(report.ports(), "lo", &PortAbilities::name), 1);
}

}  // namespace
}  // namespace wiresum::test::jobs_test
