#pragma once

#include "base/random.hpp"
#include "ports/dpdk/pool.hpp"
#include "ports/port.hpp"

namespace wiresum::ports::dpdk {

// Each frame has an mbuf of its own for good. The receiver frees it as it would any other, and its
// bytes are still there when it is next taken from the pool.
class RingFeeder final : public Feeder {
 public:
  // Both the receiver and the feeder must run on one thread.
  RingFeeder(uint16_t port, std::span<const Frame> frames, bool fcs_is_beyond, Cache cache);

  size_t feed() override;

 private:
  void collect();

  uint16_t port_;
  Cache cache_;
  size_t uncounted_;  // bytes of each frame that lie beyond its length
  Pool pool_;
  std::vector<rte_mbuf*> mbufs_;
  std::vector<uint16_t> sizes_;
  Random random_{1};
  size_t fed_ = 0;
};

}  // namespace wiresum::ports::dpdk
