// What `live` says about its ports, beyond what `audit` says about a file.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "jobs/live.hpp"

namespace wiresum::report {

using jobs::LiveState;
using jobs::WatchedPort;

// What the port can show, then its advice, as indented lines.
std::string sight_text(const ports::PortStatus& port);
// `before` is for the rates.
std::string status_line(const LiveState& now, const LiveState& before);
std::string to_text(const LiveState& state);
void add_to_json(const LiveState& state, const std::vector<ports::Pipeline::QueueResult>& queues,
                 nlohmann::ordered_json& json);

}  // namespace wiresum::report
