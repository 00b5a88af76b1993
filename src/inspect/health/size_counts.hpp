// Frames by their size in bytes. A size that never occurs takes little room.
#pragma once

#include <algorithm>
#include <vector>

#include "inspect/health/timeline.hpp"

namespace wiresum {

class SizeCounts {
 public:
  static constexpr size_t longest_frame = 16383;  // longer ones count as this long

  // No frame has this size or more.
  size_t limit() const noexcept { return rows_.size(); }
  FrameCount operator[](size_t size) const noexcept {
    return counts_[size < limit() ? rows_[size] : 0];
  }
  FrameCount total() const noexcept {
    FrameCount all;
    for (const FrameCount& count : counts_) all += count;
    return all;
  }

  void add(size_t size, FrameCount count) {
    size = std::min(size, longest_frame);
    if (size >= limit()) [[unlikely]]
      rows_.resize(size + 1);
    if (rows_[size] == 0) [[unlikely]] {
      counts_.emplace_back();
      rows_[size] = static_cast<uint16_t>(counts_.size() - 1);
    }
    counts_[rows_[size]] += count;
  }
  SizeCounts& operator+=(const SizeCounts& other) {
    for (size_t size = 0; size < other.limit(); ++size) {
      if (other.rows_[size] != 0) add(size, other[size]);
    }
    return *this;
  }

 private:
  std::vector<uint16_t> rows_;                                   // by size
  std::vector<FrameCount> counts_ = std::vector<FrameCount>(1);  // the first stays empty
};

}  // namespace wiresum
