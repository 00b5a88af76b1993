// The closing report of `audit` and `live`.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "jobs/summary.hpp"

namespace wiresum::report {

using Json = nlohmann::ordered_json;
using jobs::FailureLog;
using jobs::Summary;

// `top` is how many senders and files are listed, or 0 for as many as suits the format.
std::string to_text(const Summary& summary, bool colour, size_t top = 0);
Json to_json(const Summary& summary, size_t top = 0);
std::string to_json_text(const Summary& summary, size_t top = 0);

// One line, valid whatever bytes its strings hold.
std::string to_text(const Json& json);

// Adds the JSON summaries in a text, and says how many. Throws std::runtime_error if it is not
// such.
size_t add_json_summaries(std::string_view text, Summary& summary);

}  // namespace wiresum::report
