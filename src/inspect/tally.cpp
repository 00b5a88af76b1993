#include "inspect/tally.hpp"

#include <algorithm>

namespace wiresum {

std::string_view name(Conclusion conclusion) noexcept {
  constexpr std::string_view names[] = {"passed", "doubtful", "nothing-verified", "failed"};
  return names[static_cast<size_t>(conclusion)];
}

Conclusion Tally::conclusion() const noexcept {
  if (bad_frames != 0) return Conclusion::failed;
  const auto is_verified = [](const auto& by_status) { return by_status[Status::good] != 0; };
  if (std::ranges::none_of(statuses.values, is_verified)) return Conclusion::nothing_verified;
  return warnings == decltype(warnings){} ? Conclusion::passed : Conclusion::doubtful;
}

void Tally::count_unknown_link(LinkType link, uint64_t count) noexcept {
  for (UnknownLink& entry : unknown_links) {
    if (entry.frames == 0 || entry.link == link) {
      entry = {link, entry.frames + count};
      return;
    }
  }
}

Tally& Tally::operator+=(const Tally& other) noexcept {
  frames += other.frames;
  bytes += other.bytes;
  bad_frames += other.bad_frames;
  statuses += other.statuses;
  causes += other.causes;
  reasons += other.reasons;
  skipped += other.skipped;
  warnings += other.warnings;
  for (const UnknownLink& entry : other.unknown_links) {
    if (entry.frames != 0) count_unknown_link(entry.link, entry.frames);
  }
  return *this;
}

}  // namespace wiresum
