// The sizes and senders of the fast path's frames. Every one is counted here, so that is done while
// its burst is in the cache, on the thread that read it, and in counts of that thread's own.
#pragma once

#include <deque>

#include "inspect/fastpath/checked_burst.hpp"
#include "inspect/health/health.hpp"

namespace wiresum {

class SoundCounts {
 public:
  // Counts those that are sound.
  void add(const fastpath::CheckedBurst& burst);
  // For a sound frame that is to be dissected after all, and counted then.
  void take_back(const fastpath::CheckedBurst& burst, size_t n);
  void move_to(Health& health);

 private:
  // A link address and an IP address that are counted as one, so that a frame takes one look-up.
  struct SenderPair {
    SenderTotals::Key fingerprint = 0;
    SenderTotals::Key link = 0;  // 0 for none
    SenderTotals::Key ip = 0;
  };

  void count(const fastpath::CheckedBurst& burst, fastpath::FrameSet frames, int step);
  void count_sizes(const fastpath::Frames& frames, fastpath::FrameSet with_fcs,
                   fastpath::FrameSet shortest, int step);
  void count_senders(fastpath::FrameSet frames, int step, auto fingerprint_of, auto pair_of);
  fastpath::FrameSet count_familiar(fastpath::FrameSet frames, int step,
                                    auto fingerprint_of) noexcept;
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
};

}  // namespace wiresum
