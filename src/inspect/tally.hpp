// Counts of everything that an inspector has seen. Of fixed size, so it can be copied anywhere.
#pragma once

#include <array>
#include <cstdint>

#include "framers/checks.hpp"
#include "inspect/walk/link_guess.hpp"

namespace wiresum {

// Each value of an enumeration that counts from 0.
template <typename Key, size_t count>
constexpr std::array<Key, count> every() noexcept {
  std::array<Key, count> keys{};
  for (size_t i = 0; i < count; ++i) keys[i] = static_cast<Key>(i);
  return keys;
}

// Counters indexed by an enumeration.
template <typename Key, size_t size, typename Value = uint64_t>
struct CountsBy {
  std::array<Value, size> values{};

  Value& operator[](Key key) noexcept { return values[static_cast<size_t>(key)]; }
  const Value& operator[](Key key) const noexcept { return values[static_cast<size_t>(key)]; }
  CountsBy& operator+=(const CountsBy& other) noexcept {
    for (size_t i = 0; i < size; ++i) values[i] += other.values[i];
    return *this;
  }
  bool operator==(const CountsBy&) const = default;
};

// Counts for the first so many keys to be seen.
template <typename Key, size_t size>
struct FirstCounts {
  struct Entry {
    Key key{};
    uint64_t count = 0;  // 0 marks a free entry

    bool operator==(const Entry&) const = default;
  };
  std::array<Entry, size> entries{};

  void add(const Key& key, uint64_t count = 1) noexcept {
    const auto entry = std::ranges::find_if(
        entries, [&](const Entry& each) { return each.count == 0 || each.key == key; });
    if (entry != entries.end()) *entry = {key, entry->count + count};
  }
  std::span<const Entry> used() const noexcept {
    return {entries.begin(), std::ranges::find(entries, 0U, &Entry::count)};
  }
  FirstCounts& operator+=(const FirstCounts& other) noexcept {
    for (const auto& [key, count] : other.used()) add(key, count);
    return *this;
  }
  bool operator==(const FirstCounts&) const = default;
};

constexpr Conclusion conclude(bool any_failed, bool any_good, bool any_warning) noexcept {
  if (any_failed) return Conclusion::failed;
  if (!any_good) return Conclusion::nothing_verified;
  return any_warning ? Conclusion::doubtful : Conclusion::passed;
}

struct Tally {
  template <typename Value>
  using ByCheck = CountsBy<Check, check_count, Value>;

  uint64_t frames = 0;
  uint64_t bytes = 0;  // captured
  uint64_t bad_frames = 0;
  ByCheck<CountsBy<Status, status_count>> statuses;
  ByCheck<CountsBy<Cause, cause_count>> causes;     // of bad findings; Cause::none counts the rest
  ByCheck<CountsBy<Reason, reason_count>> reasons;  // of findings that are neither good nor bad
  CountsBy<Reason, reason_count> skipped;           // frames of which a part gave no finding
  CountsBy<Warning, warning_count> warnings;        // frames
  FirstCounts<LinkType, 16> unknown_links;          // of skipped[unknown_link]
  FirstCounts<ProtocolNumber, 48> passed_over;      // of those and of skipped[unknown_protocol]
  FirstCounts<LinkLabel, 4> better_labels;          // for frames of an unknown or wrong link type

  Conclusion conclusion() const noexcept;
  Tally& operator+=(const Tally& other) noexcept;
  bool operator==(const Tally&) const = default;
};

}  // namespace wiresum
