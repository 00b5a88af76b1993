// The sizes and senders of plain frames. Every sound frame is counted here, so that is done while
// its burst is in the cache, on the thread that read it, and in counts of that thread's own.
#pragma once

#include <deque>

#include "inspect/health/health.hpp"
#include "inspect/walk/outline.hpp"

namespace wiresum {

class PlainCounts {
 public:
  // Counts those that are plain.
  void add(std::span<const Frame> burst, const Outline* outlines, BurstKind kind);
  // Whether the times of all the frames since the last call were in order.
  bool take_order() noexcept;
  // For a plain frame that is to be walked after all, and counted then.
  void take_back(const Frame& frame, const Outline& outline);
  void move_to(Health& health);

 private:
  // A link address and an IP address that are counted as one, so that a frame takes one look-up.
  struct SenderPair {
    SenderTotals::Key fingerprint = 0;
    SenderTotals::Key link = 0;  // 0 for none
    SenderTotals::Key ip = 0;
  };

  // Gives the index of the first frame from `at` on that is out of order or has a count to begin.
  size_t add_familiar(std::span<const Frame> burst, size_t at, auto outline_at) noexcept;
  void count(const Frame& frame, const Outline& outline, int step);
  void count(const SenderPair& pair, int step);
  void move_pairs_to(SenderTotals& senders);
  void move_sizes_to(SizeCounts& sizes);

  std::deque<SenderPair> pairs_;
  SenderTotals by_fingerprint_;
  SenderTotals earlier_senders_;  // from the times when that was full
  // Signed, since a frame may be taken back after its count has been moved on.
  std::array<int32_t, 1536> right_fcs_by_size_{};
  size_t frames_since_move_ = 0;
  SizeCounts other_sizes_;  // jumbo frames, and the counts that have been moved on
  uint64_t latest_ns_ = 0;
  bool times_are_in_order_ = true;
};

}  // namespace wiresum
