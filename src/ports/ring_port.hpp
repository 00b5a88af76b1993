// DPDK ring ports on which receiving can be timed with no NIC.
#pragma once

#include <functional>

#include "ports/port.hpp"

namespace wiresum::ports {

// DPDK has room for this many ports.
inline constexpr size_t most_ring_ports = 32;

// For so many ports, each with a worker on a processor of its own. It needs no huge pages, no root
// and no device, and leaves nothing behind. Throws std::invalid_argument if the process may not use
// so many processors.
std::vector<std::string> ring_eal_arguments(size_t ports = 1);

inline PortOptions ring_port_options(size_t index = 0, FcsPlace fcs = FcsPlace::inside) {
  return {.name = "net_ring" + std::to_string(index),
          .receives = true,
          .sends = true,
          .fcs = fcs,
          .queues = 1};
}

// Feeds the whole set, and returns the nanoseconds that `receive` took to empty the port. Feeding
// stands for the NIC's work, and is not timed.
uint64_t time_one_pass(Feeder& feeder, const std::function<void()>& receive);

}  // namespace wiresum::ports
