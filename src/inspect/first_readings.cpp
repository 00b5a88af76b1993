#include "inspect/first_readings.hpp"

#include <new>

#include "inspect/walk/layers.hpp"

namespace wiresum {

void FirstReading::read(const Frame& frame, const InspectorOptions& options) {
  new (&link) LinkFrame(unwrap(frame, options.fcs, options.hdlc_fcs_size));  // a copy would stall
  is_read = !is_atm_with_header(link.medium);
  walk.fcs_only = options.fcs_only;
  walk.payload_check = options.payload_check.get();
  walk.start(frame);
  if (is_read) walk_link(walk, link);
}

void FirstReadings::read(std::span<const Frame> frames, const InspectorOptions& options) {
  frames_ = frames;
  used_ = taken_ = 0;
  if (outlines_.size() < frames.size()) {
    outlines_.resize(frames.size());
    tunnelled_.resize(frames.size());
  }
  for (size_t at = 0; at < frames.size(); at += outline_burst_size) {
    const auto burst = frames.subspan(at, std::min(outline_burst_size, frames.size() - at));
    uint64_t others = outline(burst, options, &outlines_[at], &tunnelled_[at]);
    for (; others != 0 && used_ < most_readings; others &= others - 1) {
      if (used_ == readings_.size()) readings_.emplace_back();
      readings_[used_++].read(burst[std::countr_zero(others)], options);
    }
  }
}

}  // namespace wiresum
