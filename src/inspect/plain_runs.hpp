// The last stage for plain frames: they are counted, and added to their link's history, in runs.
#pragma once

#include "inspect/ending/link_histories.hpp"
#include "inspect/walk/outline.hpp"

namespace wiresum {

class PlainRuns {
 public:
  PlainRuns(LinkHistories& histories, FcsMode mode) noexcept : histories_(histories), mode_(mode) {}

  // Takes some of the plain frames that `frames` starts with, and says how many. None, if a history
  // must see the first in full.
  size_t take(std::span<const Frame> frames, const Outline* outlines,
              const TunnelledFrame* tunnelled, Tally& tally);

  // For a frame that must wait its turn to be counted: only adds it to its history. False, with
  // nothing done, unless its ending is one that no later frame can cast doubt on.
  bool take_uncounted(const Frame& frame, const Outline& outline);

 private:
  // Null if its medium has no FCS.
  LinkHistory* history_of(const Frame& frame, const Outline& outline);
  size_t take_tunnelled(size_t size, const Outline* outlines, const TunnelledFrame* tunnelled);

  LinkHistories& histories_;
  FcsMode mode_;
  LinkHistory* latest_history_ = nullptr;
  uint64_t latest_circumstances_ = 0;
  size_t longest_run_ = 1;  // starts afresh after a refusal, so that few frames are counted in vain
};

}  // namespace wiresum
