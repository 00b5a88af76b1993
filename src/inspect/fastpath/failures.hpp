// Settles the frames that failed on the fast path, whose headers are known, without dissecting
// them.
#pragma once

#include "inspect/fastpath/checked_burst.hpp"
#include "inspect/walk/first_reading.hpp"

namespace wiresum::fastpath {

// Finds those whose syndrome is that of one flipped bit, and whose sums are right or merely wrong:
// the dissector would give them no cause and no excuse.
void find_line_errors(CheckedBurst& burst) noexcept;

// Frame n is one of the result's `failed`. Gives `reading` what FirstReading::read() would, with
// the findings that hold if any room after its packet is ruled to be an FCS. False if the dissector
// might excuse a wrong sum, and so must read the frame after all.
bool settle_failure(const CheckedBurst& burst, size_t n, FcsMode mode, FirstReading& reading);

}  // namespace wiresum::fastpath
