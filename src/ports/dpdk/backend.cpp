#include "ports/dpdk/backend.hpp"

#include <pthread.h>
#include <rte_launch.h>
#include <rte_lcore.h>

#include "ports/dpdk/ring_feeder.hpp"
#include "ports/dpdk_module.hpp"
#include "ports/shell_word.hpp"

namespace wiresum::ports::dpdk {

std::vector<uint16_t> port_ids() {
  std::vector<uint16_t> ids;
  for (uint16_t id = 0; id < RTE_MAX_ETHPORTS; ++id) {
    // A port that has an owner is part of another, such as a bond.
    if (rte_eth_find_next_owned_by(id, RTE_ETH_DEV_NO_OWNER) == id) ids.push_back(id);
  }
  return ids;
}

uint16_t find_port(const std::string& wanted) {
  const std::vector<uint16_t> ids = port_ids();
  if (ids.empty()) throw std::runtime_error(no_dpdk_port_advice);
  std::string names;
  for (const uint16_t id : ids) {
    if (wanted == port_name(id) || wanted == std::to_string(id)) return id;
    names += fmt::format("{}{} ({})", names.empty() ? "" : ", ", id, port_name(id));
  }
  if (wanted.empty() && ids.size() == 1) return ids[0];
  if (wanted.empty())
    throw std::runtime_error("DPDK has several ports: give --port one of " + names);
  throw std::runtime_error(fmt::format("DPDK has no port '{}': choose one of {}", wanted, names));
}

std::vector<PortSurvey> EalBackend::survey() {
  const std::vector<uint16_t> ids = port_ids();
  std::vector<PortSurvey> all;
  for (const uint16_t id : ids) {
    const Device device(id, true);
    std::string& command = all.emplace_back(device.survey()).command = "wiresum live --dpdk";
    if (ids.size() > 1) command += " --port " + shell_word(device.name);
    if (!device.interface.empty()) command += " --configure --promiscuous";
    if (!arguments_.empty()) command += " --";
    for (const std::string& word : arguments_) command += ' ' + shell_word(word);
  }
  return all;
}

std::unique_ptr<Port> EalBackend::open(const PortOptions& options) {
  const std::lock_guard lock(opening_);
  const uint16_t id = find_port(options.name);
  if (!open_ports_[id].expired()) {
    throw std::runtime_error(port_name(id) +
                             " is named twice, or is in use: choose two different ports");
  }
  std::unique_ptr<DpdkPort> port = make_port(Device(id, options.receives), options);
  open_ports_[id] = port->life();
  return port;
}

void EalBackend::choose_cores() {
  unsigned lcore = 0;
  RTE_LCORE_FOREACH_WORKER(lcore) {
    if (rte_eal_get_lcore_state(lcore) == WAIT) cores_.push_back(rte_lcore_cpuset(lcore));
  }
  if (cores_.empty()) cores_.push_back(rte_lcore_cpuset(rte_get_main_lcore()));
}

size_t EalBackend::max_workers() const noexcept { return cores_.size(); }

// A worker is the pipeline's own thread, on the processor of an lcore that stays asleep.
// Registering gives it a cache in each pool.
void EalBackend::enter_worker(size_t index) noexcept {
  pthread_setaffinity_np(pthread_self(), sizeof(rte_cpuset_t), &cores_[index]);
  rte_thread_register();
}

void EalBackend::leave_worker() noexcept { rte_thread_unregister(); }

std::unique_ptr<Feeder> EalBackend::feeder(Port& loopback, std::span<const Frame> frames,
                                           Cache cache) {
  const bool fcs_is_beyond = loopback.status().fcs_place == FcsPlace::beyond;
  return std::make_unique<RingFeeder>(static_cast<DpdkPort&>(loopback).id(), frames, fcs_is_beyond,
                                      cache);
}

namespace {

class BorrowedEal final : public EalBackend {
 public:
  BorrowedEal() {
    if (rte_lcore_count() == 0) {
      throw std::runtime_error(
          "there is no EAL to borrow: call rte_eal_init() first, and link DPDK's shared libraries");
    }
    choose_cores();
  }

 private:
  std::unique_ptr<DpdkPort> make_port(Device device, const PortOptions& options) override {
    // Never freed, since a port that goes on running may still hold their mbufs.
    static auto* const pools = new Pools;
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    return std::make_unique<DpdkPort>(std::move(device), options, *pools);
  }
};

}  // namespace
}  // namespace wiresum::ports::dpdk

wiresum::ports::DpdkBackend* wiresum_dpdk_borrowed_backend() {
  return new wiresum::ports::dpdk::BorrowedEal;
}
