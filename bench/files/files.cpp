// audit and fix on a million IMIX frames in the page cache, beside cat, libpcap and tcprewrite.
//   bench-files WIRESUM [CAPTURE|FOLDER...]
// It needs 8 GB in the temporary folder and in memory. Each CAPTURE is timed as well, and so are
// the Ethernet captures in each FOLDER, joined.
#include <cmath>
#include <filesystem>
#include <fstream>

#include "capture/scan.hpp"
#include "files/command.hpp"
#include "files/traffic.hpp"

namespace wiresum::bench {
namespace {

namespace fs = std::filesystem;

constexpr double million = 1e6;

void read_with_libpcap(const char* path) {
  char error[PCAP_ERRBUF_SIZE];
  const Handle file(pcap_open_offline(path, error), pcap_close);
  pcap_pkthdr* header = nullptr;
  const u_char* data = nullptr;
  double frames = 0;
  while (file && pcap_next_ex(file.get(), &header, &data) == 1) ++frames;
  if (frames != million) throw std::runtime_error("libpcap lost frames");
}

Method by_the_clock(double target, int rounds = 1) {
  return {.items = million, .target = target, .rounds = rounds, .clock = CLOCK_MONOTONIC};
}

struct Traffic {
  std::string name;
  std::string file;
  std::string expected;  // in its JSON report
  int status = 0;
  double target = 1.5;  // its time over that of plain frames
};

void time_audit(const Traffic& traffic) {
  const std::string audit = "./wiresum audit " + traffic.file;
  const double memory = run(audit + " --format json", traffic.status, "report.json").peak_mebibytes;
  std::string report;
  std::getline(std::ifstream("report.json"), report);
  if (report.find(traffic.expected) == std::string::npos)
    throw std::runtime_error("wrong findings on " + traffic.name);

  const std::vector<double> ms = best_times(
      {command("", audit, traffic.status), command("", audit + " --threads 1", traffic.status),
       command("", "cat " + traffic.file), command("", "./wiresum audit plain.pcap")},
      by_the_clock(0, 20));
  const bool is_plain = traffic.file == "plain.pcap";
  const auto shown = [](double ratio, bool is_missed) {
    return fmt::format("{:.2f}{}", ratio, is_missed ? ", missed" : "");
  };
  fmt::print("| {} | {:.0f} ms | {} | {} | {} | {:.0f} MiB |\n", traffic.name, ms[0],
             shown(ms[0] / ms[2], is_plain && ms[0] > 1.1 * ms[2]),
             shown(ms[0] / ms[3], ms[0] > traffic.target * ms[3]),
             shown(ms[1] / ms[0], ms[1] < 1.5 * ms[0]), memory);
  std::fflush(stdout);
}

void time_audits(const std::vector<std::string>& captures) {
  const std::string generate = "./wiresum generate --count 1e6 --flows 64 ";
  const std::string all_good = R"("udp":{"good":1000000})";
  fmt::print(
      "| audit of | All cores | Over `cat` | Over plain | One core over all | Peak memory "
      "|\n|---|--:|--:|--:|--:|--:|\n");
  run(generate + "-o plain.pcap --fcs undeclared");
  run(generate + "-o bare.pcap --fcs absent");
  time_audit({"plain frames", "plain.pcap", all_good});

  copy_capture("bare.pcap", "other.pcap",
               [host = Host()](FrameBytes& frame) mutable { host.on_interface(frame); });
  time_audit({"a host's own, half offloaded", "other.pcap", "partial-sum"});
  copy_capture(
      "bare.pcap", "other.pcap", [host = Host()](FrameBytes& frame) mutable { host.on_any(frame); },
      DLT_LINUX_SLL);
  time_audit({"the same from `tcpdump -i any`", "other.pcap", "partial-sum"});
  copy_capture(
      "plain.pcap", "other.pcap", [](FrameBytes&) {}, DLT_EN10MB, 128);
  time_audit({"`tcpdump -s 128`", "other.pcap", "snapped"});
  for (const std::string protocol : {"qinq", "mpls", "vxlan", "gtp"}) {
    run(fmt::format("{}-o other.pcap --fcs undeclared --protocol {}", generate, protocol));
    const bool is_tunnel = protocol == "vxlan" || protocol == "gtp";
    time_audit({protocol, "other.pcap", is_tunnel ? R"("udp":{"good":2000000})" : all_good});
  }
  run(generate + "-o other.pcap --fcs undeclared --protocol roce");
  time_audit({"RoCEv2", "other.pcap", R"("roce.icrc":{"good":1000000})"});
  run("./wiresum corrupt plain.pcap -o other.pcap --model bits:1 --rate 0.1");
  time_audit({"one frame in ten damaged", "other.pcap", "single-bit", 1});
  run("./wiresum generate --count 1e6 --flows 64 -o other.pcap --fcs undeclared --protocol mix");
  time_audit({"every protocol in turn", "other.pcap", R"("verdict":"passed")", 0, HUGE_VAL});
  for (const std::string& capture : captures) {
    if (fs::is_directory(capture)) {
      const size_t count = join_captures(capture, "other.pcap", 1'000'000);
      time_audit({fmt::format("{} captures, joined", count), "other.pcap", R"("frames":1000000)",
                  any_status, 2});
      continue;
    }
    fs::create_symlink(capture, "given");
    time_audit({fs::path(capture).filename(), "given", "", any_status, HUGE_VAL});
    fs::remove("given");
  }
}

void scan_sound_frames(const std::string& file, bool keeps_health) {
  capture::Reader reader(file);
  StagedInspector inspector({.keeps_health = keeps_health});
  capture::scan(reader, inspector, {.threads = capture::default_scan_threads()});
  inspector.finish();
  if (inspector.take_health().line.total().frames != (keeps_health ? 1'000'000 : 0) ||
      inspector.tally().bad_frames != 0)
    throw std::runtime_error("wrong health figures for " + file);
}

// Best times move by more than this difference, so it shows the pair of turns with the median
// ratio.
void compare_health(std::string_view work, double target,
                    const std::function<void(bool keeps_health)>& scan) {
  // A target takes more turns to be sure of.
  std::vector<std::array<double, 2>> pairs(target != 0 ? 1001 : 101);  // without and with
  for (size_t turn = 0; turn < 2 * pairs.size(); ++turn) {
    const bool keeps_health = (turn + turn / 2) % 2 != 0;  // each goes first in every other pair
    const double start = seconds_on(CLOCK_MONOTONIC);
    scan(keeps_health);
    pairs[turn / 2][keeps_health] = (seconds_on(CLOCK_MONOTONIC) - start) * 1e9 / million;
  }
  std::ranges::sort(pairs, {}, [](const auto& pair) { return pair[1] / pair[0]; });
  const auto [without, with] = pairs[pairs.size() / 2];
  print_row(work, with, "the same without", without, by_the_clock(target));
}

void compare_healths() {
  // The command cannot leave them out, so this program stands in for it.
  const auto in_a_process = [](const std::string& file) {
    return [file](bool keeps_health) {
      run(fmt::format("/proc/self/exe --{}-health {}", keeps_health ? "with" : "without", file));
    };
  };
  compare_health("audit with its health figures", 0.97, in_a_process("plain.pcap"));
  compare_health("the same, leaving out the start-up", 0,
                 [](bool keeps_health) { scan_sound_frames("plain.pcap", keeps_health); });
  for (const size_t senders : {64, 10'000}) {
    copy_capture("plain.pcap", "other.pcap", [crowd = Crowd(senders)](FrameBytes& frame) mutable {
      crowd.choose_source(frame);
    });
    compare_health(fmt::format("audit with its health figures, {} senders at random", senders), 0,
                   in_a_process("other.pcap"));
  }
}

void compare_audits() {
  const Contender libpcap{"a bare pcap_next_ex loop", [] { read_with_libpcap("plain.pcap"); }};
  compare("audit, all cores", command("wiresum", "./wiresum audit plain.pcap"), {libpcap},
          by_the_clock(1, 20));
  compare("audit, one core", command("wiresum", "./wiresum audit plain.pcap --threads 1"),
          {libpcap}, by_the_clock(0, 20));
  run("./wiresum generate -o part.pcap.zst --count 25e4 --flows 64");
  const std::string audit =
      "./wiresum audit part.pcap.zst part.pcap.zst part.pcap.zst part.pcap.zst";
  compare("audit of four zstd files, all cores", command("wiresum", audit),
          {command("one core", audit + " --threads 1")}, by_the_clock(1.5, 10));
}

void compare_with_the_command(const std::string& traffic, const std::string& file, int status) {
  const Contender peer = command("the command", "./wiresum audit --threads 1 " + file, status);
  const auto row = [&](const std::string& work, const std::string& way, double target) {
    compare(work + ", " + traffic, command("wiresum", "./api-client " + way + " " + file, status),
            {peer}, by_the_clock(target, 20));
  };
  row("`audit()`", "job", 0.95);
  row("`Inspector` by bursts", "bursts", 0.95);
  row("`Inspector` frame by frame", "frames", 0);
}

void compare_the_api() {
  fs::create_symlink(WIRESUM_API_CLIENT, "api-client");
  compare_with_the_command("plain", "plain.pcap", 0);
  run("./wiresum corrupt plain.pcap -o other.pcap --model bits:1 --rate 0.1");
  compare_with_the_command("one in ten damaged", "other.pcap", 1);
}

// Removing the last output is no part of either's work, so it is not timed.
void compare_fixes(std::string_view work, const std::string& input, double target) {
  const std::string lines[] = {"./wiresum fix " + input + " -o out.pcap",
                               "tcprewrite --fixcsum -i " + input + " -o out.pcap"};
  double best[] = {1e9, 1e9};
  for (size_t turn = 0; turn < 10; ++turn) {
    fs::remove("out.pcap");
    best[turn % 2] = std::min(best[turn % 2], run(lines[turn % 2]).seconds * 1e9 / million);
  }
  fs::remove("out.pcap");
  print_row(work, best[0], "tcprewrite --fixcsum", best[1], by_the_clock(target));
}

void print_scale() {
  fmt::print("\n| audit | Time | Peak memory |\n|---|--:|--:|\n");
  const auto row = [](std::string_view work, const std::string& file, int status) {
    Usage best{1e9, 0};
    for (int round = 0; round < 5; ++round) {
      const Usage usage = run("./wiresum audit " + file, status);
      best = {std::min(best.seconds, usage.seconds),
              std::max(best.peak_mebibytes, usage.peak_mebibytes)};
    }
    fmt::print("| {} | {:.1f} ms | {:.1f} MiB |\n", work, best.seconds * 1e3, best.peak_mebibytes);
  };
  for (const std::string count : {"10", "1000000", "10000000"}) {
    run("./wiresum generate -o sound.pcap --flows 64 --count " + count);
    row(count + " frames", "sound.pcap", 0);
    run("./wiresum corrupt sound.pcap -o bad.pcap --model bits:1 --rate 1");
    row(count + " frames, all bad", "bad.pcap", 1);
  }
}

void run_all(const std::vector<std::string>& captures) {
  time_audits(captures);
  fmt::print("\n");
  print_heading();
  compare_healths();
  compare_audits();
  compare_the_api();
  compare_fixes("fix, nothing wrong", "bare.pcap", 4);
  copy_capture("bare.pcap", "other.pcap", spoil_checksums);
  compare_fixes("fix, every IPv4 and UDP sum wrong", "other.pcap", 5);
  copy_capture("bare.pcap", "other.pcap", rewrite_source);
  compare_fixes("fix, every address rewritten", "other.pcap", 5);
  copy_capture("bare.pcap", "other.pcap", spoil_udp_alone);
  compare_fixes("fix, every UDP sum wrong", "other.pcap", 5);
  print_scale();
}

}  // namespace
}  // namespace wiresum::bench

int main(int argc, char** argv) {
  namespace fs = std::filesystem;
  std::string folder;
  int status = 0;
  try {
    if (argc < 2) throw std::invalid_argument("usage: bench-files WIRESUM [CAPTURE|FOLDER...]");
    if (const std::string_view first = argv[1]; argc == 3 && first.ends_with("-health")) {
      wiresum::bench::scan_sound_frames(argv[2], first == "--with-health");
      return 0;
    }
    std::vector<std::string> captures;
    for (int at = 2; at < argc; ++at) captures.push_back(fs::absolute(argv[at]));
    std::string pattern = fs::temp_directory_path() / "wiresum-bench-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
    folder = pattern;
    fs::create_symlink(fs::absolute(argv[1]), folder + "/wiresum");
    fs::current_path(folder);
    wiresum::bench::run_all(captures);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    status = 2;
  }
  std::error_code ignored;
  if (!folder.empty()) fs::remove_all(folder, ignored);
  return status;
}
