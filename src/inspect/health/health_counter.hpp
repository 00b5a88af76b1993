// Adds each frame to the health counts.
#pragma once

#include "inspect/health/health.hpp"
#include "inspect/walk/outline.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

class HealthCounter {
 public:
  // `run` counts these frames, which share their circumstances.
  void add_plain(const Frame* frames, const Outline* outlines, const OutlineCounts& run);
  // `has_fcs`: the walk's first finding is on the captured frame's own FCS.
  void add_walked(Walk& walk, bool has_fcs);
  // For a frame that was added as sound, and whose datagram has failed since.
  void add_late_failure(uint64_t time_ns);

  // All that was added since the last call.
  Health take();

 private:
  // Plain frames from one link address and one IP address, so that a frame takes one look-up.
  struct alignas(32) SenderPair {
    uint64_t fingerprint = 0;
    uint64_t frames = 0;
    SenderTotals::Key link = 0;  // 0 for none
    SenderTotals::Key ip = 0;
  };
  static constexpr unsigned pair_bits = 9;

  template <size_t link_source_offset>
  void add_run(std::span<const Frame> frames, const Outline* outlines);
  void add_times_apart(std::span<const Frame> frames);
  void add_inner_senders(std::span<const Frame> frames, const Outline* outlines);
  void begin_pair(SenderPair& pair, uint64_t fingerprint, const Frame& frame,
                  const Outline& outline);
  void add_pair(const SenderPair& pair);

  Health health_;
  std::vector<SenderPair> pairs_;
};

}  // namespace wiresum
