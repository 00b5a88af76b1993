// Passes the frames that `live`'s lanes have kept on to a listener, from a thread of its own. No
// lane then formats, writes or calls back, and a slow listener holds one up only once its backlog
// is full.
#pragma once

#include <atomic>
#include <exception>
#include <thread>

#include "jobs/lane_log.hpp"
#include "jobs/summary.hpp"

namespace wiresum::jobs {

class FrameReporter {
 public:
  struct Source {
    std::string name;
    LaneLog* log;
  };

  // It must outlive the lanes' threads, which may be waiting for it.
  FrameReporter(std::vector<Source> sources, FrameListener& listener);

  // The listener has thrown, and is given no more.
  bool has_failed() const noexcept { return has_failed_; }
  // For after the lanes have stopped: passes on the rest. Gives what the listener threw, if it did.
  std::exception_ptr finish();

 private:
  bool pass_on() noexcept;

  std::vector<Source> sources_;
  FrameListener& listener_;
  const Source* begun_ = nullptr;
  std::exception_ptr failure_;
  std::atomic<bool> has_failed_ = false;
  std::jthread thread_;
};

}  // namespace wiresum::jobs
