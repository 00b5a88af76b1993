// The two benchmarks of `wiresum bench`.
#pragma once

#include "jobs/ring_bench.hpp"

namespace wiresum::jobs {

struct BenchPlan {
  std::vector<size_t> sizes;     // with traffic::imix for IMIX
  std::string protocol = "udp";  // as for the generator
  double bad_share = 0.001;      // of the frames on a ring
  double seconds = 0;            // for each row or trial
  uint64_t seed = 1;
  StopTest is_stopped;
  size_t flows = 64;
  // On a ring.
  std::optional<DamagePlan> noise;  // in place of `bad_share`
  std::string model;                // of that noise, as the user gave it
  size_t cores = 1;
};

struct BenchRow {
  size_t size = 0;
  double mean_size = 0;
  Rate rate;  // between ports, only its median
  bool fcs_only = false;
  // On a ring.
  std::optional<Rate> cold_rate;  // with the frames out of cache
  uint64_t frames = 0;
  uint64_t bad_frames = 0;
  // Between ports.
  bool is_sender_bound = false;
  size_t trials = 0;
};

// Hears of each result as it is measured.
class BenchListener {
 public:
  virtual ~BenchListener() = default;

  virtual void begin_ring(const Rate& bare_port) = 0;
  virtual void begin_ports(const std::string& from, const std::string& to) = 0;
  virtual void take(const BenchRow& row) = 0;
};

// Both return false if they were stopped.
// `backend` must have been started with ports::ring_eal_arguments() for its cores.
bool bench_ring(ports::DpdkBackend& backend, const BenchPlan& options, BenchListener& listener);
// `from` and `to` may be one port that is looped back.
bool bench_ports(ports::Backend& backend, const std::string& from, const std::string& to,
                 const BenchPlan& options, BenchListener& listener);

}  // namespace wiresum::jobs
