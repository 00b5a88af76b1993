#pragma once

#include <optional>
#include <string>

#include "base/bytes.hpp"

namespace wiresum::capture {

// What a file that is no capture of ours seems to be, and what to do about it.
std::optional<std::string> describe_foreign_file(Bytes start);

bool is_text(Bytes start) noexcept;

}  // namespace wiresum::capture
