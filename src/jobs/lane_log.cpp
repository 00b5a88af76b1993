#include "jobs/lane_log.hpp"

#include <utility>

namespace wiresum::jobs {

void LaneLog::observe(const InspectedFrame& inspected) {
  const Suspect suspect = inspected.failed ? failures_.add(inspected) : Suspect::unknown;
  has_news_ |= inspected.failed;
  if (!keeps_frames_) return;
  std::unique_lock lock(mutex_);
  emptied_.wait(lock, [&] { return !backlog_.is_full(); });
  backlog_.keep(inspected, suspect);
}

void LaneLog::count(const LineError& error) {
  failures_.add(error);
  has_news_ = true;
}

void LaneLog::publish() {
  if (!std::exchange(has_news_, false)) return;
  std::vector<Blame::Count> counts = failures_.blame().counts();
  const std::lock_guard lock(mutex_);
  blame_.swap(counts);
}

FrameBacklog LaneLog::take_frames() {
  const std::lock_guard lock(mutex_);
  emptied_.notify_one();
  return std::exchange(backlog_, {});
}

std::vector<Blame::Count> LaneLog::published_blame() const {
  const std::lock_guard lock(mutex_);
  return blame_;
}

}  // namespace wiresum::jobs
