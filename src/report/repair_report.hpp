// What `fix` changed and what it left.
#pragma once

#include <string>

#include "inspect/repair/mender.hpp"

namespace wiresum::report {

std::string repairs_to_text(const RepairTally& repairs, const Tally& input, bool dry_run);
std::string repairs_to_json(const RepairTally& repairs, const Tally& input, bool dry_run);

}  // namespace wiresum::report
