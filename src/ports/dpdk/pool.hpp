#pragma once

#include <fmt/format.h>
#include <rte_errno.h>
#include <rte_mbuf.h>

#include <map>
#include <memory>
#include <stdexcept>
#include <tuple>

namespace wiresum::ports::dpdk {

inline constexpr unsigned pool_cache_size = 256;

struct FreePool {
  void operator()(rte_mempool* pool) const noexcept { rte_mempool_free(pool); }
};
using Pool = std::unique_ptr<rte_mempool, FreePool>;

// Without huge pages, buffers for a device each start a page, and so all fall into the same few
// cache sets. Buffers that no device writes can be packed, as they are on huge pages.
enum class PoolUse : uint8_t { device, software };

// One thread at a time. `room` is for a frame's bytes.
inline Pool make_pool(size_t count, size_t room, int socket, PoolUse use = PoolUse::device) {
  static unsigned made = 0;
  const std::string name = fmt::format("wiresum{}", made++);
  const auto size = static_cast<unsigned>(count);
  rte_pktmbuf_pool_private layout{.mbuf_data_room_size =
                                      static_cast<uint16_t>(room + RTE_PKTMBUF_HEADROOM)};
  for (const int where : {socket, SOCKET_ID_ANY}) {
    Pool pool(
        use == PoolUse::device
            ? rte_pktmbuf_pool_create(name.c_str(), size, pool_cache_size, 0,
                                      layout.mbuf_data_room_size, where)
            : rte_mempool_create(name.c_str(), size, sizeof(rte_mbuf) + layout.mbuf_data_room_size,
                                 pool_cache_size, sizeof layout, rte_pktmbuf_pool_init, &layout,
                                 rte_pktmbuf_init, nullptr, where, RTE_MEMPOOL_F_NO_IOVA_CONTIG));
    if (pool) return pool;
  }
  throw std::runtime_error(fmt::format(
      "DPDK has no room for {} MB of buffers ({}): reserve more huge pages, or with --no-huge give "
      "a larger -m",
      (count * (room + 512) >> 20) + 1, rte_strerror(rte_errno)));
}

// They must outlive every port that their mbufs may be sent to. A port that is opened again gets
// the one that it had.
class Pools {
 public:
  rte_mempool* of(uint16_t port, size_t count, size_t room, int socket) {
    Pool& pool = pools_[{port, count, room}];
    if (!pool) pool = make_pool(count, room, socket);
    return pool.get();
  }

 private:
  std::map<std::tuple<uint16_t, size_t, size_t>, Pool> pools_;
};

}  // namespace wiresum::ports::dpdk
