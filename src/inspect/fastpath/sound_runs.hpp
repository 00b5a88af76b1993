// The last stage for the fast path's frames: they are counted and added to their link's history,
// the sound ones in runs.
#pragma once

#include "inspect/ending/link_histories.hpp"
#include "inspect/fastpath/checked_burst.hpp"
#include "inspect/tally.hpp"

namespace wiresum::fastpath {

// The findings of a sound frame that is in no tunnel, kept until its turn to be counted.
class SoundFindings {
 public:
  SoundFindings(const CheckedBurst& burst, size_t n) noexcept;

  void add_to(Tally& tally) const noexcept;

  // What the counting of a burst's findings calls.
  void add(Check check, Status status, Reason reason, size_t frames) noexcept;
  void lack_fcs(size_t frames) noexcept { lacks_fcs_ = frames != 0; }
  void pass_over_arp(size_t frames) noexcept { is_arp_ = frames != 0; }

 private:
  struct Finding {
    Check check;
    Status status;
    Reason reason;
  };

  std::array<Finding, 4> findings_{};  // at most the FCS, IPv4, UDP and RoCE
  uint8_t count_ = 0;
  bool lacks_fcs_ = false;
  bool is_arp_ = false;
};

class SoundRuns {
 public:
  SoundRuns(LinkHistories& histories, FcsMode mode) noexcept : histories_(histories), mode_(mode) {}

  void begin_burst() noexcept { has_totals_ = false; }

  // Takes some of the sound frames from `first` on, and says how many. None, if a history must see
  // that frame in full.
  size_t take(const CheckedBurst& burst, size_t first, Tally& tally);

  // For a frame that must wait its turn to be counted: only adds it to its history. False, with
  // nothing done, unless its ending is one that no later frame can cast doubt on.
  bool take_uncounted(const CheckedBurst& burst, size_t n);

  // Takes one of the burst's line errors, and describes it. False, with nothing done, if the
  // history must see it in full.
  bool take_line_error(const CheckedBurst& burst, size_t n, Tally& tally, LineError& error);

 private:
  // Null if its medium has no FCS.
  LinkHistory* history_of(const CheckedBurst& burst, size_t n);
  uint64_t bytes_in(const Frames& frames, size_t first, size_t count) noexcept;
  void find_history(const Frame& frame);
  FrameSet take_tunnelled(const Result& result, FrameSet run);

  LinkHistories& histories_;
  FcsMode mode_;
  LinkHistory* latest_history_ = nullptr;
  uint64_t latest_circumstances_ = 0;
  bool has_totals_ = false;
  std::array<uint64_t, burst_size + 1> bytes_before_{};  // each frame of the burst
};

}  // namespace wiresum::fastpath
