// Why a check failed. Runs only after a failure.
#pragma once

#include "inspect/finding.hpp"

namespace wiresum {

// For a wrong CRC-32 at the end of a frame.
bool has_one_wrong_bit(const Verdict& fcs) noexcept;

// Sets the cause of a bad finding on a unit of `size` bytes. Offsets count from the unit's start.
void diagnose(WalkFinding& finding, size_t size, bool under_good_fcs) noexcept;

}  // namespace wiresum
