#pragma once

#include <string>

#include "jobs/failure_log.hpp"

namespace wiresum::report::html {

// A failed frame's bytes, with the damage and the wrong check fields marked. Of a long frame, only
// the start and the lines around the marks.
std::string hex_dump(const jobs::FailureLog::Example& example);

}  // namespace wiresum::report::html
