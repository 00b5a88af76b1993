// What Linux does not say about a driver, as read from the source of Linux 6.1 and 6.12. Every
// interface has the standard counters, but many drivers leave them at zero, and no two put their
// losses in the same ones. So a count is trusted only under the name that is given here.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "ports/port.hpp"

namespace wiresum::ports {

struct KernelDriver {
  // Whether its losses are all counted, and by the time that they are read.
  enum class Loss : uint8_t { partly_counted, counted };

  std::string_view name;
  // These are names in `ethtool -S`. A virtual function may share a driver and lack them.
  std::string_view crc_errors;
  std::array<std::string_view, 3> losses;  // no frame is in two
  Loss loss = Loss::partly_counted;
  std::optional<Shows> under_dpdk;  // if DPDK has a driver for the same NIC
};

inline KernelDriver kernel_driver_named(std::string_view name) noexcept {
  using enum KernelDriver::Loss;
  constexpr Shows neither;
  constexpr Shows fcs{.fcs = true};
  constexpr Shows both{.fcs = true, .bad_frames = true};
  static constexpr KernelDriver known[] = {
      // These three read the NIC's counters only every two seconds.
      {"e100", "rx_crc_errors", {"rx_missed_errors", "rx_fifo_errors"}},
      {"e1000", "rx_crc_errors", {"rx_missed_errors"}, partly_counted, fcs},
      {"iavf", "", {"rx_discards"}, partly_counted, neither},
      {"e1000e", "rx_crc_errors", {"rx_missed_errors"}, counted, fcs},
      // Their rx_fifo_errors is rx_missed_errors plus what each queue dropped.
      {"igb", "rx_crc_errors", {"rx_fifo_errors"}, counted, fcs},
      {"igc", "rx_crc_errors", {"rx_fifo_errors"}, counted, fcs},
      {"ixgbe", "rx_crc_errors", {"rx_missed_errors", "rx_no_dma_resources"}, counted, both},
      {"i40e",
       "port.rx_crc_errors",
       {"rx_missed_errors", "rx_dropped", "port.rx_discards"},
       counted,
       fcs},
      {"ice", "rx_crc_errors.nic", {"rx_dropped", "rx_dropped.nic"}, counted, fcs},
      {"mlx5_core", "rx_crc_errors_phy", {"rx_out_of_buffer", "rx_discards_phy"}, counted, fcs},
      {"bnxt_en", "rx_fcs_err_frames", {}, partly_counted, neither},
      {"sfc", "port_rx_bad", {}, partly_counted, neither},
      {"tg3", "rx_fcs_errors"},
  };
  const auto* found = std::ranges::find(known, name, &KernelDriver::name);
  return found != std::end(known) ? *found : KernelDriver{};
}

}  // namespace wiresum::ports
