#pragma once

#include "jobs/survey.hpp"

namespace wiresum::report {

std::string survey_to_text(const jobs::Survey& survey);
std::string survey_to_json(const jobs::Survey& survey);

}  // namespace wiresum::report
