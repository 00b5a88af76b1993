#include "capture/scan.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "capture/filter.hpp"
#include "inspect/fastpath/stateless_pass.hpp"

namespace wiresum::capture {
namespace {

// Lets the pieces through one at a time, in order.
class Turnstile {
 public:
  template <typename Step>
  void pass(uint32_t piece, Step step) {
    // A turn usually comes within microseconds, and waking from sleep takes longer than that.
    // Yielding would not do: beside a busy process it gives away a whole time slice.
    using Clock = std::chrono::steady_clock;
    const auto patience_ends = Clock::now() + std::chrono::microseconds(50);
    while (turn_ != piece) {
      if (Clock::now() < patience_ends) continue;
      std::unique_lock lock(mutex_);
      ++sleepers_;
      turned_.wait(lock, [&] { return turn_ == piece; });
      --sleepers_;
    }
    step();
    turn_.store(piece + 1);
    if (sleepers_ == 0) return;
    const std::lock_guard lock(mutex_);
    turned_.notify_all();
  }

 private:
  alignas(64) std::atomic<uint32_t> turn_ = 0;
  std::atomic<unsigned> sleepers_ = 0;
  std::mutex mutex_;
  std::condition_variable turned_;
};

class Scan {
 public:
  Scan(Reader& reader, StagedInspector& inspector, const ScanOptions& options)
      : reader_(reader), inspector_(inspector), options_(options) {}

  void work() noexcept {
    Batch batch;
    fastpath::StatelessPass pass;
    std::optional<Filter> filter;
    std::vector<Frame> relabelled;
    std::vector<uint8_t> output;
    for (bool more = true; more && failed_piece_ == no_piece;) {
      const uint64_t piece = next_piece_++;
      const auto in_turn = [&](Turnstile& turnstile, const auto& step) {
        turnstile.pass(static_cast<uint32_t>(piece), [&] { attempt(piece, step); });
      };
      const auto load = [&] { reader_.load(piece, batch, options_.whole_pieces); };
      if (reader_.is_random_access()) {
        attempt(piece, load);
      } else {
        in_turn(loading_, load);
      }
      in_turn(parsing_, [&] { more = reader_.parse(batch); });
      attempt(piece, [&] {
        if (!filter && !options_.filter.empty()) filter.emplace(options_.filter);
        std::span<Frame> frames = batch.frames;
        if (options_.relabel) {
          relabelled.clear();
          for (const Frame& frame : frames) relabelled.push_back(options_.relabel.apply(frame));
          frames = relabelled;
        }
        if (filter) filter->mark(frames);
        pass.read(frames, inspector_.options());
      });
      in_turn(inspecting_, [&] {
        inspector_.inspect(pass);
        output.clear();
        if (options_.after_each_batch) options_.after_each_batch(batch, output);
      });
      if (options_.write) in_turn(writing_, [&] { options_.write(output); });
    }
  }

  void throw_if_failed() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  static constexpr uint64_t no_piece = UINT64_MAX;

  // After a failure, the earlier pieces are finished and the later ones only pass their turns on.
  template <typename Step>
  void attempt(uint64_t piece, const Step& step) noexcept {
    if (piece >= failed_piece_) return;
    try {
      step();
    } catch (...) {
      const std::lock_guard lock(error_mutex_);
      if (piece < failed_piece_) {
        failed_piece_ = piece;
        error_ = std::current_exception();
      }
    }
  }

  Reader& reader_;
  StagedInspector& inspector_;
  const ScanOptions& options_;
  std::atomic<uint64_t> next_piece_ = 0;
  std::atomic<uint64_t> failed_piece_ = no_piece;
  std::mutex error_mutex_;
  std::exception_ptr error_;
  Turnstile loading_;
  Turnstile parsing_;
  Turnstile inspecting_;
  Turnstile writing_;
};

}  // namespace

unsigned default_scan_threads() noexcept {
  constexpr int most_that_help = 8;
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return std::clamp(CPU_COUNT(&cores), 1, most_that_help);
}

void scan(Reader& reader, StagedInspector& inspector, const ScanOptions& options) {
  Scan shared(reader, inspector, options);
  {
    std::vector<std::jthread> others;
    const unsigned threads = reader.suits_threads() ? options.threads : 1;
    while (others.size() + 1 < threads) others.emplace_back([&] { shared.work(); });
    shared.work();
  }
  shared.throw_if_failed();
}

}  // namespace wiresum::capture
