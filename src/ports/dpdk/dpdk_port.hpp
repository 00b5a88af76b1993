#pragma once

#include <rte_ethdev.h>

#include <optional>

#include "ports/dpdk/counts.hpp"
#include "ports/dpdk/device.hpp"
#include "ports/dpdk/dpdk_queue.hpp"
#include "ports/dpdk/pool.hpp"
#include "ports/kernel/interface.hpp"

namespace wiresum::ports::dpdk {

class DpdkPort final : public Port {
 public:
  // Configures and starts it, and stops it at the end.
  DpdkPort(Device device, const std::optional<Device>& partner, const PortOptions& options,
           size_t workers, Pools& pools);
  // Takes it as the program has set it up, and leaves it so.
  DpdkPort(Device device, const PortOptions& options, Pools& pools);

  PortStatus status() override;
  std::array<uint8_t, 6> address() const override;
  std::vector<Queue*> queues() override;
  void forward_to(Port& other) override;
  size_t longest_frame() const noexcept override { return longest_frame_; }
  std::string how_to_send(size_t frame_size) const override;
  size_t send(std::span<const wiresum_frame> frames) override;
  uint64_t finish_sending() override;

  uint16_t id() const noexcept { return device_.id; }
  // Expires with the port.
  std::weak_ptr<const void> life() const noexcept { return life_; }

 private:
  struct Stop {
    void operator()(const uint16_t* id) const noexcept { rte_eth_dev_stop(*id); }
  };

  void take_interface(const PortOptions& options);
  void choose_queues(const std::optional<Device>& partner, const PortOptions& options,
                     size_t workers);
  void configure(const PortOptions& options);
  void start(const PortOptions& options, Pools& pools);
  void adopt(const PortOptions& options, Pools& pools);
  void find_longest_frame() noexcept;
  void begin(const PortOptions& options);
  void open_filters(bool promiscuous);
  void make_queues(const PortOptions& options);
  void describe_fcs(PortStatus& status) const;
  bool adds_fcs() const noexcept;
  bool fill(rte_mbuf* mbuf, wiresum_frame frame) noexcept;
  void advise_on_loss(PortStatus& status) const;

  std::shared_ptr<const void> life_ = std::make_shared<bool>();
  Device device_;
  const Driver& driver_ = device_.driver;
  std::optional<KernelInterface> interface_;  // that the kernel shares with this driver
  std::optional<AfPacket> af_packet_;
  uint16_t rx_queues_ = 1;
  uint16_t tx_queues_ = 1;
  uint16_t rx_descriptors_ = 2048;
  uint16_t tx_descriptors_ = 1024;
  size_t mtu_ = RTE_ETHER_MTU;
  size_t largest_mtu_ = 0;  // that --mtu could give it
  size_t longest_frame_ = 0;
  bool keeps_fcs_ = false;
  bool admits_bad_frames_ = false;
  bool promiscuous_ = false;
  rte_mempool* pool_ = nullptr;
  bool could_use_more_cores_ = false;
  std::optional<CountReader> counters_;
  NicTally tally_;
  uint64_t send_errors_before_ = 0;
  std::unique_ptr<const uint16_t, Stop> running_;
  std::vector<std::unique_ptr<DpdkQueue>> queues_;
};

}  // namespace wiresum::ports::dpdk
