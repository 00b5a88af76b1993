// What `live` says about its ports, beyond what `audit` says about a file.
#pragma once

#include "jobs/live.hpp"

namespace wiresum::report {

using jobs::LiveState;
using jobs::WatchedPort;

// What the port can show, then its advice, as indented lines.
std::string sight_text(const ports::PortStatus& port);
// `before` is for the rates.
std::string status_line(const LiveState& now, const LiveState& before);
std::string to_text(const LiveState& state);
// The summary's, with the ports' members added.
std::string to_json_text(const jobs::LiveResult& result, size_t top);
// What to_text() has under each port of the frames that went unchecked.
std::vector<std::string> loss_sentences(const LiveState& state);

}  // namespace wiresum::report
