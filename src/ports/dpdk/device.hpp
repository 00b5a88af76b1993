// A port that the EAL has probed: what can be known of it without changing it.
#pragma once

#include <rte_ethdev.h>

#include "ports/dpdk/drivers.hpp"

namespace wiresum::ports::dpdk {

std::string port_name(uint16_t id);

struct Device {
  // A net_pcap port may have one interface to receive on and another to send on.
  Device(uint16_t port, bool receives);

  // Throws std::runtime_error if `result` is one of DPDK's errors.
  void require(int result, const char* action) const;
  // The value of the first of `keys` that is among its arguments, as in "iface=eth0,qpairs=2".
  std::string argument(std::initializer_list<std::string_view> keys) const;
  bool offers_fcs() const noexcept {
    return (info.rx_offload_capa & RTE_ETH_RX_OFFLOAD_KEEP_CRC) != 0;
  }
  // Without RSS, a port's further queues get no frames, and some models of it do not have them.
  bool has_working_queues() const noexcept {
    return driver.fixed_queues || info.flow_type_rss_offloads != 0;
  }
  bool link_is_up() const noexcept;
  // Of a NIC that hides frames with a wrong FCS.
  std::string bad_frame_advice() const;
  // All but the command.
  PortSurvey survey() const;

  uint16_t id;
  std::string name;
  rte_eth_dev_info info{};
  Driver driver;
  std::string interface;  // that the kernel shares with this driver; empty for none
};

}  // namespace wiresum::ports::dpdk
