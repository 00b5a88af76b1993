// Copies a capture or a raw stream, with damage done to it.
#pragma once

#include "capture/rewrite.hpp"
#include "faults/stream_damager.hpp"

namespace wiresum::jobs {

struct Corruption {
  uint64_t frames = 0;  // or cells or blocks
  uint64_t damaged = 0;
  uint64_t too_short = 0;     // for the damage
  uint64_t not_resealed = 0;  // for want of an FCS to refresh
};

// Neither commits the output. Both throw std::invalid_argument if no frame has room for the damage.

Corruption corrupt_capture(capture::Reader& reader, capture::OutputFile& out,
                           const DamagePlan& damage, FcsMode fcs,
                           const std::function<void(const DamagedFrame&)>& on_damage,
                           const std::function<void(uint64_t frames)>& after_each_piece);

// The stream is decompressed as `audit` would do it.
Corruption corrupt_stream(const std::string& path, const StopTest& is_stopped,
                          capture::OutputFile& out, const DamagePlan& damage,
                          const StreamLayout& layout, const StreamDamager::Output& on_damage,
                          const std::function<void(uint64_t blocks)>& after_each_piece);

}  // namespace wiresum::jobs
