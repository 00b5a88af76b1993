// The C API of <wiresum/dpdk.h>.
#include <rte_errno.h>
#include <rte_ethdev.h>
#include <rte_malloc.h>
#include <wiresum/dpdk.h>
#include <wiresum/kernel.hpp>

#include <stdexcept>

#include "api/conversions.hpp"
#include "inspect/inspector.hpp"
#include "ports/dpdk/drivers.hpp"
#include "ports/dpdk/keeps_fcs.hpp"
#include "ports/dpdk/mbuf_reader.hpp"

using namespace wiresum;
using ports::FcsPlace;

struct wiresum_dpdk_check final : Observer {
  wiresum_dpdk_check(FcsPlace place, const ports::dpdk::KeptFcs& driver, unsigned flags)
      : drops_bad((flags & WIRESUM_DPDK_DROP_BAD) != 0),
        reader(place, driver),
        inspector({.fcs_only = (flags & WIRESUM_DPDK_FCS_ONLY) != 0, .look_ahead = false}, this) {}

  void observe(const InspectedFrame& inspected) override {
    if (!inspected.failed || inspected.revisited) return;
    const uint64_t index = inspected.frame.number - first_number;
    failed |= uint64_t{1} << index;
    for (const WalkFinding& finding : inspected.findings) {
      if (on_failure == nullptr || !fails_the_run(finding.status)) continue;
      const wiresum_finding told = to_c(finding);
      on_failure(context, burst[index], &told);
    }
  }

  bool only_counts_line_errors() const noexcept override { return on_failure == nullptr; }
  void count(const LineError& error) override {
    failed |= fastpath::just(error.number - first_number);
  }

  // Returns a bit for each frame that failed.
  uint64_t inspect(std::span<rte_mbuf* const> mbufs) noexcept {
    burst = mbufs;
    failed = 0;
    try {
      const ports::Burst& read = reader.read(mbufs);
      first_number = read.first.number;
      inspector.inspect(read);
    } catch (const std::bad_alloc&) {
      return failed;  // the rest of the burst passes unchecked and uncounted
    }
    return failed;
  }

  uint16_t filter(rte_mbuf** mbufs, uint16_t count) noexcept {
    size_t kept = 0;
    for (size_t at = 0; at < count; at += ports::burst_size) {
      const std::span part(mbufs + at, std::min(ports::burst_size, count - at));
      const uint64_t bad = inspect(part);
      const uint64_t dropped = drops_bad ? bad : 0;
      if (dropped == 0 && kept == at) {
        kept += part.size();
        continue;
      }
      for (const size_t n : fastpath::Each(dropped)) rte_pktmbuf_free(part[n]);
      for (const size_t n : fastpath::Each(fastpath::first_frames(part.size()) ^ dropped))
        mbufs[kept++] = part[n];
    }
    const Tally& tally = inspector.tally();
    frames.store(tally.frames, std::memory_order_relaxed);
    bytes.store(tally.bytes, std::memory_order_relaxed);
    bad_frames.store(tally.bad_frames, std::memory_order_relaxed);
    fcs_good.store(tally.statuses[Check::eth_fcs][Status::good], std::memory_order_relaxed);
    fcs_bad.store(tally.statuses[Check::eth_fcs][Status::bad], std::memory_order_relaxed);
    return static_cast<uint16_t>(kept);
  }

  uint16_t port = 0;
  uint16_t queue = 0;
  const rte_eth_rxtx_callback* registration = nullptr;
  wiresum_dpdk_failure_fn on_failure = nullptr;
  void* context = nullptr;
  bool drops_bad;
  ports::dpdk::MbufReader reader;
  StagedInspector inspector;
  std::span<rte_mbuf* const> burst;
  uint64_t first_number = 0;
  uint64_t failed = 0;
  std::atomic<uint64_t> frames = 0, bytes = 0, bad_frames = 0, fcs_good = 0, fcs_bad = 0;
};

namespace {

uint16_t on_burst(uint16_t /*port*/, uint16_t /*queue*/, rte_mbuf** mbufs, uint16_t count,
                  uint16_t /*room*/, void* check) {
  return count == 0 ? 0 : static_cast<wiresum_dpdk_check*>(check)->filter(mbufs, count);
}

wiresum_dpdk_check* fail(int error) noexcept {
  errno = error;
  return nullptr;
}

}  // namespace

wiresum_dpdk_check* wiresum_dpdk_attach(uint16_t port, uint16_t queue, wiresum_dpdk_fcs fcs,
                                        unsigned flags, wiresum_dpdk_failure_fn on_failure,
                                        void* context) {
  constexpr unsigned known_flags = WIRESUM_DPDK_DROP_BAD | WIRESUM_DPDK_FCS_ONLY;
  rte_eth_dev_info info{};
  const auto place = known<size_t, WIRESUM_DPDK_FCS_ABSENT + 1>(fcs);
  if (!place || (flags & ~known_flags) != 0 || rte_eth_dev_info_get(port, &info) != 0) {
    return fail(EINVAL);
  }
  const FcsPlace places[] = {ports::dpdk::keeps_fcs(port) ? FcsPlace::sought : FcsPlace::undeclared,
                             FcsPlace::sought, FcsPlace::inside, FcsPlace::beyond,
                             FcsPlace::absent};
  try {
    active_kernel();  // throws if WIRESUM_KERNEL cannot be honoured
    auto check = std::make_unique<wiresum_dpdk_check>(
        places[*place], ports::dpdk::driver_named(info.driver_name).kept_fcs, flags);
    check->port = port;
    check->queue = queue;
    check->on_failure = on_failure;
    check->context = context;
    check->registration = rte_eth_add_rx_callback(port, queue, on_burst, check.get());
    return check->registration != nullptr ? check.release() : fail(rte_errno);
  } catch (const std::bad_alloc&) {
    return fail(ENOMEM);
  } catch (const std::runtime_error&) {
    return fail(ENOTSUP);
  }
}

wiresum_dpdk_counters wiresum_dpdk_read(const wiresum_dpdk_check* check) {
  return {check->frames, check->bytes, check->bad_frames, check->fcs_good, check->fcs_bad};
}

void wiresum_dpdk_detach(wiresum_dpdk_check* check) {
  if (check == nullptr) return;
  // DPDK unlinks its record of the callback, and leaves the freeing to the caller.
  if (rte_eth_remove_rx_callback(check->port, check->queue, check->registration) == 0) {
    rte_free(const_cast<rte_eth_rxtx_callback*>(check->registration));
  }
  delete check;
}
