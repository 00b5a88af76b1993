// The sizes and senders of plain frames. Every sound frame is counted here, so that is done while
// its piece is in the cache, on the thread that read it, and in counts of that thread's own.
#pragma once

#include "inspect/health/health.hpp"
#include "inspect/walk/outline.hpp"

namespace wiresum {

class PlainCounts {
 public:
  // Counts those that are plain. Says whether the times of them all are in order.
  bool add(std::span<const Frame> frames, const Outline* outlines);
  // For a plain frame that is to be walked after all, and counted then.
  void take_back(const Frame& frame, const Outline& outline);
  void move_to(Health& health);

 private:
  // Frames from one link address and one IP address, so that a frame takes one look-up.
  struct alignas(32) SenderPair {
    uint64_t fingerprint = 0;
    uint64_t frames = 0;
    SenderTotals::Key link = 0;  // 0 for none
    SenderTotals::Key ip = 0;
  };
  static constexpr unsigned pair_bits = 9;

  void count(const Frame& frame, const Outline& outline, uint64_t step);
  // Says how many it took: up to the first that is not of the usual kind, or not in order.
  size_t add_usual(std::span<const Frame> frames, const Outline* outlines,
                   uint64_t since_ns) noexcept;
  SenderPair& place_for(uint64_t fingerprint) noexcept {
    return pairs_[fingerprint >> (64 - pair_bits)];
  }
  void begin_pair(SenderPair& pair, uint64_t fingerprint, const Frame& frame,
                  const Outline& outline);
  void empty(SenderPair& pair);

  std::array<SenderPair, size_t{1} << pair_bits> pairs_;
  SenderTotals senders_;
  std::vector<uint64_t> right_fcs_by_size_;
};

}  // namespace wiresum
