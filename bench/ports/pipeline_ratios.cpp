// The pipeline beside a plain loop over DPDK's own functions, on one core and the same ring port.
// Both take each burst from the port, check the FCS, IPv4 and UDP, and free it.
#include <rte_ethdev.h>
#include <rte_ip.h>
#include <rte_net_crc.h>
#include <rte_udp.h>

#include <cmath>

#include "ports/dpdk_module.hpp"
#include "ports/ring_bench.hpp"
#include "support/ratio.hpp"

namespace {

using namespace wiresum;

constexpr size_t faults = 1;
constexpr int rounds = 4000;

bool is_sound(const rte_mbuf& mbuf) {
  const auto* bytes = rte_pktmbuf_mtod(&mbuf, const uint8_t*);
  const uint32_t covered = mbuf.data_len - RTE_ETHER_CRC_LEN;
  if (rte_net_crc_calc(bytes, covered, RTE_NET_CRC32_ETH) != le32(bytes + covered)) return false;
  if (be16(bytes + 12) != RTE_ETHER_TYPE_IPV4) return true;
  const auto* ip = reinterpret_cast<const rte_ipv4_hdr*>(bytes + RTE_ETHER_HDR_LEN);
  if (rte_ipv4_cksum(ip) != 0) return false;
  return ip->next_proto_id != IPPROTO_UDP ||
         rte_ipv4_udptcp_cksum_verify(ip, bytes + RTE_ETHER_HDR_LEN + rte_ipv4_hdr_len(ip)) == 0;
}

uint64_t plain_pass(ports::Feeder& feeder) {
  size_t bad = 0;
  const uint64_t time = ports::time_one_pass(feeder, [&] {
    rte_mbuf* mbufs[ports::burst_size];
    while (const uint16_t count = rte_eth_rx_burst(0, 0, mbufs, ports::burst_size)) {
      for (const rte_mbuf* mbuf : std::span(mbufs, count)) bad += !is_sound(*mbuf);
      rte_pktmbuf_free_bulk(mbufs, count);
    }
  });
  if (bad != 2 * faults) throw std::runtime_error("the plain loop miscounted the bad frames");
  return time;
}

void compare(ports::DpdkBackend& backend, ports::Port& port, size_t size, double target) {
  const ports::Workload workload(size, faults, 1);
  const auto feeder = backend.feeder(port, workload.frames());
  ports::CheckedLane lane(*port.queues()[0], workload, false);
  uint64_t ours = UINT64_MAX;
  uint64_t theirs = UINT64_MAX;
  for (int round = 0; round < rounds; ++round) {
    ours = std::min(ours, lane.pass(*feeder));
    // Seldom, since it runs CPUID, which in a virtual machine would leave the peer a cold core.
    if (round % 100 == 0) {
      rte_net_crc_set_alg(round % 200 == 0 ? RTE_NET_CRC_AVX512 : RTE_NET_CRC_SSE42);
    }
    theirs = std::min(theirs, plain_pass(*feeder));
  }
  const auto each = [](uint64_t time) {
    return static_cast<double>(time) / ports::Workload::frame_count;
  };
  bench::print_row(fmt::format("DPDK pipeline, FCS + IPv4 + UDP, {}",
                               size == traffic::imix ? "IMIX" : fmt::format("{} bytes", size)),
                   each(ours), "a loop over DPDK's functions", each(theirs), {.target = target});
}

// The pipeline on other traffic, beside itself on plain IMIX.
void compare_with_plain(ports::DpdkBackend& backend, ports::Port& port, std::string_view work,
                        const std::string& protocol, double bad_share, double target) {
  const ports::Workload workloads[] = {
      {traffic::imix, ports::Workload::faults_for(bad_share), 1, {}, protocol},
      {traffic::imix, faults, 1}};
  double best[] = {HUGE_VAL, HUGE_VAL};
  // The port has room for one workload at a time.
  for (size_t turn = 0; turn < 10; ++turn) {
    const auto feeder = backend.feeder(port, workloads[turn % 2].frames());
    ports::CheckedLane lane(*port.queues()[0], workloads[turn % 2], false);
    for (int round = 0; round < rounds / 5; ++round) {
      best[turn % 2] = std::min(
          best[turn % 2], static_cast<double>(lane.pass(*feeder)) / ports::Workload::frame_count);
    }
  }
  bench::print_row(work, best[0], "the same on plain IMIX", best[1], {.target = target});
}

}  // namespace

int main() try {
  std::vector<std::string> arguments = ports::ring_eal_arguments();
  arguments.emplace_back("--force-max-simd-bitwidth=512");
  const std::unique_ptr<ports::DpdkBackend> backend(wiresum_dpdk_backend(arguments));
  const std::unique_ptr<ports::Port> port = backend->open(ports::ring_port_options());
  bench::print_heading();
  compare(*backend, *port, 64, 3);
  compare(*backend, *port, traffic::imix, 1);
  compare(*backend, *port, 1518, 0);
  compare_with_plain(*backend, *port, "DPDK pipeline, VXLAN", "vxlan", 0.001, 1 / 1.5);
  compare_with_plain(*backend, *port, "DPDK pipeline, GTP-U", "gtp", 0.001, 1 / 1.5);
  compare_with_plain(*backend, *port, "DPDK pipeline, RoCEv2", "roce", 0, 1);
  compare_with_plain(*backend, *port, "DPDK pipeline, one frame in ten bad", "udp", 0.1, 0.5);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
