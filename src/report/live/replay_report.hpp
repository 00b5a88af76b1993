#pragma once

#include "jobs/replay.hpp"

namespace wiresum::report {

std::string replay_to_text(const jobs::ReplayResult& result);
std::string replay_to_json(const jobs::ReplayResult& result);
// One for each reason why frames were not sent.
std::vector<std::string> omission_sentences(const jobs::ReplayResult& result);
std::string replay_status(const ports::SendReport& sent);

}  // namespace wiresum::report
