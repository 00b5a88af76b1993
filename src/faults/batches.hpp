// Deals trials to threads so that the totals do not depend on how many there are.
#pragma once

#include <cstdint>
#include <functional>

#include "base/random.hpp"
#include "base/stop.hpp"

namespace wiresum {

struct TrialOptions {
  uint64_t trials = 0;  // of each experiment
  uint64_t seed = 1;
  unsigned threads = 1;
  StopTest is_stopped;  // ends the run early, with the trials made so far
  // Given the share that is done, on the calling thread.
  std::function<void(double)> progress;

  bool stopped() const { return says_stop(is_stopped); }
};

using RunBatch = std::function<void(size_t experiment, Random& random, uint64_t trials)>;

// Each thread makes a worker of its own. The experiments advance together, and each batch has its
// own random sequence, which does not depend on the other experiments either.
void run_batches(size_t experiments, const TrialOptions& options,
                 const std::function<RunBatch()>& make_worker);

}  // namespace wiresum
