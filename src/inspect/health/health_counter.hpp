// Adds each frame to the health counts, in order.
#pragma once

#include <memory>

#include "inspect/health/sound_counts.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

// The first finding must be on the captured frame's own FCS.
void add_fcs_to_line(LineErrors& line, std::span<const WalkFinding> findings);

class HealthCounter {
 public:
  // The sizes and senders of the fast path's frames are counted there. No thread may be adding to
  // them during take().
  void draw_on(const std::shared_ptr<SoundCounts>& counts);

  // So many of the fast path's frames from `first` on, of so many bytes in all.
  void add_sound(const fastpath::Burst& burst, size_t first, size_t count, uint64_t bytes);
  void add_sound(const Frame& frame);
  void add(const LineError& error);
  // `has_fcs`: the walk's first finding is on the captured frame's own FCS.
  void add_walked(Walk& walk, bool has_fcs);
  // For a frame that was added as sound, and whose datagram has failed since.
  void add_late_failure(uint64_t time_ns);

  // All that was added since the last call.
  Health take();

 private:
  // Sound frames that the timeline is to take at once.
  struct Lump {
    uint64_t earliest_ns = 0;
    uint64_t latest_ns = 0;
    uint64_t end_ns = 0;  // frames from the earliest until before this belong to it
    uint64_t frames = 0;

    bool takes(uint64_t time_ns) const noexcept {
      return time_ns >= earliest_ns && time_ns < end_ns;
    }
  };

  void add_time(uint64_t time_ns);
  void end_lump();
  void end_gap() noexcept;

  Health health_;
  std::vector<std::shared_ptr<SoundCounts>> sound_counts_;
  // All that most sound frames change is in one cache line, since it goes from core to core.
  alignas(64) Lump lump_;
  uint64_t gap_bytes_ = 0;  // not yet in the health's gaps
};

}  // namespace wiresum
