#include "jobs/bench.hpp"

#include <future>

#include "ports/throughput.hpp"

namespace wiresum::jobs {
namespace {

using ports::Cache;
using ports::Workload;

// A ring port for each core.
class Rings {
 public:
  Rings(ports::DpdkBackend& backend, const BenchPlan& options)
      : backend_(backend), seconds_(options.seconds) {
    for (size_t core = 0; core < options.cores; ++core)
      ports_.push_back(backend.open(ports::ring_port_options(core)));
  }

  Rate of_bare_port(const Workload& workload) {
    return on_each_core(workload, Cache::warm, [&](ports::Queue& queue, ports::Feeder& feeder) {
      const auto empty_port = [&] {
        while (queue.receive().count != 0) queue.discard();
      };
      return measure_rate([&] { return ports::time_one_pass(feeder, empty_port); }, seconds_);
    });
  }

  // Adds to the row's counts of frames.
  Rate of_lanes(const Workload& workload, Cache cache, BenchRow& row) {
    std::mutex mutex;
    return on_each_core(workload, cache, [&](ports::Queue& queue, ports::Feeder& feeder) {
      CheckedLane lane(queue, workload, row.fcs_only);
      const Rate rate = measure_rate([&] { return lane.pass(feeder); }, seconds_);
      const std::lock_guard lock(mutex);
      row.frames += lane.tally().frames;
      row.bad_frames += lane.tally().bad_frames;
      return rate;
    });
  }

 private:
  // Runs `measure` on all the cores at once, and adds up their rates.
  Rate on_each_core(const Workload& workload, Cache cache,
                    const std::function<Rate(ports::Queue&, ports::Feeder&)>& measure) {
    std::vector<std::unique_ptr<ports::Feeder>> feeders;
    feeders.reserve(ports_.size());
    for (const auto& port : ports_)
      feeders.push_back(backend_.feeder(*port, workload.frames(), cache));
    std::vector<std::future<Rate>> rates;
    rates.reserve(ports_.size());
    for (size_t core = 0; core < ports_.size(); ++core) {
      rates.push_back(std::async(std::launch::async, [&, core] {
        const ports::Worker worker(backend_, core);
        return measure(*ports_[core]->queues()[0], *feeders[core]);
      }));
    }
    Rate total;
    for (std::future<Rate>& rate : rates) total += rate.get();
    return total;
  }

  ports::DpdkBackend& backend_;
  double seconds_;
  std::vector<std::unique_ptr<ports::Port>> ports_;
};

Workload::Options frames_for(const BenchPlan& options, size_t size) {
  return {.size = size, .seed = options.seed, .protocol = options.protocol, .flows = options.flows};
}

}  // namespace

bool bench_ring(ports::DpdkBackend& backend, const BenchPlan& options, BenchListener& listener) {
  Rings rings(backend, options);
  listener.begin_ring(rings.of_bare_port(Workload(frames_for(options, options.sizes.front()))));
  for (const bool fcs_only : {true, false}) {
    for (const size_t size : options.sizes) {
      if (says_stop(options.is_stopped)) return false;
      Workload::Options frames = frames_for(options, size);
      frames.noise = options.noise;
      if (!options.noise) frames.faults = Workload::faults_for(options.bad_share);
      const Workload workload(frames);
      BenchRow row{.size = size, .mean_size = workload.mean_size(), .fcs_only = fcs_only};
      row.rate = rings.of_lanes(workload, Cache::warm, row);
      if (ports::can_flush_cache) row.cold_rate = rings.of_lanes(workload, Cache::cold, row);
      listener.take(row);
    }
  }
  return true;
}

bool bench_ports(ports::Backend& backend, const std::string& from, const std::string& to,
                 const BenchPlan& options, BenchListener& listener) {
  const auto receiver = backend.open({.name = to, .receives = true, .sends = from == to});
  const auto other = from == to ? nullptr : backend.open({.name = from, .sends = true});
  ports::Port& sender = other ? *other : *receiver;
  listener.begin_ports(sender.status().name, receiver->status().name);
  for (const size_t size : options.sizes) {
    Workload::Options frames = frames_for(options, size);
    frames.addresses = ports::addresses_between(sender, *receiver);
    const Workload workload(frames);
    const ports::Throughput found = ports::search_throughput(
        [&](double rate) {
          return ports::run_trial(backend, sender, *receiver, workload, rate, options.seconds,
                                  options.is_stopped);
        },
        options.is_stopped);
    if (says_stop(options.is_stopped)) return false;
    listener.take({.size = size,
                   .mean_size = workload.mean_size(),
                   .rate = {found.frames_per_second},
                   .is_sender_bound = found.sender_bound,
                   .trials = found.trials});
  }
  return true;
}

}  // namespace wiresum::jobs
