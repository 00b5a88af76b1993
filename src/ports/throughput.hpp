// The highest rate at which frames get from one port to another and are inspected, with none lost:
// the search of RFC 2544, 26.1.
#pragma once

#include <functional>

#include "ports/port.hpp"
#include "ports/workload.hpp"

namespace wiresum::ports {

struct Trial {
  double frames_per_second = 0;  // that the sender achieved
  uint64_t lost = 0;
};

struct Throughput {
  double frames_per_second = 0;  // 0 if every trial lost frames
  bool sender_bound = false;     // nothing was lost at the sender's top speed
  unsigned trials = 0;
};

// `trial` is given a rate in frames a second, or 0 for top speed.
Throughput search_throughput(const std::function<Trial(double)>& trial,
                             const StopTest& is_stopped = {});

// Both ports' own MAC addresses, and the IP addresses that RFC 2544 sets aside.
traffic::Addresses addresses_between(const Port& from, const Port& to);

// Throws std::runtime_error if the frames cannot be sent, or if none arrives.
Trial run_trial(Backend& backend, Port& from, Port& to, const Workload& workload, double rate,
                double seconds, const StopTest& is_stopped = {});

}  // namespace wiresum::ports
