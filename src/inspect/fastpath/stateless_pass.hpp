// All that can be learnt from some frames with no memory of any others, and so on any thread: the
// fast path's result for each burst, and the dissector's first reading of the frames that it
// leaves.
#pragma once

#include <vector>

#include "inspect/fastpath/checked_burst.hpp"
#include "inspect/health/sound_counts.hpp"
#include "inspect/walk/first_reading.hpp"

namespace wiresum::fastpath {

// Serves one inspector's settings.
class StatelessPass {
 public:
  // The frames are borrowed until the inspector has taken this pass.
  void read(std::span<const Frame> frames, const InspectorSettings& settings);
  // The same for one burst, which must not be empty.
  const CheckedBurst& read(const Burst& burst, const InspectorSettings& settings);
  // Whether damaged frames are likely to be ruled to have an FCS. It changes only the speed.
  void expect_wrong_fcs(bool expects) noexcept { expects_wrong_fcs_ = expects; }

  size_t burst_count() const noexcept { return burst_count_; }
  const CheckedBurst& burst(size_t index) const noexcept { return slots_[index]->checked; }
  // Of all the sound frames that have been read. Null unless the health is kept.
  const std::shared_ptr<SoundCounts>& sound_counts() const noexcept { return sound_counts_; }
  // For a frame that has no reading yet, and turns out to need one.
  void read_frame(const CheckedBurst& burst, size_t n, const InspectorSettings& settings,
                  FirstReading& reading) const;
  // Of the next frame that is neither sound nor a line error. Null for one that is yet to be read.
  FirstReading* next_reading() noexcept {
    return taken_ < used_ ? readings_[taken_++].get() : nullptr;
  }

 private:
  // Bounds the memory for a piece of a file that holds very many small frames.
  static constexpr size_t most_readings = 2048;

  struct Slot {
    CheckedBurst checked;
    Burst burst;
  };

  // What a frame's interface, link type and flags tell the fast path.
  struct LinkKnowledge {
    uint64_t circumstances = 0;
    bool is_filled_in = false;
    Known known;  // each set has all frames, or none
  };

  void check(const Burst& burst, const InspectorSettings& settings, CheckedBurst& checked);
  const Known& known_of(const Frame& frame, const InspectorSettings& settings) noexcept;
  void read_the_rest(CheckedBurst& checked, const InspectorSettings& settings);

  // These two are kept from call to call, so that their memory is reused.
  std::vector<std::unique_ptr<Slot>> slots_;
  std::vector<std::unique_ptr<FirstReading>> readings_;
  size_t burst_count_ = 0;
  size_t used_ = 0;
  size_t taken_ = 0;
  CheckedBurst lone_;
  std::array<LinkKnowledge, 8> links_;  // a direct-mapped cache
  std::shared_ptr<SoundCounts> sound_counts_;
  // These two change only the speed.
  bool saw_fcs_ = false;  // in the latest burst
  bool expects_wrong_fcs_ = true;
};

}  // namespace wiresum::fastpath
