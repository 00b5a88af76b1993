#include "jobs/frame_reporter.hpp"

#include <utility>

#include "ports/clock.hpp"

namespace wiresum::jobs {

FrameReporter::FrameReporter(std::vector<Source> sources, FrameListener& listener)
    : sources_(std::move(sources)), listener_(listener) {
  if (!listener.takes_frames()) return;
  // It polls, since waking it would cost a lane a system call.
  thread_ = std::jthread([this](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      if (!pass_on()) ports::sleep_ns(5 * ports::millisecond);
    }
  });
}

// Says whether there were any.
bool FrameReporter::pass_on() noexcept {
  bool any = false;
  for (const Source& source : sources_) {
    try {
      FrameBacklog backlog = source.log->take_frames();
      if (has_failed_) continue;
      backlog.hand_over([&](const InspectedFrame& inspected, Suspect suspect) {
        any = true;
        if (std::exchange(begun_, &source) != &source) listener_.begin(source.name);
        listener_.take(inspected, suspect);
      });
      listener_.flush();  // with no frames too: a heading may be waiting
    } catch (...) {
      failure_ = std::current_exception();
      has_failed_ = true;
    }
  }
  return any;
}

std::exception_ptr FrameReporter::finish() {
  thread_ = {};
  pass_on();
  return failure_;
}

}  // namespace wiresum::jobs
