#include "stop_signals.hpp"

#include <atomic>
#include <chrono>
#include <csignal>

namespace wiresum::app {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<Clock::rep> asked_at = 0;

// Not at the second signal alone: timeout(1) sends two at once.
void on_signal(int signal) {
  Clock::rep first = 0;
  const Clock::duration now = Clock::now().time_since_epoch();
  if (asked_at.compare_exchange_strong(first, now.count()) ||
      now < Clock::duration(first) + std::chrono::seconds(3))
    return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void catch_stop_signals(ClosedPipe closed_pipe) noexcept {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  struct sigaction before {};
  sigaction(SIGHUP, nullptr, &before);
  if (before.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // as under nohup
  if (closed_pipe == ClosedPipe::fails_a_write) std::signal(SIGPIPE, SIG_IGN);
}

bool stop_was_asked() noexcept { return asked_at.load(std::memory_order_relaxed) != 0; }

}  // namespace wiresum::app
