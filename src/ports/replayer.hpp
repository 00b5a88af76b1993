// Plays a capture into a sender: takes off or adds the FCS, does the damage, and loops.
#pragma once

#include <wiresum/ports.hpp>

#include <functional>

#include "faults/frame_damager.hpp"
#include "ports/playlist.hpp"
#include "ports/sender.hpp"

namespace wiresum::ports {

struct ReplayerOptions {
  uint64_t loops = 1;  // 0 for no end
  TxFcs tx_fcs = TxFcs::strip;
  std::optional<DamagePlan> damage;
  // Its frame's number counts on through the passes.
  std::function<void(const DamagedFrame&)> on_damage;
};

class Replayer {
 public:
  Replayer(const ReplayerOptions& options, Sender& sender);

  // Until the loops are done or the sender's run is over. Throws what either of them throws.
  void play(Playlist& playlist);

  uint64_t passes() const noexcept { return passes_; }  // that were completed
  uint64_t damaged() const noexcept { return damaged_; }

 private:
  bool play(const Frame& captured);

  ReplayerOptions options_;
  Sender& sender_;
  std::optional<FrameDamager> damager_;
  Timeline timeline_;
  std::vector<uint8_t> sealed_;
  uint64_t frames_ = 0;
  uint64_t passes_ = 0;
  uint64_t damaged_ = 0;
};

}  // namespace wiresum::ports
