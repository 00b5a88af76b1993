// Linux drivers that no emulator has, on the values that their source would give.
#include <gtest/gtest.h>

#include "ports/kernel/abilities.hpp"
#include "ports/kernel/counts.hpp"
#include "support/shell.hpp"

namespace wiresum::ports {
namespace {

PortStatus after(std::string_view driver, const rtnl_link_stats& standard, const Statistics& own) {
  NicTally tally;
  tally.update(kernel_counts(kernel_driver_named(driver), standard, own), false);
  PortStatus status;
  tally.add_to(status);
  return status;
}

TEST(KernelCounts, ALossIsCountedOnceWhereverTheDriverPutsIt) {
  // The MAC missed 5 frames and a queue dropped 2. 100 more were of a protocol that nothing wanted.
  const std::pair<const char*, Statistics> drivers[] = {
      {"igb", {{"rx_missed_errors", 5}, {"rx_fifo_errors", 7}}},
      {"igc", {{"rx_missed_errors", 5}, {"rx_fifo_errors", 7}}},
      {"ixgbe", {{"rx_missed_errors", 5}, {"rx_no_dma_resources", 2}, {"rx_dropped", 100}}},
      {"ice", {{"rx_dropped.nic", 5}, {"rx_dropped", 2}}},
      {"i40e", {{"port.rx_discards", 5}, {"rx_missed_errors", 2}, {"rx_dropped", 0}}},
      {"mlx5_core", {{"rx_discards_phy", 5}, {"rx_out_of_buffer", 2}}}};
  for (const auto& [driver, own] : drivers) {
    const PortStatus status = after(driver, {.rx_dropped = 102}, own);
    EXPECT_EQ(status.overflowed, 7) << driver;
    EXPECT_TRUE(status.loss_is_known) << driver;
  }
}

TEST(KernelCounts, WhatAVirtualFunctionDoesNotCountIsUnknown) {
  const std::tuple<const char*, Statistics, uint64_t> drivers[] = {
      {"igbvf", {}, 0},
      {"ixgbevf", {}, 0},
      {"iavf", {{"rx_discards", 3}}, 3},
      {"mlx5_core", {{"rx_out_of_buffer", 3}}, 3}};
  for (const auto& [driver, own, lost] : drivers) {
    const PortStatus status = after(driver, {}, own);
    EXPECT_EQ(status.overflowed, lost) << driver;
    EXPECT_FALSE(status.loss_is_known) << driver;
    EXPECT_EQ(status.nic_crc_errors, std::nullopt) << driver;
  }
}

TEST(KernelCounts, AnUnknownDriverIsBelievedOnceItsCountersMove) {
  const PortStatus status = after("unheard_of",
                                  {.rx_errors = 9,
                                   .rx_length_errors = 1,
                                   .rx_crc_errors = 2,
                                   .rx_fifo_errors = 5,
                                   .rx_missed_errors = 5},
                                  {});
  EXPECT_EQ(status.nic_crc_errors, 2);
  EXPECT_EQ(status.nic_other_errors, 6);
  EXPECT_EQ(status.rejected, 9);
  EXPECT_EQ(status.overflowed, 5);
  EXPECT_FALSE(status.loss_is_known);
}

TEST(KernelCounts, ACounterThatIsResetInventsNoErrors) {
  NicTally tally({.crc_errors = 1000, .other_errors = 50});
  tally.update({.crc_errors = 0}, false);
  tally.update({.crc_errors = 2}, false);
  PortStatus status;
  tally.add_to(status);
  EXPECT_EQ(status.nic_crc_errors, 2);
  EXPECT_EQ(status.nic_other_errors, 0);
}

KernelAbilities nic(std::string_view driver, Ethtool::Features features) {
  features["rx-vlan-hw-parse"] = {.on = true, .changeable = true};
  return {"eth0", "0000:03:00.0", kernel_driver_named(driver), false, std::move(features)};
}

constexpr Ethtool::Feature offered{.changeable = true};

TEST(KernelAdvice, IceMustStopTakingOffVlanTagsToKeepTheFcs) {
  EXPECT_TRUE(test::contains(nic("ice", {{"rx-fcs", offered}}).advice(false)[0],
                             "`ethtool -K eth0 rx-fcs on rxvlan off`"));
  EXPECT_TRUE(nic("i40e", {}).open_wishes().empty());
}

// As e1000e does on an I219 with a jumbo MTU.
TEST(KernelAdvice, WhatADriverRefusedIsNotAdvisedAgain) {
  const std::string advice = nic("e1000e", {{"rx-fcs", offered}}).advice(true)[0];
  EXPECT_TRUE(test::contains(advice, "did not take rx-fcs on")) << advice;
}

TEST(KernelAdvice, TheCommandIsThatOfThePathThatShowsMost) {
  const std::string kernel = "wiresum live -i eth0 --configure --promiscuous";
  const std::string dpdk = "wiresum live --dpdk -- -a 0000:03:00.0";
  EXPECT_EQ(nic("ixgbe", {{"rx-all", offered}}).survey().command, dpdk);
  EXPECT_EQ(nic("i40e", {}).survey().command, dpdk);
  EXPECT_EQ(nic("igc", {{"rx-all", offered}}).survey().command, kernel);
  EXPECT_EQ(nic("ice", {{"rx-fcs", offered}}).survey().command, kernel);
  EXPECT_EQ(nic("unheard_of", {}).survey().command, "wiresum live -i eth0 --promiscuous");
}

}  // namespace
}  // namespace wiresum::ports
