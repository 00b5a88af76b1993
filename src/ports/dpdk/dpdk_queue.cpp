#include "ports/dpdk/dpdk_queue.hpp"

#include <rte_ethdev.h>
#include <rte_mbuf.h>

#include <algorithm>
#include <stdexcept>

#include "ports/clock.hpp"

namespace wiresum::ports::dpdk {
namespace {

// Longer than a NIC takes to make room, and short enough for the receive ring to bridge.
constexpr uint64_t patience_ns = 100'000;

// Unlike rte_pktmbuf_trim(), across segments. An emptied segment is freed.
void trim_fcs(rte_mbuf* mbuf) noexcept {
  if (mbuf->pkt_len <= RTE_ETHER_CRC_LEN) return;
  mbuf->pkt_len -= RTE_ETHER_CRC_LEN;
  mbuf->nb_segs = 1;
  rte_mbuf* last = mbuf;
  uint32_t left = mbuf->pkt_len;
  while (left > last->data_len) {
    left -= last->data_len;
    last = last->next;
    ++mbuf->nb_segs;
  }
  last->data_len = static_cast<uint16_t>(left);
  rte_pktmbuf_free(std::exchange(last->next, nullptr));
}

}  // namespace

Burst& DpdkQueue::receive() {
  held_ = latest_ = rte_eth_rx_burst(setup_.port, setup_.queue, mbufs_.data(), burst_size);
  Burst& frames = reader_.read({mbufs_.data(), held_});
  if (setup_.af_packet != nullptr) setup_.af_packet->mend(frames);
  // Going on would blame frames for a missing FCS, or forward them without their last bytes.
  if (kernel_fcs_ && held_ != 0 && kernel_fcs_->has_changed(frames.bytes(held_ - 1))) {
    throw std::runtime_error(setup_.interface->interface() +
                             ": rx-fcs was changed during the run: start again");
  }
  return frames;
}

// Plain mbufs can go back to their pool without another look at each.
void DpdkQueue::discard() noexcept {
  const auto count = static_cast<unsigned>(std::exchange(held_, 0));
  if (count == 0) return;
  if (reader_.was_plain()) {
    rte_mempool_put_bulk(mbufs_[0]->pool, reinterpret_cast<void**>(mbufs_.data()), count);
  } else {
    rte_pktmbuf_free_bulk(mbufs_.data(), count);
  }
}

size_t DpdkQueue::forward(uint64_t chosen) noexcept {
  const bool trims = exit_.adds_fcs && reader_.place() == FcsPlace::inside;
  rte_mbuf* leaving[burst_size];
  size_t count = 0;
  size_t staying = 0;
  for (size_t i = 0; i < held_; ++i) {
    rte_mbuf* mbuf = mbufs_[i];
    if (trims) trim_fcs(mbuf);
    // Some drivers would drop a frame that is too long and report it as sent.
    if ((chosen >> i & 1) != 0 &&
        fits({rte_pktmbuf_mtod(mbuf, const uint8_t*), mbuf->pkt_len}, exit_.longest_frame)) {
      leaving[count++] = mbuf;
    } else {
      mbufs_[staying++] = mbuf;
    }
  }
  size_t sent = 0;
  for (uint64_t deadline = 0; sent < count;) {
    sent += rte_eth_tx_burst(exit_.port, setup_.queue, leaving + sent,
                             static_cast<uint16_t>(count - sent));
    if (sent == count) break;
    if (deadline == 0) deadline = now_ns() + patience_ns;
    if (now_ns() > deadline) break;
  }
  held_ = std::copy(leaving + sent, leaving + count, mbufs_.begin() + staying) - mbufs_.begin();
  discard();
  return sent;
}

bool DpdkQueue::has_backlog(uint64_t /*end_ns*/) noexcept {
  drained_ += latest_;
  if (latest_ != 0 && drained_ < setup_.capacity) return true;
  drained_ = 0;
  return false;
}

}  // namespace wiresum::ports::dpdk
