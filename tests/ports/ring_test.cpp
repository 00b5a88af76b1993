// Mbufs laid out as NICs lay them out, passed untouched through net_ring on the real EAL.
#include <gtest/gtest.h>
#include <rte_ethdev.h>
#include <wiresum/dpdk.h>

#include "ports/clock.hpp"
#include "ports/dpdk/dpdk_queue.hpp"
#include "ports/dpdk/pool.hpp"
#include "ports/dpdk_module.hpp"
#include "ports/pipeline.hpp"
#include "ports/workload.hpp"

namespace wiresum::ports {
namespace {

constexpr uint16_t room = 2048;

class Ring : public testing::Test {
 protected:
  static void SetUpTestSuite() {
    backend.reset(wiresum_dpdk_backend(
        {"--no-huge", "--no-pci", "--no-shconf", "--no-telemetry", "-m", "256", "--lcores",
         fmt::format("(0-2)@{}", sched_getcpu()), "--vdev", "net_ring0", "--vdev", "net_ring1"}));
    port = backend->open(
        {.name = "0", .receives = true, .forwards = true, .fcs = FcsPlace::beyond, .queues = 2});
    exit = backend->open({.name = "1", .sends = true});
    pool = dpdk::make_pool(8191, room, SOCKET_ID_ANY);
  }

  static void TearDownTestSuite() {
    port.reset();
    exit.reset();
    pool.reset();
    backend.reset();
  }

  void TearDown() override { EXPECT_EQ(rte_mempool_in_use_count(pool.get()), 0); }

  // As a driver does it: buffers are filled in turn, and where the FCS is to lie beyond the length,
  // the last four bytes are then taken off. Most drivers free a buffer that held nothing else.
  static void arrive(Bytes frame, FcsPlace place, size_t segment = room, uint16_t queue = 0,
                     rte_mempool* from = pool.get(), bool frees_emptied_buffer = true) {
    const size_t length = frame.size() - (place == FcsPlace::beyond ? 4 : 0);
    rte_mbuf* head = nullptr;
    for (size_t at = 0; at < (frees_emptied_buffer ? length : frame.size()); at += segment) {
      rte_mbuf* part = rte_pktmbuf_alloc(from);
      ASSERT_NE(part, nullptr);
      auto* bytes = rte_pktmbuf_mtod(part, uint8_t*);
      std::fill_n(bytes, rte_pktmbuf_tailroom(part), 0xa5);
      std::ranges::copy(frame.subspan(at, std::min(segment, frame.size() - at)), bytes);
      part->pkt_len = part->data_len =
          static_cast<uint16_t>(std::min(segment, length - std::min(at, length)));
      if (head == nullptr) {
        head = part;
      } else {
        ASSERT_EQ(rte_pktmbuf_chain(head, part), 0);
      }
    }
    while (rte_eth_tx_burst(0, queue, &head, 1) == 0) sleep_ns(millisecond);
  }

  static Tally read_as(std::string_view driver) {
    dpdk::DpdkQueue queue(
        {.fcs = FcsPlace::beyond, .kept_fcs = dpdk::driver_named(driver).kept_fcs});
    Lane lane(queue, {});
    return drain(lane);
  }

  static Tally drain(Lane& lane) {
    while (lane.step() != 0) {
    }
    lane.inspector().finish();
    return lane.inspector().tally();
  }

  static Tally audit(std::span<const Frame> frames) {
    StagedInspector inspector;
    inspector.inspect(frames);
    return inspector.tally();
  }

