// Settles a frame that failed on the fast path, where its headers are known, without dissecting it.
#pragma once

#include "inspect/fastpath/checked_burst.hpp"
#include "inspect/walk/first_reading.hpp"

namespace wiresum::fastpath {

// Frame n is one of the result's `failed`. Gives `reading` what FirstReading::read() would, with
// the findings that hold if any room after its packet is ruled to be an FCS. False if the dissector
// might excuse a wrong sum, and so must read the frame after all.
bool settle_failure(const CheckedBurst& burst, size_t n, FcsMode mode, FirstReading& reading);

}  // namespace wiresum::fastpath
