// Lists the ports that `live` could use. It changes nothing and sends nothing.
#pragma once

#include "ports/port.hpp"

namespace wiresum::jobs {

struct Survey {
  std::vector<ports::PortSurvey> interfaces;
  std::optional<std::vector<ports::PortSurvey>> dpdk_ports;  // if they were asked for
};

// `dpdk` may be null.
inline Survey survey(ports::Backend* dpdk) {
  Survey found{ports::start_pcap()->survey()};
  if (dpdk != nullptr) found.dpdk_ports = dpdk->survey();
  return found;
}

}  // namespace wiresum::jobs
