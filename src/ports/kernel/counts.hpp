// A kernel interface's counters, made into what a port reports.
#pragma once

#include <linux/if_link.h>

#include "ports/kernel/drivers.hpp"
#include "ports/kernel/ethtool.hpp"
#include "ports/nic_counts.hpp"

namespace wiresum::ports {

inline NicCounts kernel_counts(const KernelDriver& driver, const rtnl_link_stats& standard,
                               const Statistics& own) {
  NicCounts counts{.loss_is_known = driver.loss == KernelDriver::Loss::counted,
                   .length_errors = standard.rx_length_errors};
  for (const std::string_view name : driver.losses) {
    const auto found = own.find(name);
    if (found != own.end()) counts.overflowed += found->second;
    if (found == own.end() && !name.empty()) counts.loss_is_known = false;
  }
  // Either may include the other. Not rx_dropped, which also has frames that no protocol wanted.
  if (driver.losses[0].empty()) {
    counts.overflowed = std::max(standard.rx_missed_errors, standard.rx_fifo_errors);
  }

  if (const auto found = own.find(driver.crc_errors);
      !driver.crc_errors.empty() && found != own.end()) {
    counts.crc_errors = found->second;
  } else if (standard.rx_crc_errors != 0) {
    counts.crc_errors = standard.rx_crc_errors;  // it has moved, so the driver keeps it
  }
  counts.other_errors =
      unexplained(standard.rx_errors, uint64_t{standard.rx_crc_errors} + standard.rx_length_errors);
  return counts;
}

}  // namespace wiresum::ports
