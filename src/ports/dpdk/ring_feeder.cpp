#include "ports/dpdk/ring_feeder.hpp"

#include <rte_ethdev.h>

#include <algorithm>
#include <cstring>

namespace wiresum::ports::dpdk {
namespace {

// Frames on the ring at one time. A flush takes a while to drain from the memory's queues, which
// must not fall on a large share of the frames.
constexpr size_t chunk_size(Cache cache) noexcept { return cache == Cache::cold ? 960 : 256; }

// Every line that holds a byte of these frames leaves every level of cache.
void flush([[maybe_unused]] std::span<rte_mbuf* const> mbufs,
           [[maybe_unused]] size_t uncounted) noexcept {
#ifdef __x86_64__
  for (const rte_mbuf* mbuf : mbufs) {
    for (size_t at = 0; at < mbuf->data_len + uncounted; at += RTE_CACHE_LINE_SIZE)
      _mm_clflush(rte_pktmbuf_mtod_offset(mbuf, const char*, at));
  }
  _mm_mfence();
#endif
}

size_t longest(std::span<const Frame> frames) noexcept {
  return std::max<size_t>(RTE_MBUF_DEFAULT_DATAROOM,
                          std::ranges::max(frames, {}, &Frame::size).size);
}

}  // namespace

RingFeeder::RingFeeder(uint16_t port, std::span<const Frame> frames, bool fcs_is_beyond,
                       Cache cache)
    : port_(port),
      cache_(cache),
      uncounted_(fcs_is_beyond ? RTE_ETHER_CRC_LEN : 0),
      pool_(make_pool(frames.size(), longest(frames), SOCKET_ID_ANY, PoolUse::software)) {
  for (const Frame& frame : frames) {
    rte_mbuf* mbuf = rte_pktmbuf_alloc(pool_.get());
    if (mbuf == nullptr) throw std::runtime_error("the feeder's pool ran out");
    std::memcpy(rte_pktmbuf_mtod(mbuf, void*), frame.data, frame.size);
    mbufs_.push_back(mbuf);
    sizes_.push_back(static_cast<uint16_t>(frame.size - uncounted_));
  }
}

// Empties the pool, which makes every mbuf the feeder's again, and shuffles them, so that no branch
// predictor can learn the order of their sizes.
void RingFeeder::collect() {
  for (size_t i = 0; i < mbufs_.size(); ++i) {
    if (rte_mbuf_raw_alloc(pool_.get()) == nullptr) {
      throw std::runtime_error("the receiver did not free every frame that it was fed");
    }
    const size_t other = random_.below(i + 1);
    std::swap(mbufs_[i], mbufs_[other]);
    std::swap(sizes_[i], sizes_[other]);
  }
}

size_t RingFeeder::feed() {
  if (fed_ == mbufs_.size()) {
    collect();
    return fed_ = 0;
  }
  const size_t count = std::min(chunk_size(cache_), mbufs_.size() - fed_);
  // What a driver writes as it receives.
  for (size_t i = fed_; i < fed_ + count; ++i) mbufs_[i]->pkt_len = mbufs_[i]->data_len = sizes_[i];
  if (cache_ == Cache::cold) flush({&mbufs_[fed_], count}, uncounted_);
  if (rte_eth_tx_burst(port_, 0, &mbufs_[fed_], static_cast<uint16_t>(count)) != count) {
    throw std::runtime_error("the ring port was not emptied before it was fed");
  }
  fed_ += count;
  return count;
}

}  // namespace wiresum::ports::dpdk
