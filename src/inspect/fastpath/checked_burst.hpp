// A burst with all that the fast path was told and has found, for the history and the health.
#pragma once

#include "inspect/fastpath/burst.hpp"
#include "inspect/fastpath/fast_path.hpp"

namespace wiresum::fastpath {

struct CheckedBurst {
  const Burst* frames = nullptr;
  Known known;
  Result result;
  // Those of its failures that are a LineError, and the flipped bit in each: see failures.hpp.
  FrameSet line_errors = 0;
  uint32_t flipped_bits[burst_size]{};
};

}  // namespace wiresum::fastpath
