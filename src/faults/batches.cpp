#include "faults/batches.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

#include "codes/spelling.hpp"

namespace wiresum {

void run_batches(size_t experiments, const TrialOptions& options,
                 const std::function<RunBatch()>& make_worker) {
  constexpr uint64_t batch_size = 4096;
  const uint64_t batches = options.trials / batch_size + (options.trials % batch_size != 0 ? 1 : 0);
  uint64_t jobs = 0;
  if (__builtin_mul_overflow(batches, experiments, &jobs)) refuse("that is too many trials");

  std::atomic<uint64_t> next = 0;
  const auto work = [&](bool reports) {
    try {
      const RunBatch run = make_worker();
      for (uint64_t job = next++; job < jobs && !options.stopped(); job = next++) {
        const uint64_t batch = job / experiments;
        Random random(options.seed, batch);
        run(job % experiments, random, std::min(batch_size, options.trials - batch * batch_size));
        if (reports) options.progress(static_cast<double>(job + 1) / static_cast<double>(jobs));
      }
    } catch (...) {
      next = jobs;  // the other threads stop too
      throw;
    }
  };
  std::vector<std::future<void>> others;
  for (unsigned i = 1; i < std::min<uint64_t>(options.threads, jobs); ++i) {
    others.push_back(std::async(std::launch::async, work, false));
  }
  work(static_cast<bool>(options.progress));
  for (auto& other : others) other.get();
}

}  // namespace wiresum
