// `live` and `replay` as calls, through the shared libraries, on ring ports of the real EAL. A ring
// port receives what is sent on it. Each suite needs a process of its own.
#include <gtest/gtest.h>
#include <rte_ethdev.h>
#include <unistd.h>
#include <wiresum/wiresum.hpp>

#include <algorithm>
#include <atomic>
#include <filesystem>

namespace wiresum::test::dpdk_test {
namespace {

std::vector<std::string> eal_arguments() {
  return {"--no-huge", "--no-pci",  "--no-shconf", "--no-telemetry",
          "-m",        "256",       "--lcores",    "(0-1)@" + std::to_string(sched_getcpu()),
          "--vdev",    "net_ring0", "--vdev",      "net_ring1",
          "--vdev",    "net_ring2"};
}

class Rings : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_GE(close(mkstemp(file.data())), 0);
    generate(file, {.protocol = "mix", .count = 200});
  }
  void TearDown() override { std::filesystem::remove(file); }

  // Damages a share of the frames on their way, and expects to find just those.
  void send_and_check(const Dpdk& dpdk) const {
    const ReplayReport sent = replay(
        file, "net_ring0",
        {.dpdk = dpdk, .top_speed = true, .tx_fcs = TxFcs::keep, .model = "bits:1", .rate = 0.2});
    EXPECT_EQ(sent.frames(), 200);
    EXPECT_GT(sent.damaged_frames(), 20);
    uint64_t told = 0;
    const LiveReport report =
        live("net_ring0",
             {.dpdk = dpdk, .count = 200, .duration = 60, .on_frame = [&](const Inspection&) {
                ++told;
              }});
    EXPECT_EQ(report.frames(), 200);
    EXPECT_EQ(report.count(Check::eth_fcs, Cause::single_bit), sent.damaged_frames());
    EXPECT_EQ(told, sent.damaged_frames());
    EXPECT_EQ(report.dropped(), 0);
    EXPECT_TRUE(report.is_complete());
  }

  std::string file = std::filesystem::temp_directory_path() / "wiresum-test-XXXXXX";
};

using OwnEal = Rings;

TEST_F(OwnEal, ServesOneJobAfterAnotherUntilEachIsStopped) {
  EXPECT_THROW(Dpdk::borrow(), std::runtime_error);
  const Dpdk dpdk(eal_arguments());
  // More than the EAL has memory for, if each took a pool of its own.
  for (int round = 0; round < 20; ++round) send_and_check(dpdk);

  // The callback is given copies of the frames, with their payloads.
  replay(file, "0", {.dpdk = dpdk, .top_speed = true, .tx_fcs = TxFcs::keep});
  uint64_t checked = 0;
  uint64_t payloads = 0;
  const auto look = [&](const Inspection& seen) {
    payloads += seen.payload() && seen.payload()->data() > seen.frame().data &&
                seen.payload()->data() <= seen.frame().data + seen.frame().size;
    checked = seen.frame().number;
  };
  EXPECT_EQ(live("0", {.dpdk = dpdk, .count = 200, .duration = 60, .all = true, .on_frame = look})
                .frames(),
            200);
  EXPECT_EQ(checked, 200);
  EXPECT_GT(payloads, 40);

  std::atomic<bool> has_begun = false;
  const auto begin = [&](const Progress&) { has_begun = true; };
  const auto stop = [&] { return has_begun.load(); };
  EXPECT_EQ(live("1", {.dpdk = dpdk, .on_progress = begin, .should_stop = stop}).conclusion(),
            Conclusion::nothing_verified);
  has_begun = false;
  EXPECT_EQ(replay(file, "1", {.dpdk = dpdk, .loop = 0, .on_progress = begin, .should_stop = stop})
                .frames(),
            0);

  EXPECT_THROW(live("1", {.dpdk = dpdk, .forward = "net_ring1"}), std::runtime_error);
  EXPECT_THROW(list_ports(Dpdk(eal_arguments())), std::runtime_error);
  EXPECT_EQ(std::ranges::count(list_ports(dpdk).ports(), true, &PortAbilities::is_dpdk), 3);
}

using BorrowedEal = Rings;

TEST_F(BorrowedEal, UsesTheProgramsPortsAndLeavesThemRunning) {
  std::vector<std::string> words = eal_arguments();
  std::vector<char*> pointers{words[0].data()};
  for (std::string& word : words) pointers.push_back(word.data());
  ASSERT_GE(rte_eal_init(static_cast<int>(pointers.size()), pointers.data()), 0);
  rte_mempool* pool =
      rte_pktmbuf_pool_create("own", 1023, 0, 0, RTE_MBUF_DEFAULT_BUF_SIZE, SOCKET_ID_ANY);
  const rte_eth_conf configuration{};  // NOLINT(bugprone-invalid-enum-default-initialization)
  ASSERT_EQ(rte_eth_dev_configure(0, 2, 2, &configuration), 0);
  for (uint16_t queue = 0; queue < 2; ++queue) {
    ASSERT_EQ(rte_eth_rx_queue_setup(0, queue, 512, SOCKET_ID_ANY, nullptr, pool), 0);
    ASSERT_EQ(rte_eth_tx_queue_setup(0, queue, 512, SOCKET_ID_ANY, nullptr), 0);
  }
  ASSERT_EQ(rte_eth_dev_start(0), 0);

  {
    const Dpdk dpdk = Dpdk::borrow();
    send_and_check(dpdk);
    EXPECT_THROW(live("net_ring1", {.dpdk = dpdk}), std::runtime_error);  // not configured

    // The program's own mbufs, on its second queue, come back to its pool.
    Traffic traffic({.count = 50});
    while (const auto frame = traffic.next()) {
      rte_mbuf* mbuf = rte_pktmbuf_alloc(pool);
      std::ranges::copy(frame->bytes(),
                        rte_pktmbuf_append(mbuf, static_cast<uint16_t>(frame->size)));
      ASSERT_EQ(rte_eth_tx_burst(0, 1, &mbuf, 1), 1);
    }
    EXPECT_EQ(
        live("0", {.dpdk = dpdk, .count = 50, .duration = 60}).count(Check::udp, Status::good), 50);
    EXPECT_EQ(rte_mempool_in_use_count(pool), 0);
    EXPECT_EQ(replay(file, "0", {.dpdk = dpdk, .top_speed = true}).frames(), 200);
  }

  rte_eth_link link{};
  ASSERT_EQ(rte_eth_link_get_nowait(0, &link), 0);
  EXPECT_TRUE(link.link_status == RTE_ETH_LINK_UP);
  rte_mbuf* mbufs[256];
  const uint16_t count = rte_eth_rx_burst(0, 0, mbufs, 256);
  EXPECT_EQ(count, 200);
  rte_pktmbuf_free_bulk(mbufs, count);
  rte_eth_dev_stop(0);
  rte_eal_cleanup();
}

}  // namespace
}  // namespace wiresum::test::dpdk_test
