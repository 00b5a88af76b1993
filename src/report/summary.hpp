// The closing report of `audit` and `live`.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "jobs/summary.hpp"

namespace wiresum::report {

using Json = nlohmann::ordered_json;
using jobs::FailureLog;
using jobs::Summary;

std::string to_text(const Summary& summary, bool colour);

nlohmann::ordered_json to_json(const Summary& summary);
// One line, valid whatever bytes its strings hold.
std::string to_text(const nlohmann::ordered_json& json);
std::string to_json_text(const Summary& summary);

}  // namespace wiresum::report
