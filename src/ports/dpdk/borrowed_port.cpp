// Takes over a port that the program has configured and started.
#include "ports/dpdk/dpdk_port.hpp"

namespace wiresum::ports::dpdk {

DpdkPort::DpdkPort(Device device, const PortOptions& options, Pools& pools)
    : device_(std::move(device)) {
  take_interface(options);
  adopt(options, pools);
  begin(options);
}

void DpdkPort::adopt(const PortOptions& options, Pools& pools) {
  const auto refuse_if = [&](bool is_so, const char* why) {
    if (is_so) throw std::runtime_error(device_.name + ": " + why);
  };
  rx_queues_ = device_.info.nb_rx_queues;
  tx_queues_ = device_.info.nb_tx_queues;
  const bool sends = options.sends || options.forwards;
  // This does nothing to a port that is running.
  refuse_if(rte_eth_dev_start(device_.id) != 0, "configure and start it before handing it over");
  refuse_if(options.receives && rx_queues_ == 0, "it has no receive queue");
  refuse_if(sends && tx_queues_ == 0, "it has no transmit queue");
  refuse_if(options.queues != 0 && options.queues != rx_queues_,
            "its queues are the program's to choose: drop --queues");
  promiscuous_ = rte_eth_promiscuous_get(device_.id) == 1;
  refuse_if(options.promiscuous && !promiscuous_,
            "call rte_eth_promiscuous_enable() before handing it over");

  rte_eth_conf configuration{};  // NOLINT(bugprone-invalid-enum-default-initialization): it is set
  device_.require(rte_eth_dev_conf_get(device_.id, &configuration), "read its configuration");
  const uint64_t receiving = options.receives ? configuration.rxmode.offloads : 0;
  refuse_if((receiving & RTE_ETH_RX_OFFLOAD_TCP_LRO) != 0,
            "LRO leaves sums that look wrong: configure it without");
  refuse_if((receiving & RTE_ETH_RX_OFFLOAD_KEEP_CRC) != 0 &&
                (receiving & (RTE_ETH_RX_OFFLOAD_VLAN_STRIP | RTE_ETH_RX_OFFLOAD_QINQ_STRIP)) != 0,
            "the FCS covers the VLAN tags that it strips: configure it without");
  refuse_if(sends && (configuration.txmode.offloads & RTE_ETH_TX_OFFLOAD_MBUF_FAST_FREE) != 0,
            "MBUF_FAST_FREE allows no mbufs from another pool: configure it without");

  if (uint16_t mtu = 0; rte_eth_dev_get_mtu(device_.id, &mtu) == 0) mtu_ = mtu;
  if (interface_) mtu_ = interface_->mtu();
  if (rte_eth_rxq_info ring{};
      options.receives && rte_eth_rx_queue_info_get(device_.id, 0, &ring) == 0)
    rx_descriptors_ = std::max(ring.nb_desc, rx_descriptors_);
  find_longest_frame();
  if (!options.sends) return;
  // The port may not take chained mbufs, so each frame gets one, with room for a VLAN tag.
  longest_frame_ = std::min<size_t>(longest_frame_, mtu_ + RTE_ETHER_HDR_LEN + RTE_ETHER_CRC_LEN);
  if (rte_eth_txq_info ring{}; rte_eth_tx_queue_info_get(device_.id, 0, &ring) == 0)
    tx_descriptors_ = std::max(ring.nb_desc, tx_descriptors_);
  pool_ = pools.of(device_.id, tx_descriptors_ + 4 * pool_cache_size,
                   std::min<size_t>(round_up(longest_frame_ + 4, 1024), 63 * 1024),
                   rte_eth_dev_socket_id(device_.id));
}

}  // namespace wiresum::ports::dpdk
