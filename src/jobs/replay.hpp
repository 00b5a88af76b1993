// Sends a capture on a port.
#pragma once

#include "ports/replayer.hpp"

namespace wiresum::jobs {

struct ReplayPlan {
  std::string path;
  ports::PortOptions port;
  FcsMode fcs = FcsMode::automatic;
  ports::Pace pace;
  double duration = 0;
  ports::ReplayerOptions replayer;
  // Called before the first frame and then often, with the port's name.
  std::function<void(const std::string&, const ports::SendReport&)> on_progress;
};

struct ReplayResult {
  std::string port;
  ports::SendReport sent;
  uint64_t passes = 0;
  std::optional<uint64_t> damaged;
  std::string how_to_send_longest;  // if some were too long
  std::string fault;                // why it broke off
};

// Throws if it cannot start.
ReplayResult replay(ports::Backend& backend, const ReplayPlan& options);

}  // namespace wiresum::jobs
