// What `check` shows of each pasted frame.
#pragma once

#include "inspect/pasted/check.hpp"

namespace wiresum::report {

// `form` is how the text was read.
std::string check_text(const PastedResults& results, const PastedOptions& options,
                       std::string_view form);

}  // namespace wiresum::report