  static inline std::unique_ptr<DpdkBackend> backend;
  static inline std::unique_ptr<Port> port;
  static inline std::unique_ptr<Port> exit;
  static inline dpdk::Pool pool;
};

TEST_F(Ring, TwoWorkersFindWhatOneInspectorFinds) {
  const Workload workload({.size = traffic::imix, .faults = 20});
  struct Counter final : LaneObserver {
    void observe(const InspectedFrame&) override { ++observed; }
    std::atomic<size_t> observed = 0;
  } counter;
  Pipeline pipeline(*backend, port->queues(), {.observer_for = [&](auto&) { return &counter; }});
  for (const Frame& frame : workload.frames()) {
    arrive(frame.bytes(), FcsPlace::beyond, frame.size == 594 ? 200 : room, frame.number % 2);
    if (frame.number % 100 == 0) pipeline.totals();
  }
  pipeline.stop();
  const Tally tally = pipeline.totals().tally;
  EXPECT_TRUE(tally == audit(workload.frames()));
  EXPECT_EQ(tally.statuses[Check::eth_fcs][Status::bad], 20);
  EXPECT_EQ(tally.causes[Check::udp][Cause::under_good_fcs], 20);
  EXPECT_EQ(counter.observed, 40);
  for (const auto& queue : pipeline.results()) EXPECT_EQ(queue.frames, Workload::frame_count / 2);
}

TEST_F(Ring, AChainIsCheckedAsTheWholeWhereverItIsCut) {
  const Workload workload({.size = 179});
  dpdk::DpdkQueue queue({.fcs = FcsPlace::inside});
  Lane lane(queue, {});
  for (size_t segment = 20; segment < 180; ++segment) {
    arrive(workload.frames()[segment].bytes(), FcsPlace::inside, segment);
  }
  const Tally tally = drain(lane);
  EXPECT_EQ(tally.statuses[Check::eth_fcs][Status::good], 160);
  EXPECT_EQ(tally.statuses[Check::udp][Status::good], 160);
}

TEST_F(Ring, TheFirstFramesShowWhereTheFcsIs) {
  const Workload workload({.size = 100});
  std::vector<uint8_t> bad(workload.frames()[0].data, workload.frames()[0].data + 100);
  bad[98] ^= 1;
  for (const FcsPlace place : {FcsPlace::inside, FcsPlace::beyond}) {
    for (const FcsPlace expected : {FcsPlace::inside, FcsPlace::beyond}) {
      dpdk::DpdkQueue queue({.fcs = FcsPlace::sought, .kept_fcs = {expected}});
      Lane lane(queue, {});
      arrive(bad, place);
      arrive(workload.frames()[1].bytes(), place);
      const Tally tally = drain(lane);
      EXPECT_EQ(queue.fcs_place(), place);
      EXPECT_EQ(tally.statuses[Check::eth_fcs][Status::good], 1);
      EXPECT_EQ(tally.causes[Check::eth_fcs][Cause::single_bit], 1);
    }
  }
}

TEST_F(Ring, ADriverThatStripsTheFcsAnywayRaisesNoAlarm) {
  const Workload workload({.size = 100});
  dpdk::DpdkQueue queue({.fcs = FcsPlace::sought, .kept_fcs = {FcsPlace::beyond}});
  Lane lane(queue, {});
  for (const Frame& frame : workload.frames().first(300)) {
    arrive(frame.bytes().first(96), FcsPlace::absent);
  }
  const Tally tally = drain(lane);
  EXPECT_EQ(queue.fcs_place(), FcsPlace::sought);
  EXPECT_EQ(tally.bad_frames, 0);
  EXPECT_EQ(tally.skipped[Reason::no_fcs], 300);
}

TEST_F(Ring, AnFcsLostToScatteringIsUnverifiableAndNeverBad) {
  for (const size_t buffers : {1, 2}) {
    for (size_t size = buffers * room - 1; size <= buffers * room + 6; ++size) {
      dpdk::DpdkQueue queue({.fcs = FcsPlace::beyond});
      Lane lane(queue, {});
      arrive(traffic::Generator({.size = size}).next()->bytes(), FcsPlace::beyond);
      const Tally tally = drain(lane);
      const bool lost = size > buffers * room && size <= buffers * room + 4;
      EXPECT_EQ(tally.statuses[Check::eth_fcs][lost ? Status::unverifiable : Status::good], 1)
          << size;
      EXPECT_EQ(tally.statuses[Check::udp][Status::good], 1) << size;
    }
  }
}

// No emulator lays frames out as these drivers do, so the values are those of their source.
TEST_F(Ring, AnFcsPastARoundedBufferIsUnverifiableAndNeverBad) {
  const dpdk::Pool jumbo = dpdk::make_pool(1023, 9216, SOCKET_ID_ANY);
  struct Layout {
    const char* driver;
    size_t buffer;
    bool frees_emptied_buffer;
  };
  for (const auto& [driver, buffer, frees] :
       {Layout{"net_e1000_em", 8192, true}, Layout{"net_hns3", 4096, false},
        Layout{"net_unheard_of", 8192, true}, Layout{"net_e1000_igb", 9216, true}}) {
    for (const size_t edge : {4096, 8192}) {
      for (size_t size = edge - 1; size <= edge + 6; ++size) {
        arrive(traffic::Generator({.size = size}).next()->bytes(), FcsPlace::beyond, buffer, 0,
               jumbo.get(), frees);
        const Tally tally = read_as(driver);
        const bool lost = edge % buffer == 0 && size > edge && size <= edge + 4;
        EXPECT_EQ(tally.statuses[Check::eth_fcs][lost ? Status::unverifiable : Status::good], 1)
            << driver << ' ' << size;
        EXPECT_EQ(tally.statuses[Check::udp][Status::good], 1) << driver << ' ' << size;
      }
    }
  }
}

TEST_F(Ring, AShortFrameThatHns3StripsRegardlessIsNotBlamed) {
  const Workload shortest({.size = 64});
  arrive(shortest.frames()[0].bytes().first(60), FcsPlace::beyond);
  arrive(shortest.frames()[1].bytes(), FcsPlace::beyond);  // as later versions leave it
  const Tally tally = read_as("net_hns3");
  EXPECT_EQ(tally.statuses[Check::eth_fcs][Status::unverifiable], 1);
  EXPECT_EQ(tally.statuses[Check::eth_fcs][Status::good], 1);
  EXPECT_EQ(tally.statuses[Check::udp][Status::good], 2);
}

TEST_F(Ring, AnMbufThatIsSharedStaysOutOfItsPool) {
  const Workload workload({.size = 64});
  arrive(workload.frames()[0].bytes(), FcsPlace::inside);
  rte_mbuf* original = nullptr;
  ASSERT_EQ(rte_eth_rx_burst(0, 0, &original, 1), 1);
  dpdk::DpdkQueue queue({.fcs = FcsPlace::inside});
  Lane lane(queue, {});
  for (const bool cloned : {false, true}) {
    if (!cloned) rte_mbuf_refcnt_update(original, 1);
    rte_mbuf* shared = cloned ? rte_pktmbuf_clone(original, pool.get()) : original;
    ASSERT_EQ(rte_eth_tx_burst(0, 0, &shared, 1), 1);
    EXPECT_EQ(lane.step(), 1);
    EXPECT_EQ(rte_mempool_in_use_count(pool.get()), 1);
    EXPECT_EQ(rte_mbuf_refcnt_read(original), 1);
  }
  rte_pktmbuf_free(original);
}

TEST_F(Ring, ForwardingToANicTakesOffTheFcsAndAccountsForEveryFrame) {
  const Workload workload({.size = 202, .faults = 100});
  dpdk::DpdkQueue queue({.fcs = FcsPlace::inside});
  queue.forward_to({.port = 1, .adds_fcs = true, .longest_frame = 1514});
  Lane lane(queue, {.forwards = true});
  for (const Frame& frame : workload.frames()) {
    arrive(frame.bytes(), FcsPlace::inside, 100);  // the FCS straddles two segments
    if (frame.number % 120 == 0) drain(lane);
  }
  // Nothing empties the other port, whose ring holds 1023.
  EXPECT_EQ(lane.forwarding().sent, 1023);
  EXPECT_EQ(lane.forwarding().blocked, 200);
  EXPECT_EQ(lane.forwarding().lost, Workload::frame_count - 1223);

  dpdk::DpdkQueue far_end({.port = 1});
  Lane check(far_end, {});
  const Tally tally = drain(check);
  EXPECT_EQ(tally.bytes, 1023 * 198);
  EXPECT_EQ(tally.statuses[Check::udp][Status::good], 1023);
}

TEST_F(Ring, TheCallbackReportsAndDropsInBurstsOfAnySize) {
  const Workload workload(
      {.size = 64, .faults = 102});  // one in each ten frames, of either kind in turn
  for (const unsigned flags : {0, 1, 3}) {
    std::vector<std::string> heard;
    const auto handler = [](void* list, const rte_mbuf* mbuf, const wiresum_finding* finding) {
      static_cast<std::vector<std::string>*>(list)->push_back(
          fmt::format("{} {} {} {}", mbuf->pkt_len, wiresum_check_name(finding->check),
                      wiresum_status_name(finding->status), wiresum_cause_name(finding->cause)));
    };
    wiresum_dpdk_check* check =
        wiresum_dpdk_attach(0, 0, WIRESUM_DPDK_FCS_SEEK, flags, handler, &heard);
    ASSERT_NE(check, nullptr);
    for (const Frame& frame : workload.frames().first(200)) arrive(frame.bytes(), FcsPlace::beyond);
    rte_mbuf* mbufs[256];
    const uint16_t count = rte_eth_rx_burst(0, 0, mbufs, 256);
    rte_pktmbuf_free_bulk(mbufs, count);

    const size_t bad = (flags & WIRESUM_DPDK_FCS_ONLY) != 0 ? 10 : 20;
    EXPECT_EQ(count, (flags & WIRESUM_DPDK_DROP_BAD) != 0 ? 200 - bad : 200);
    const wiresum_dpdk_counters counters = wiresum_dpdk_read(check);
    EXPECT_EQ(counters.bytes, 200 * 64);
    EXPECT_EQ(counters.bad_frames, bad);
    EXPECT_EQ(counters.fcs_good, 190);
    EXPECT_EQ(std::ranges::count(heard, "60 eth.fcs bad single-bit"), 10);
    EXPECT_EQ(std::ranges::count(heard, "60 udp bad under-good-fcs"), bad - 10);
    wiresum_dpdk_detach(check);
  }
}

TEST_F(Ring, TheCallbackRefusesWhatDoesNotExist) {
  const auto error = [](uint16_t id, uint16_t queue, unsigned flags) {
    return wiresum_dpdk_attach(id, queue, WIRESUM_DPDK_FCS_AUTO, flags, nullptr, nullptr) == nullptr
               ? errno
               : 0;
  };
  EXPECT_EQ(error(9, 0, 0), EINVAL);
  EXPECT_EQ(error(0, 2, 0), EINVAL);
  EXPECT_EQ(error(0, 0, 4), EINVAL);
  wiresum_dpdk_detach(nullptr);
}

}  // namespace
}  // namespace wiresum::ports
