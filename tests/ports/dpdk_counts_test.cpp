// No emulated NIC counts a damaged frame, so these are the values that each driver's source gives.
#include <gtest/gtest.h>

#include "jobs/live.hpp"
#include "ports/dpdk/counts.hpp"

namespace wiresum::ports::dpdk {
namespace {

// Of a run whose frames were all good, while the driver's counters rose to these values.
jobs::LiveResult run_with(std::string_view driver, uint64_t errors, const Statistics& extended) {
  NicTally tally;
  tally.update(dpdk_counts(driver_named(driver), {.ierrors = errors}, extended), false);
  jobs::LiveResult result;
  tally.add_to(result.state.ports.emplace_back());
  result.state.totals.tally.statuses[Check::eth_fcs][Status::good] = 1;
  result.summarise();
  return result;
}

TEST(DpdkCounts, ErrorsThatEmCannotClassifyMakeTheRunDoubtful) {
  const jobs::LiveResult result = run_with("net_e1000_em", 7, {});
  EXPECT_EQ(result.summary.conclusion(), Conclusion::doubtful);
  EXPECT_EQ(result.summary.tally.warnings[Warning::nic_error], 7);
  EXPECT_EQ(result.state.nic_crc_errors(), std::nullopt);
  EXPECT_EQ(result.state.dropped(), 7);
  EXPECT_EQ(run_with("net_e1000_em", 0, {}).summary.conclusion(), Conclusion::passed);
}

TEST(DpdkCounts, ACrcErrorUnderAnyDriversNameFailsTheRun) {
  for (const auto& [driver, name] : {std::pair{"net_sfc_efx", "rx_fcs_errors"},
                                     {"net_e1000_igb", "rx_crc_errors"},
                                     {"net_hns3", "mac_rx_fcs_err_pkt_num"}}) {
    const jobs::LiveResult result = run_with(driver, 3, {{name, 3}});
    EXPECT_EQ(result.summary.conclusion(), Conclusion::failed) << driver;
    EXPECT_EQ(result.state.nic_crc_errors(), 3) << driver;
    EXPECT_EQ(result.state.ports[0].nic_other_errors, 0) << driver;
  }
}

TEST(DpdkCounts, AFrameThatWasOnlyTooLongIsDroppedOnceAndNoDoubt) {
  // igb's `ierrors` has its length errors and not its oversize ones, and a frame may be in both.
  for (const uint64_t length_errors : {0, 4}) {
    const jobs::LiveResult result = run_with(
        "net_e1000_igb", length_errors,
        {{"rx_crc_errors", 0}, {"rx_length_errors", length_errors}, {"rx_oversize_errors", 4}});
    EXPECT_EQ(result.summary.conclusion(), Conclusion::passed);
    EXPECT_EQ(result.state.dropped(), 4);
  }
}

}  // namespace
}  // namespace wiresum::ports::dpdk
