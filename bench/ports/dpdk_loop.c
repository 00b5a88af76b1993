#include "ports/dpdk_loop.h"

#include <rte_ethdev.h>
#include <rte_gtp.h>
#include <rte_ip.h>
#include <rte_net_crc.h>
#include <rte_udp.h>
#include <rte_vxlan.h>

/* The IPv4 header in an Ethernet frame, or null. */
static inline const uint8_t* packet_in(const uint8_t* frame) {
  rte_be16_t type = ((const struct rte_ether_hdr*)frame)->ether_type;
  const uint8_t* next = frame + RTE_ETHER_HDR_LEN;
  for (; type == RTE_BE16(RTE_ETHER_TYPE_VLAN); next += sizeof(struct rte_vlan_hdr))
    type = ((const struct rte_vlan_hdr*)next)->eth_proto;
  return type == RTE_BE16(RTE_ETHER_TYPE_IPV4) ? next : NULL;
}

static inline bool has_right_sums(const uint8_t* packet) {
  while (packet != NULL) {
    const struct rte_ipv4_hdr* ip = (const struct rte_ipv4_hdr*)packet;
    if (rte_ipv4_cksum(ip) != 0) return false;
    if (ip->next_proto_id != IPPROTO_UDP) return true;
    const struct rte_udp_hdr* udp = (const struct rte_udp_hdr*)(packet + rte_ipv4_hdr_len(ip));
    if (udp->dgram_cksum != 0 && rte_ipv4_udptcp_cksum_verify(ip, udp) != 0) return false;
    const uint8_t* payload = (const uint8_t*)(udp + 1);
    if (udp->dst_port == RTE_BE16(RTE_VXLAN_DEFAULT_PORT)) {
      packet = packet_in(payload + sizeof(struct rte_vxlan_hdr));
    } else if (udp->dst_port == RTE_BE16(RTE_GTPU_UDP_PORT)) {
      packet = payload + sizeof(struct rte_gtp_hdr);
    } else {
      return true;
    }
  }
  return true;
}

static inline bool is_sound(const struct rte_mbuf* mbuf, struct DpdkLoop loop) {
  const uint8_t* frame = rte_pktmbuf_mtod(mbuf, const uint8_t*);
  if (loop.has_fcs) {
    const uint32_t covered = mbuf->data_len - (loop.fcs_is_beyond ? 0 : RTE_ETHER_CRC_LEN);
    const rte_le32_t stored = *(const unaligned_uint32_t*)(frame + covered);
    if (rte_net_crc_calc(frame, covered, RTE_NET_CRC32_ETH) != rte_le_to_cpu_32(stored))
      return false;
  }
  return has_right_sums(packet_in(frame));
}

/* Each frame's first line at the start of a burst, and the rest of it two frames ahead. */
static inline void prefetch(struct rte_mbuf* const* mbufs, uint16_t count, uint16_t at) {
  for (uint16_t i = 0; at == 0 && i < count; ++i) rte_prefetch0(rte_pktmbuf_mtod(mbufs[i], char*));
  if (at + 2 >= count) return;
  const struct rte_mbuf* ahead = mbufs[at + 2];
  for (unsigned line = RTE_CACHE_LINE_SIZE; line < ahead->data_len; line += RTE_CACHE_LINE_SIZE)
    rte_prefetch0(rte_pktmbuf_mtod_offset(ahead, char*, line));
}

size_t run_dpdk_loop(struct DpdkLoop loop) {
  struct rte_mbuf* mbufs[64];
  size_t bad = 0;
  for (uint16_t count; (count = rte_eth_rx_burst(0, 0, mbufs, loop.burst_size)) != 0;) {
    for (uint16_t i = 0; i < count; ++i) {
      if (loop.prefetches) prefetch(mbufs, count, i);
      bad += !is_sound(mbufs[i], loop);
    }
    rte_pktmbuf_free_bulk(mbufs, count);
  }
  return bad;
}

void run_empty_loop(uint16_t burst_size) {
  struct rte_mbuf* mbufs[64];
  for (uint16_t count; (count = rte_eth_rx_burst(0, 0, mbufs, burst_size)) != 0;)
    rte_pktmbuf_free_bulk(mbufs, count);
}
