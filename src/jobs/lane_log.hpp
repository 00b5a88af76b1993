// What `live` keeps of one lane's frames. Each lane has its own, so that a link on which every
// frame fails makes no lane wait for another.
#pragma once

#include <condition_variable>
#include <mutex>

#include "jobs/failure_log.hpp"
#include "jobs/frame_backlog.hpp"
#include "ports/lane.hpp"

namespace wiresum::jobs {

// The settings of `live`'s lanes, which `bench` times.
inline InspectorSettings live_settings(InspectorSettings settings) noexcept {
  settings.keeps_health = true;
  return settings;
}

class alignas(128) LaneLog final : public ports::LaneObserver {
 public:
  // With `keeps_frames`, another thread must keep calling take_frames(), or the lane will wait.
  LaneLog(const std::string& source, bool keeps_frames) : keeps_frames_(keeps_frames) {
    failures_.begin(source);
  }

  // On the lane's thread.
  void observe(const InspectedFrame& inspected) override;
  bool only_counts_line_errors() const noexcept override {
    return !keeps_frames_ && failures_.has_all_examples();
  }
  void count(const LineError& error) override;
  void publish() override;

  // On any thread.
  FrameBacklog take_frames();
  std::vector<Blame::Count> published_blame() const;

  // Once the lane has stopped.
  const FailureLog& failures() const noexcept { return failures_; }

 private:
  FailureLog failures_;
  bool has_news_ = false;
  bool keeps_frames_;

  // Guards the rest, between this lane and the threads that report. No other lane takes it.
  mutable std::mutex mutex_;
  std::condition_variable emptied_;
  FrameBacklog backlog_;
  std::vector<Blame::Count> blame_;
};

}  // namespace wiresum::jobs
