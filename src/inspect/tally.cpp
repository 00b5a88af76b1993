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

Tally& Tally::operator+=(const Tally& other) noexcept {
  frames += other.frames;
  bytes += other.bytes;
  bad_frames += other.bad_frames;
  statuses += other.statuses;
  causes += other.causes;
  reasons += other.reasons;
  skipped += other.skipped;
  warnings += other.warnings;
  unknown_links += other.unknown_links;
  passed_over += other.passed_over;
  better_labels += other.better_labels;
  return *this;
}

}  // namespace wiresum
