#include "capture/scan.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "capture/filter.hpp"
#include "inspect/fastpath/stateless_pass.hpp"

namespace wiresum::capture {
namespace {

// Lets the pieces through one at a time, in order.
class Turnstile {
 public:
  bool is_open_to(uint32_t piece) const noexcept { return turn_ == piece; }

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

  // A thread that is ready before its piece's turn to be inspected reads another piece meanwhile.
  // Otherwise the threads would go in step, and every delay of one would be the others' too.
  void work() noexcept {
    std::array<Piece, 2> pieces;
    std::optional<Filter> filter;
    Piece* waiting = nullptr;
    const auto inspect_if_due = [&] {
      if (waiting != nullptr && inspecting_.is_open_to(static_cast<uint32_t>(waiting->number)))
        inspect(*std::exchange(waiting, nullptr));
    };
    for (bool more = true; more && failed_piece_ == no_piece;) {
      Piece& piece = pieces[waiting == &pieces[0]];
      piece.number = next_piece_++;
      load(piece);
      in_turn(parsing_, piece, [&] { more = reader_.parse(piece.batch); });
      inspect_if_due();
      attempt(piece.number, [&] { read(piece, filter); });
      if (waiting != nullptr) inspect(*waiting);
      waiting = &piece;
      inspect_if_due();
    }
    if (waiting != nullptr) inspect(*waiting);
  }

  void throw_if_failed() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  static constexpr uint64_t no_piece = UINT64_MAX;

  struct Piece {
    uint64_t number = 0;
    Batch batch;
    fastpath::StatelessPass pass;
    std::vector<Frame> relabelled;
    std::vector<uint8_t> output;
  };

  void load(Piece& piece) noexcept {
    const auto step = [&] { reader_.load(piece.number, piece.batch, options_.whole_pieces); };
    return reader_.is_random_access() ? attempt(piece.number, step)
                                      : in_turn(loading_, piece, step);
  }

  void read(Piece& piece, std::optional<Filter>& filter) {
    if (!filter && !options_.filter.empty()) filter.emplace(options_.filter);
    std::span<Frame> frames = piece.batch.frames;
    if (options_.relabel) {
      piece.relabelled.clear();
      for (const Frame& frame : frames) piece.relabelled.push_back(options_.relabel.apply(frame));
      frames = piece.relabelled;
    }
    if (filter) filter->mark(frames);
    piece.pass.read(frames, inspector_.options());
  }

  void inspect(Piece& piece) noexcept {
    in_turn(inspecting_, piece, [&] {
      inspector_.inspect(piece.pass);
      piece.output.clear();
      if (options_.after_each_batch) options_.after_each_batch(piece.batch, piece.output);
    });
    if (options_.write) in_turn(writing_, piece, [&] { options_.write(piece.output); });
  }

  template <typename Step>
  void in_turn(Turnstile& turnstile, const Piece& piece, const Step& step) noexcept {
    turnstile.pass(static_cast<uint32_t>(piece.number), [&] { attempt(piece.number, step); });
  }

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
