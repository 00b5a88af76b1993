// The `health` member of the JSON summary, written and read.
#pragma once

#include "report/summary.hpp"

namespace wiresum::report {

Json health_to_json(const Summary& summary);
// Throws std::runtime_error or one of the JSON library's exceptions.
void add_json_health(const Json& json, Summary& summary);

// Of a member that must be a whole number of 0 or more.
uint64_t json_count(const Json& value);

}  // namespace wiresum::report
