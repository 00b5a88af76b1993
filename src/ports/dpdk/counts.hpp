// A DPDK port's counters, made into what a port reports.
#pragma once

#include <rte_ethdev.h>

#include "ports/dpdk/drivers.hpp"
#include "ports/kernel/ethtool.hpp"
#include "ports/nic_counts.hpp"

namespace wiresum::ports::dpdk {

// `extended` has the port's extended statistics, whose names differ from driver to driver.
NicCounts dpdk_counts(const Driver& driver, const rte_eth_stats& basic, const Statistics& extended);

// Reads a port's counters.
class CountReader {
 public:
  // Once the port has its queues, since those move the statistics' numbers.
  CountReader(uint16_t port, const Driver& driver);

  std::optional<NicCounts> read() const;

 private:
  uint16_t port_;
  Driver driver_;
  std::map<std::string, uint64_t> ids_;
};

}  // namespace wiresum::ports::dpdk
