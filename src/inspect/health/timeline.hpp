// When frames came and when they failed, in bounded memory and in any order of time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

namespace wiresum {

inline constexpr uint64_t ns_per_second = 1'000'000'000;

// Frames, and those of them that failed.
struct FrameCount {
  uint64_t frames = 0;
  uint64_t failed = 0;

  FrameCount& operator+=(const FrameCount& other) noexcept {
    frames += other.frames;
    failed += other.failed;
    return *this;
  }
  bool operator==(const FrameCount&) const = default;
};

// A stretch of time: one second, or an episode of errors. Its frames are those of its errored
// seconds.
struct Spell : FrameCount {
  uint64_t first_failure_ns = UINT64_MAX;
  uint64_t last_failure_ns = 0;
  uint64_t errored_seconds = 0;  // of an episode

  Spell& operator+=(const Spell& other) noexcept;
  bool operator==(const Spell&) const = default;
};

// Those with the most failures, in order of time.
std::vector<Spell> worst_episodes(std::vector<Spell> episodes, size_t most);

// The seconds that can no longer change.
struct SettledSeconds {
  static constexpr size_t max_episodes = 1000;
  static constexpr uint64_t quiet_seconds = 10;  // so many without a failure end an episode

  uint64_t seconds = 0;  // that have a frame
  uint64_t errored = 0;
  uint64_t severely_errored = 0;
  std::vector<Spell> episodes;  // in order of time; past the limit, those with the most failures
  uint64_t dropped_episodes = 0;

  bool operator==(const SettledSeconds&) const = default;
};

// A time of 0 stands for none.
struct Timeline {
  // Past this, the oldest are settled. A frame that is stamped so far back counts its second anew.
  static constexpr size_t max_open_seconds = 65536;
  static constexpr size_t max_buckets = 256;
  static constexpr uint64_t finest_bucket_ns = ns_per_second / 512;

  std::map<uint64_t, Spell> open_seconds;  // by seconds since the epoch
  SettledSeconds settled;
  // For charts: in order of their index, the time over `bucket_ns`, which doubles as often as it
  // takes.
  std::vector<std::pair<uint64_t, FrameCount>> buckets;
  uint64_t bucket_ns = finest_bucket_ns;
  uint64_t start_ns = UINT64_MAX;
  uint64_t end_ns = 0;
  uint64_t first_failure_ns = UINT64_MAX;
  uint64_t last_failure_ns = 0;
  FrameCount untimed;

  // Frames from that time until before this one may be added at once.
  uint64_t end_of_lump(uint64_t earliest_ns) const noexcept;
  void add(uint64_t earliest_ns, uint64_t latest_ns, FrameCount count);
  Timeline& operator+=(const Timeline& other);
  FrameCount& bucket(uint64_t index);

  // Keeps open only so many of the first and of the last seconds.
  void settle(size_t first_kept, size_t last_kept);
  SettledSeconds all_seconds() const;

  bool operator==(const Timeline&) const = default;

 private:
  void coarsen();
  void bound();
};

}  // namespace wiresum
