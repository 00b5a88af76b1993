#include "ports/pipeline.hpp"

#include <utility>

#include "ports/clock.hpp"

namespace wiresum::ports {

Pipeline::Pipeline(Backend& backend, const std::vector<Queue*>& queues, const LaneOptions& options,
                   uint64_t count)
    : backend_(backend), allowance_(count == 0 ? UINT64_MAX : count) {
  for (Queue* queue : queues) {
    stations_.emplace_back(*queue, options, count == 0 ? nullptr : &allowance_);
  }
  const size_t workers = std::min(queues.size(), backend.max_workers());
  try {
    for (size_t i = 0; i < workers; ++i) threads_.emplace_back(&Pipeline::work, this, i, workers);
  } catch (const std::system_error&) {
    stop();
    throw;
  }
}

void Pipeline::Station::publish() {
  StagedInspector& inspector = lane.inspector();
  const uint64_t now = now_ns();
  if (inspector.tally().frames != judged || judged_ns == 0) {
    judged = inspector.tally().frames;
    judged_ns = now;
  } else if (now - judged_ns > second) {
    inspector.flush();  // a quiet link must not keep a doubtful frame waiting for evidence
  }
  hand_over();
}

void Pipeline::Station::hand_over() {
  Health health = lane.hand_over();
  const std::lock_guard lock(mutex);
  published = {lane.inspector().tally(), lane.forwarding()};
  unclaimed.push_back(std::move(health));
}

void Pipeline::work(size_t worker, size_t workers) noexcept {
  const Worker entered(backend_, worker);
  try {
    std::vector<Station*> own;
    for (size_t at = worker; at < stations_.size(); at += workers) own.push_back(&stations_[at]);
    poll(own);
    for (Station* station : own) drain(*station);
  } catch (const std::exception& error) {
    fail(error);
  } catch (...) {
    fail(std::runtime_error("a callback threw something that is no std::exception"));
  }
}

void Pipeline::poll(const std::vector<Station*>& own) {
  uint64_t answered = 0;
  while (end_ns_.load(std::memory_order_relaxed) == 0 && allowance_ != 0) {
    size_t frames = 0;
    for (Station* station : own) frames += station->lane.step();
    if (frames == 0) own[0]->lane.queue().wait();
    if (const uint64_t asked = requests_.load(std::memory_order_relaxed); asked != answered) {
      answered = asked;
      for (Station* station : own) station->publish();
    }
  }
}

void Pipeline::drain(Station& station) {
  Queue& queue = station.lane.queue();
  while (allowance_ != 0) {
    const size_t frames = station.lane.step();
    if (!queue.has_backlog(end_ns_)) break;
    if (frames == 0) queue.wait();
  }
}

void Pipeline::fail(const std::exception& error) noexcept {
  const std::lock_guard lock(fault_mutex_);
  if (fault_.empty()) fault_ = error.what();
  failed_ = true;
}

bool Pipeline::has_ended() const noexcept { return failed_ || allowance_ == 0; }

void Pipeline::stop() {
  if (end_ns_ != 0) return;
  end_ns_ = now_ns(CLOCK_REALTIME);
  for (std::thread& thread : threads_) thread.join();
  for (Station& station : stations_) {
    try {
      station.lane.inspector().finish();
    } catch (const std::exception& error) {
      fail(error);
    }
    station.hand_over();
  }
}

Pipeline::Totals Pipeline::totals() {
  Totals totals;
  for (Station& station : stations_) {
    const std::lock_guard lock(station.mutex);
    totals.tally += station.published.tally;
    totals.forwarding += station.published.forwarding;
  }
  ++requests_;
  return totals;
}

Health Pipeline::take_health() {
  Health all;
  for (Station& station : stations_) {
    std::unique_lock lock(station.mutex);
    const std::vector<Health> parts = std::exchange(station.unclaimed, {});
    lock.unlock();
    for (const Health& part : parts) all += part;
  }
  return all;
}

std::vector<Pipeline::QueueResult> Pipeline::results() {
  std::vector<QueueResult> results;
  for (Station& station : stations_) {
    const StagedInspector& inspector = station.lane.inspector();
    results.push_back(
        {station.lane.queue().name, inspector.tally().frames, inspector.fcs_decisions()});
  }
  return results;
}

}  // namespace wiresum::ports
