// Runs a lane for each receive queue, on worker threads that share nothing they write.
#pragma once

#include <deque>
#include <mutex>
#include <thread>

#include "ports/lane.hpp"

namespace wiresum::ports {

// Its own functions are for one thread, which is no worker.
class Pipeline {
 public:
  struct Totals {
    Tally tally;
    Forwarding forwarding;
  };
  struct QueueResult {
    std::string name;
    uint64_t frames = 0;
    std::vector<FcsDecision> fcs;
  };

  // Starts at once, and ends by itself after `count` frames, if that is not 0.
  Pipeline(Backend& backend, const std::vector<Queue*>& queues, const LaneOptions& options,
           uint64_t count = 0);
  ~Pipeline() { stop(); }

  // As of the call before, since the workers copy their counts only when asked; final after stop().
  Totals totals();
  // Of the frames that the workers have counted since the last call.
  Health take_health();
  // The count has been reached, or a worker has failed.
  bool has_ended() const noexcept;
  // Inspects what had already come, and joins the workers.
  void stop();

  // These two are for after stop().
  std::vector<QueueResult> results();
  const std::string& fault() const noexcept { return fault_; }

 private:
  struct alignas(128) Station {
    Station(Queue& queue, const LaneOptions& options, std::atomic<uint64_t>* allowance)
        : lane(queue, options, allowance) {}

    void publish();
    void hand_over();

    Lane lane;
    uint64_t judged = 0;  // frames, and since when that has stood
    uint64_t judged_ns = 0;
    std::mutex mutex;
    Totals published;
    std::vector<Health> unclaimed;
  };

  void work(size_t worker, size_t workers) noexcept;
  void poll(const std::vector<Station*>& own);
  void drain(Station& station);
  void fail(const std::exception& error) noexcept;

  Backend& backend_;
  std::deque<Station> stations_;
  std::vector<std::thread> threads_;
  std::mutex fault_mutex_;
  std::string fault_;
  std::atomic<bool> failed_ = false;
  std::atomic<uint64_t> requests_ = 0;
  std::atomic<uint64_t> end_ns_ = 0;              // since the epoch; 0 while running
  alignas(128) std::atomic<uint64_t> allowance_;  // written only if there is a count
};

}  // namespace wiresum::ports
