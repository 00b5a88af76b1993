// A burst with all that the fast path was told and has found, for the history and the health.
#pragma once

#include "inspect/fastpath/burst.hpp"
#include "inspect/fastpath/fast_path.hpp"

namespace wiresum::fastpath {

struct CheckedBurst {
  const Burst* frames = nullptr;
  Known known;
  Result result;
};

}  // namespace wiresum::fastpath
