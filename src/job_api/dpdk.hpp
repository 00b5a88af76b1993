// What stands behind the public Dpdk, and the choice of it or libpcap.
#pragma once

#include <wiresum/ports.hpp>

#include <mutex>

#include "job_api/port_files.hpp"
#include "ports/port.hpp"

namespace wiresum {

struct Dpdk::State {
  ports::DpdkBackend& started() {
    const std::lock_guard lock(mutex);
    if (!backend) backend = ports::start_dpdk(eal_arguments);
    return *backend;
  }

  std::vector<std::string> eal_arguments;
  std::mutex mutex;
  std::unique_ptr<ports::DpdkBackend> backend;
};

namespace job_api {

// Refuses first if the job and DPDK's pcap ports would write over each other's files.
inline ports::Backend& backend_for(const std::optional<Dpdk>& dpdk,
                                   const std::vector<std::string>& read = {},
                                   const std::vector<std::string>& written = {}) {
  refuse_shared_files(dpdk ? dpdk->state().eal_arguments : std::vector<std::string>(), read,
                      written);
  if (dpdk) return dpdk->state().started();
  static const std::unique_ptr<ports::Backend> pcap = ports::start_pcap();
  return *pcap;
}

}  // namespace job_api
}  // namespace wiresum
