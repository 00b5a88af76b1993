// The summary as one page, which has no script and loads nothing.
#pragma once

#include <string>

#include "jobs/summary.hpp"

namespace wiresum::report {

// `top` is how many senders, episodes and files are listed, or 0 for the usual number.
std::string to_html(const jobs::Summary& summary, size_t top);

}  // namespace wiresum::report
