// The frames on which `measure` runs its trials.
#pragma once

#include <cstdint>
#include <string>

#include "faults/payloads.hpp"
#include "faults/stack.hpp"

namespace wiresum::jobs {

struct Sampled {
  uint64_t frames = 0;
  bool is_cut_short = false;  // there were too many to hold
};

// Gives a capture's frames to each that is not null: to `payloads` as they were on the link, less
// their FCS.
Sampled sample_capture(const std::string& path, const StopTest& is_stopped, Payloads* payloads,
                       StackSample* stack);

// UDP over IPv4 in Ethernet frames of that size, FCS included.
void sample_generated(size_t size, uint64_t seed, StackSample& stack);

}  // namespace wiresum::jobs
