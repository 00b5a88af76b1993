#include "inspect/health/timeline.hpp"

#include <algorithm>
#include <utility>

namespace wiresum {
namespace {

// Nearly all frames come after the last.
Spell& entry_near_end(std::map<uint64_t, Spell>& map, uint64_t key) {
  if (!map.empty() && map.rbegin()->first == key) return map.rbegin()->second;
  return map.try_emplace(map.end(), key)->second;
}

void join_episodes(SettledSeconds& settled) {
  std::ranges::sort(settled.episodes, {}, &Spell::first_failure_ns);
  std::vector<Spell> joined;
  for (const Spell& next : settled.episodes) {
    const bool goes_on = !joined.empty() && next.first_failure_ns / ns_per_second <=
                                                joined.back().last_failure_ns / ns_per_second +
                                                    SettledSeconds::quiet_seconds;
    (goes_on ? joined.back() : joined.emplace_back()) += next;
  }
  settled.episodes = worst_episodes(joined, SettledSeconds::max_episodes);
  settled.dropped_episodes += joined.size() - settled.episodes.size();
}

template <typename Iterator>
void settle_seconds(SettledSeconds& settled, Iterator from, Iterator to) {
  for (; from != to; ++from) {
    const Spell& second = from->second;
    ++settled.seconds;
    if (second.failed == 0) continue;
    ++settled.errored;
    // ITU-T G.826, 4.2: 30% of its blocks, or more.
    settled.severely_errored += 10 * second.failed >= 3 * second.frames;
    settled.episodes.emplace_back(second).errored_seconds = 1;
  }
  join_episodes(settled);
}

}  // namespace

std::vector<Spell> worst_episodes(std::vector<Spell> episodes, size_t most) {
  std::ranges::stable_sort(episodes, std::greater{}, &Spell::failed);
  episodes.resize(std::min(episodes.size(), most));
  std::ranges::sort(episodes, {}, &Spell::first_failure_ns);
  return episodes;
}

Spell& Spell::operator+=(const Spell& other) noexcept {
  FrameCount::operator+=(other);
  first_failure_ns = std::min(first_failure_ns, other.first_failure_ns);
  last_failure_ns = std::max(last_failure_ns, other.last_failure_ns);
  errored_seconds += other.errored_seconds;
  return *this;
}

uint64_t Timeline::end_of_lump(uint64_t earliest_ns) const noexcept {
  const uint64_t slot_ns = std::min(bucket_ns, ns_per_second);
  return earliest_ns == 0
             ? 1
             : earliest_ns + std::min(slot_ns - earliest_ns % slot_ns, UINT64_MAX - earliest_ns);
}

void Timeline::add(uint64_t earliest_ns, uint64_t latest_ns, FrameCount count) {
  if (earliest_ns == 0) {
    untimed += count;
    return;
  }
  start_ns = std::min(start_ns, earliest_ns);
  end_ns = std::max(end_ns, latest_ns);
  const Spell spell = count.failed == 0 ? Spell{count} : Spell{count, earliest_ns, latest_ns};
  first_failure_ns = std::min(first_failure_ns, spell.first_failure_ns);
  last_failure_ns = std::max(last_failure_ns, spell.last_failure_ns);
  entry_near_end(open_seconds, earliest_ns / ns_per_second) += spell;
  bucket(earliest_ns / bucket_ns) += count;
  bound();
}

Timeline& Timeline::operator+=(const Timeline& other) {
  for (const auto& [second, spell] : other.open_seconds)
    entry_near_end(open_seconds, second) += spell;
  settled.seconds += other.settled.seconds;
  settled.errored += other.settled.errored;
  settled.severely_errored += other.settled.severely_errored;
  settled.dropped_episodes += other.settled.dropped_episodes;
  if (!other.settled.episodes.empty()) {
    settled.episodes.insert(settled.episodes.end(), other.settled.episodes.begin(),
                            other.settled.episodes.end());
    join_episodes(settled);
  }
  while (bucket_ns < other.bucket_ns) coarsen();
  for (const auto& [index, count] : other.buckets)
    bucket(index / (bucket_ns / other.bucket_ns)) += count;
  start_ns = std::min(start_ns, other.start_ns);
  end_ns = std::max(end_ns, other.end_ns);
  first_failure_ns = std::min(first_failure_ns, other.first_failure_ns);
  last_failure_ns = std::max(last_failure_ns, other.last_failure_ns);
  untimed += other.untimed;
  bound();
  return *this;
}

FrameCount& Timeline::bucket(uint64_t index) {
  if (buckets.empty()) buckets.reserve(max_buckets + 1);
  if (buckets.empty() || buckets.back().first < index) buckets.emplace_back(index, FrameCount{});
  if (buckets.back().first == index) return buckets.back().second;
  const auto at =
      std::ranges::lower_bound(buckets, index, {}, &std::pair<uint64_t, FrameCount>::first);
  return (at->first == index ? at : buckets.emplace(at, index, FrameCount{}))->second;
}

void Timeline::settle(size_t first_kept, size_t last_kept) {
  if (open_seconds.size() <= first_kept + last_kept) return;
  const auto from = std::next(open_seconds.begin(), static_cast<ptrdiff_t>(first_kept));
  const auto to = std::prev(open_seconds.end(), static_cast<ptrdiff_t>(last_kept));
  settle_seconds(settled, from, to);
  open_seconds.erase(from, to);
}

SettledSeconds Timeline::all_seconds() const {
  SettledSeconds all = settled;
  settle_seconds(all, open_seconds.begin(), open_seconds.end());
  return all;
}

void Timeline::coarsen() {
  size_t kept = 0;
  for (auto [index, count] : buckets) {
    if (kept == 0 || buckets[kept - 1].first != index / 2) buckets[kept++] = {index / 2, {}};
    buckets[kept - 1].second += count;
  }
  buckets.resize(kept);
  bucket_ns *= 2;
}

void Timeline::bound() {
  while (buckets.size() > max_buckets) coarsen();
  // The first may be shared with the file before this one.
  if (open_seconds.size() > max_open_seconds) settle(max_open_seconds / 64, max_open_seconds / 2);
}

}  // namespace wiresum
