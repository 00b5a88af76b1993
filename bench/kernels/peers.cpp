// Other libraries' code for the same jobs, each called as its own users would.
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <libdeflate.h>

#ifdef WIRESUM_DPDK_PEER
#include <rte_net_crc.h>
// DPDK 22.11 forgets the C linkage of the generic part of rte_vect.h.
extern "C" {
#include <generic/rte_vect.h>
}
#endif

#include "kernels/jobs.hpp"
#include "kernels/standard_crcs.hpp"

extern "C" {
// ISA-L exports its version for each instruction set, but declares only the dispatcher.
decltype(crc32_gzip_refl) crc32_gzip_refl_by8, crc32_gzip_refl_by8_02;
decltype(crc32_ieee) crc32_ieee_01, crc32_ieee_02;
decltype(crc32_iscsi) crc32_iscsi_01;
decltype(isal_adler32) adler32_sse, adler32_avx2_4;

// raw_cksum.c
using RawCksumTotal = uint64_t(const wiresum_frame* frames, size_t count);
RawCksumTotal raw_cksum_native, raw_cksum_haswell, raw_cksum_nehalem;
}

namespace wiresum::bench {
namespace {

class Roster {
 public:
  explicit Roster(Job job) : job_(job) {}

  // `function` takes a frame's data and size.
  template <class Function>
  void offer(Job job, const char* name, Function function) {
    if (job == job_ || (job == Job::adler32 && job_ == Job::fletcher)) {
      peers.push_back({name, job, summed(function)});
    } else if (job == Job::crc32 && job_ == Job::verify_fcs) {
      const uint64_t good = ethernet_crc().residue() ^ ethernet_crc().model().xorout;
      peers.push_back(
          {name, job_, summed([=](auto... frame) { return function(frame...) == good; })});
    }
  }

  void offer_raw_cksum(const char* name, RawCksumTotal* total) {
    if (job_ != Job::internet && job_ != Job::internet_burst) return;
    // Its sums are little-endian, and modulo 65535 a product with 256 swaps the bytes.
    peers.push_back({name, job_, [total](Frames frames) {
                       return total(frames.data(), frames.size()) * 256 % 65535;
                     }});
  }

  std::vector<Peer> peers;

 private:
  Job job_;
};

template <auto function, uint32_t start>
constexpr auto from = [](const uint8_t* data, size_t size) { return function(start, data, size); };

template <auto function>
constexpr auto iscsi = [](const uint8_t* data, size_t size) {
  return ~function(const_cast<uint8_t*>(data), static_cast<int>(size), ~0U);
};

#ifdef WIRESUM_DPDK_PEER
// DPDK's choice of code is global, and too slow to make again for each run.
void use_dpdk_code(rte_net_crc_alg wanted) {
  static rte_net_crc_alg current = RTE_NET_CRC_SCALAR;
  if (wanted == current) return;
  rte_vect_set_max_simd_bitwidth(RTE_VECT_SIMD_512);
  rte_net_crc_set_alg(current = wanted);
}

void offer_dpdk(Roster& roster, Limit limit) {
  const size_t first = roster.peers.size();
  const char* name = limit == Limit::none ? "rte_net_crc" : "rte_net_crc (SSE4.2)";
  roster.offer(Job::crc32, name, [](const uint8_t* data, size_t size) {
    return rte_net_crc_calc(data, static_cast<uint32_t>(size), RTE_NET_CRC32_ETH);
  });
  roster.offer(Job::fcs16, name, [](const uint8_t* data, size_t size) {
    return rte_net_crc_calc(data, static_cast<uint32_t>(size), RTE_NET_CRC16_CCITT);
  });
  for (Peer& peer : std::span(roster.peers).subspan(first)) {
    peer.work = [limit, work = peer.work](Frames frames) {
      use_dpdk_code(limit == Limit::none ? RTE_NET_CRC_AVX512 : RTE_NET_CRC_SSE42);
      return work(frames);
    };
  }

  switch (limit) {
    case Limit::none: return roster.offer_raw_cksum("rte_raw_cksum (native)", raw_cksum_native);
    case Limit::avx2: return roster.offer_raw_cksum("rte_raw_cksum (Haswell)", raw_cksum_haswell);
    case Limit::portable: return;
    case Limit::sse: return roster.offer_raw_cksum("rte_raw_cksum (Nehalem)", raw_cksum_nehalem);
  }
}
#endif

}  // namespace

std::vector<Peer> peers(Job job, Limit limit) {
  Roster roster(job);
  if (limit == Limit::none) {
    roster.offer(Job::crc32, "ISA-L", from<crc32_gzip_refl, 0>);
    roster.offer(Job::crc32c, "ISA-L", iscsi<crc32_iscsi>);
    roster.offer(Job::aal5, "ISA-L", from<crc32_ieee, 0>);
  } else if (limit == Limit::portable) {
    roster.offer(Job::crc32, "ISA-L (tables)", [](const uint8_t* data, size_t size) {
      return crc32_gzip_refl_base(0, const_cast<uint8_t*>(data), size);
    });
    return std::move(roster.peers);
  } else if (limit == Limit::avx2) {
    roster.offer(Job::crc32, "ISA-L (AVX)", from<crc32_gzip_refl_by8_02, 0>);
    roster.offer(Job::crc32c, "ISA-L (SSE4.2)", iscsi<crc32_iscsi_01>);
    roster.offer(Job::aal5, "ISA-L (AVX)", from<crc32_ieee_02, 0>);
    roster.offer(Job::adler32, "ISA-L Adler-32 (AVX2)", from<adler32_avx2_4, 1>);
  } else {
    roster.offer(Job::crc32, "ISA-L (SSE)", from<crc32_gzip_refl_by8, 0>);
    roster.offer(Job::crc32c, "ISA-L (SSE4.2)", iscsi<crc32_iscsi_01>);
    roster.offer(Job::aal5, "ISA-L (SSE)", from<crc32_ieee_01, 0>);
    roster.offer(Job::adler32, "ISA-L Adler-32 (SSE)", from<adler32_sse, 1>);
  }
  // libdeflate cannot be limited to an instruction set.
  if (limit == Limit::none) {
    roster.offer(Job::crc32, "libdeflate", from<libdeflate_crc32, 0>);
    roster.offer(Job::adler32, "libdeflate Adler-32", from<libdeflate_adler32, 1>);
  }
#ifdef WIRESUM_DPDK_PEER
  offer_dpdk(roster, limit);
#endif
  return std::move(roster.peers);
}

}  // namespace wiresum::bench
