/* The peer: what a DPDK application would write for itself. */
#ifndef WIRESUM_BENCH_DPDK_LOOP_H
#define WIRESUM_BENCH_DPDK_LOOP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct DpdkLoop {
  uint16_t burst_size; /* up to 64 */
  bool has_fcs;
  bool fcs_is_beyond; /* the length, where most NICs' drivers leave it */
  bool prefetches;
};

/* Empties port 0, checks the FCS, IPv4 and UDP of each frame, and frees it. It goes under VLAN
 * tags, and into VXLAN and GTP-U. Returns how many frames were bad. */
size_t run_dpdk_loop(struct DpdkLoop loop);

/* The same application with its checks left to an RX callback: it only receives and frees. */
void run_empty_loop(uint16_t burst_size);

#ifdef __cplusplus
}
#endif

#endif
