// Shows a burst of mbufs as frames, in place unless they are chained.
#pragma once

#include <array>
#include <atomic>
#include <vector>

#include "ports/dpdk/drivers.hpp"

struct rte_mbuf;

namespace wiresum::ports::dpdk {

// Serves one thread.
class MbufReader {
 public:
  // While the FCS is `sought`, the place where the `driver` should leave it is tried first.
  explicit MbufReader(FcsPlace place, const KeptFcs& driver = {}) noexcept;

  // Up to `burst_size`. The frames are numbered, and valid until the next call.
  Burst& read(std::span<rte_mbuf* const> mbufs);

  // Whether the last burst's mbufs are all whole, unshared and of one pool.
  bool was_plain() const noexcept { return was_plain_; }

  // From any thread.
  FcsPlace place() const noexcept { return place_.load(std::memory_order_relaxed); }

 private:
  void settle(FcsPlace place) noexcept;
  std::array<uint32_t, 4> buffer_ends(const rte_mbuf& mbuf) const noexcept;
  bool holds_whole_fcs(const rte_mbuf& last) const noexcept;
  bool was_stripped(const rte_mbuf& first) const noexcept;
  bool may_have_lost_fcs(const rte_mbuf& first) const noexcept;
  void seek_fcs(std::span<rte_mbuf* const> mbufs);
  void read_awkward(const rte_mbuf& mbuf, bool fcs_beyond, size_t slot);

  std::atomic<FcsPlace> place_;
  KeptFcs driver_;
  uint64_t count_ = 0;
  bool was_plain_ = false;
  Burst burst_;
  std::array<std::vector<uint8_t>, burst_size> gathered_;
};

}  // namespace wiresum::ports::dpdk
