// Sends a capture on a port.
#pragma once

#include "ports/replayer.hpp"

namespace wiresum::jobs {

struct ReplayOptions {
  std::string path;
  ports::PortOptions port;
  FcsMode fcs = FcsMode::automatic;
  ports::Pace pace;
  double duration = 0;
  ports::ReplayerOptions replayer;
  // Called often, with the port's name.
  std::function<void(const std::string&, const ports::SendReport&)> on_progress;
};

struct ReplayResult {
  std::string port;
  ports::SendReport sent;
  uint64_t passes = 0;
  std::optional<uint64_t> damaged;
  std::string how_to_send_longest;  // if some were too long
  std::string fault;                // why it broke off

  bool sent_all() const noexcept {
    return fault.empty() && sent.not_sent == decltype(sent.not_sent){};
  }
};

// Throws if it cannot start.
ReplayResult replay(ports::Backend& backend, const ReplayOptions& options);

}  // namespace wiresum::jobs
