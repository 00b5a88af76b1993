// What is done to the arguments before the parser sees them, and what to say if it refuses them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "manual.hpp"

namespace wiresum::app {

// Turns `help COMMAND` into `COMMAND --help`, and puts a CRC's parameters or polynomial together
// again where the shell has split them.
std::vector<std::string> tidied(std::span<const std::string> arguments);

// " (did you mean ...?)", or nothing if no name is near.
std::string suggestion(std::string_view word, std::span<const std::string> names);

// For the first argument that looks like an option and is none of the command's. Empty if there is
// nothing helpful to say.
std::string explain_unknown_option(std::span<const std::string> arguments,
                                   const ManualEntry& command);

}  // namespace wiresum::app
