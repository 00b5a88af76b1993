// Why a check failed. Runs only after a failure.
#pragma once

#include "inspect/finding.hpp"

namespace wiresum {

// The longest unit in which a single flipped bit is located: past any jumbo frame.
inline constexpr size_t longest_located_unit = 16384;

// Sets the cause of a bad finding on a unit of `size` bytes. Offsets count from the unit's start.
void diagnose(Finding& finding, size_t size, bool under_good_fcs) noexcept;

}  // namespace wiresum
