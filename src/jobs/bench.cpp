#include "jobs/bench.hpp"

#include "ports/ring_bench.hpp"
#include "ports/throughput.hpp"

namespace wiresum::jobs {

bool bench_ring(ports::DpdkBackend& backend, const BenchPlan& options, BenchListener& listener) {
  const std::unique_ptr<ports::Port> port = backend.open(ports::ring_port_options());
  const size_t faults = ports::Workload::faults_for(options.bad_share);
  listener.begin_ring();
  for (const bool fcs_only : {true, false}) {
    for (const size_t size : options.sizes) {
      if (says_stop(options.is_stopped)) return false;
      const ports::Workload workload(size, faults, options.seed, {}, options.protocol);
      const auto feeder = backend.feeder(*port, workload.frames());
      const ports::RingResult result =
          ports::measure_lane(*port->queues()[0], *feeder, workload, fcs_only, options.seconds);
      listener.take({size, workload.mean_size(), result.frames_per_second, fcs_only, result.frames,
                     result.bad_frames});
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
    const ports::Workload workload(size, 0, options.seed,
                                   ports::addresses_between(sender, *receiver), options.protocol);
    const ports::Throughput found = ports::search_throughput(
        [&](double rate) {
          return ports::run_trial(backend, sender, *receiver, workload, rate, options.seconds,
                                  options.is_stopped);
        },
        options.is_stopped);
    if (says_stop(options.is_stopped)) return false;
    listener.take({.size = size,
                   .mean_size = workload.mean_size(),
                   .frames_per_second = found.frames_per_second,
                   .is_sender_bound = found.sender_bound,
                   .trials = found.trials});
  }
  return true;
}

}  // namespace wiresum::jobs
