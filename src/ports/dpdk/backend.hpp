// What an EAL of our own and one of the program's have in common: their ports and their cores.
#pragma once

#include <mutex>

#include "ports/dpdk/dpdk_port.hpp"

namespace wiresum::ports::dpdk {

std::vector<uint16_t> port_ids();
// By name or number; an empty name is the only one.
uint16_t find_port(const std::string& wanted);

class EalBackend : public DpdkBackend {
 public:
  std::vector<PortSurvey> survey() override;
  std::unique_ptr<Port> open(const PortOptions& options) override;
  size_t max_workers() const noexcept override;
  void enter_worker(size_t index) noexcept override;
  void leave_worker() noexcept override;
  std::unique_ptr<Feeder> feeder(Port& loopback, std::span<const Frame> frames,
                                 Cache cache) override;

 protected:
  // Those of the worker lcores that are idle, or else that of the main one.
  void choose_cores();
  virtual std::unique_ptr<DpdkPort> make_port(Device device, const PortOptions& options) = 0;

  std::vector<std::string> arguments_;  // for the commands that a survey suggests

 private:
  std::vector<rte_cpuset_t> cores_;
  std::mutex opening_;
  std::map<uint16_t, std::weak_ptr<const void>> open_ports_;
};

}  // namespace wiresum::ports::dpdk
