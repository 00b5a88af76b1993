// Times our code and its peers side by side, and prints the result as a row of a Markdown table.
//
//   bench::print_heading();
//   bench::compare("FCS, 64 bytes", {"wiresum", ours}, {{"ISA-L", theirs}}, {.items = 4096});
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace wiresum::bench {

struct Contender {
  std::string name;
  std::function<void()> run;  // does the whole work once, and throws if its result is wrong
};

struct Method {
  double items = 1;                           // how many units of work one run does
  std::string_view unit = "frame";            // figures are nanoseconds for each of these
  double target = 0;                          // the ratio to reach; 0 for none
  int rounds = 100;                           // turns that each contender gets
  double turn_seconds = 0.001;                // a turn repeats the run until this has passed
  clockid_t clock = CLOCK_THREAD_CPUTIME_ID;  // CLOCK_MONOTONIC for threads or child processes
};

inline double seconds_on(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

// Each contender's best time for an item, in nanoseconds. They take short turns, so that whatever
// else the machine does falls on all alike.
inline std::vector<double> best_times(const std::vector<Contender>& contenders,
                                      const Method& method) {
  std::vector<double> best(contenders.size(), std::numeric_limits<double>::infinity());
  std::vector<int> repeats(contenders.size(), 1);
  for (int round = 0; round < method.rounds; ++round) {
    for (size_t at = 0; at < contenders.size(); ++at) {
      const double start = seconds_on(method.clock);
      for (int repeat = 0; repeat < repeats[at]; ++repeat) contenders[at].run();
      const double each = (seconds_on(method.clock) - start) / repeats[at];
      // A virtual machine's CPU clock can stand still for a whole turn.
      if (each <= 0) continue;
      best[at] = std::min(best[at], each * 1e9 / method.items);
      repeats[at] = 1 + static_cast<int>(method.turn_seconds / std::max(each, 1e-7));
    }
  }
  return best;
}

inline void print_heading() {
  fmt::print("| Work | wiresum | Peer | Peer's figure | Ratio | Target |\n");
  fmt::print("|---|--:|---|--:|--:|--:|\n");
}

// The ratio is the peer's time over ours, so more is better.
inline void print_row(std::string_view work, double ours, std::string_view peer, double theirs,
                      const Method& method) {
  const double ratio = theirs / ours;
  const std::string target =
      method.target == 0
          ? "none"
          : fmt::format("{:.2f}x{}", method.target, ratio < method.target ? ", missed" : "");
  fmt::print("| {0} | {1:.2f} ns/{2} | {3} | {4:.2f} ns/{2} | {5:.2f}x | {6} |\n", work, ours,
             method.unit, peer, theirs, ratio, target);
  std::fflush(stdout);
}

// Prints our time beside that of the fastest of `peers`, of which there must be at least one.
inline void compare(std::string_view work, const Contender& ours, std::vector<Contender> peers,
                    const Method& method) {
  peers.push_back(ours);
  const std::vector<double> times = best_times(peers, method);
  const auto fastest = std::min_element(times.begin(), times.end() - 1);
  print_row(work, times.back(), peers[fastest - times.begin()].name, *fastest, method);
}

}  // namespace wiresum::bench
