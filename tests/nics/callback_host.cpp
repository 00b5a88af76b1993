// An application with wiresum's RX callback on port 0, and jumbo buffers of its own choosing.
// usage: callback-host FRAMES EAL-ARGUMENT...    It ends when that many have come.
#include <rte_eal.h>
#include <rte_ethdev.h>
#include <wiresum/dpdk.h>

#include <cinttypes>
#include <cstdio>
#include <cstdlib>

namespace {

constexpr uint16_t ring_size = 512;
constexpr uint16_t room = 9216;

bool start_port() {
  rte_eth_conf configuration{};  // NOLINT(bugprone-invalid-enum-default-initialization): 0 is unset
  configuration.rxmode.mtu = 9000;
  configuration.rxmode.offloads = RTE_ETH_RX_OFFLOAD_KEEP_CRC;
  rte_mempool* pool =
      rte_pktmbuf_pool_create("frames", 1023, 0, 0, room + RTE_PKTMBUF_HEADROOM, SOCKET_ID_ANY);
  rte_eth_link link{};
  return pool != nullptr && rte_eth_dev_configure(0, 1, 1, &configuration) == 0 &&
         rte_eth_rx_queue_setup(0, 0, ring_size, SOCKET_ID_ANY, nullptr, pool) == 0 &&
         rte_eth_tx_queue_setup(0, 0, ring_size, SOCKET_ID_ANY, nullptr) == 0 &&
         rte_eth_dev_start(0) == 0 && rte_eth_promiscuous_enable(0) == 0 &&
         rte_eth_link_get(0, &link) == 0;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  const uint64_t wanted = std::strtoull(argv[1], nullptr, 10);
  rte_openlog_stream(stderr);
  if (rte_eal_init(argc - 1, argv + 1) < 0 || !start_port()) return 2;
  wiresum_dpdk_check* check =
      wiresum_dpdk_attach(0, 0, WIRESUM_DPDK_FCS_AUTO, WIRESUM_DPDK_DROP_BAD, nullptr, nullptr);
  if (check == nullptr) return 2;
  std::fputs("listening\n", stderr);

  uint64_t delivered = 0;
  while (wiresum_dpdk_read(check).frames < wanted) {
    rte_mbuf* mbufs[32];
    const uint16_t count = rte_eth_rx_burst(0, 0, mbufs, 32);
    delivered += count;
    rte_pktmbuf_free_bulk(mbufs, count);
  }
  const wiresum_dpdk_counters counters = wiresum_dpdk_read(check);
  std::printf(R"({"frames":%)" PRIu64 R"(,"good":%)" PRIu64 R"(,"bad":%)" PRIu64
              R"(,"delivered":%)" PRIu64 "}\n",
              counters.frames, counters.fcs_good, counters.bad_frames, delivered);
  wiresum_dpdk_detach(check);
  rte_eth_dev_stop(0);
  rte_eth_dev_close(0);
  return rte_eal_cleanup();
}
