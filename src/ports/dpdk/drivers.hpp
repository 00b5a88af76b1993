// What DPDK's interface does not say about a driver, as read from each driver's source.
#pragma once

#include <algorithm>
#include <string_view>

#include "ports/port.hpp"

namespace wiresum::ports::dpdk {

// How a driver leaves a frame under RTE_ETH_RX_OFFLOAD_KEEP_CRC.
struct KeptFcs {
  FcsPlace place = FcsPlace::sought;
  // The NIC's buffer is the mbuf's room, rounded down to 128 or 1024 bytes. If this is not 0, it is
  // rounded to a power of two instead, and to this at most. Of an unknown driver, that is feared.
  uint32_t largest_power = 0;
  // From a frame up to this long, the NIC may take the FCS off regardless. The driver then moves
  // the last four bytes of the packet beyond its length.
  uint32_t strips_up_to = 0;
};

struct Driver {
  enum class Kind : uint8_t {
    nic,
    software,  // passes bytes as they are
    socket,    // on top of a kernel interface, which decides what it sees
  };

  std::string_view name;
  Kind kind = Kind::nic;
  KeptFcs kept_fcs{.largest_power = 1 << 15};
  bool counts_loss = false;
  Shows under_kernel;         // with Linux's driver for the same NIC
  bool fixed_queues = false;  // its arguments make the queues, and each of them gets frames

  bool is_known_nic() const noexcept { return kept_fcs.place != FcsPlace::sought; }
  // Only ixgbe has a switch for it.
  bool can_admit_bad_frames() const noexcept { return name == "net_ixgbe"; }
};

inline Driver driver_named(std::string_view name) noexcept {
  using enum Driver::Kind;
  constexpr KeptFcs beyond{FcsPlace::beyond};
  constexpr KeptFcs sought{FcsPlace::sought};
  // Mended in 23.11.5 and 24.11.3, whose frames are never that short.
  constexpr KeptFcs hns3{FcsPlace::beyond, 4096, 60};
  constexpr Shows neither;
  constexpr Shows bad_frames{.bad_frames = true};
  constexpr Shows both{.fcs = true, .bad_frames = true};
  static constexpr Driver known[] = {
      {"net_ixgbe", nic, beyond, true, bad_frames},
      {"net_i40e", nic, beyond, true},
      {"net_ice", nic, beyond, true},
      {"net_iavf", nic, beyond, true},
      {"net_e1000_em", nic, {FcsPlace::beyond, 16384}, true, both},
      {"net_e1000_igb", nic, beyond, true, bad_frames},
      {"net_igc", nic, beyond, true, bad_frames},
      {"net_mlx4", nic, beyond, false},
      {"mlx5_pci", nic, beyond, true},
      {"mlx5_auxiliary", nic, beyond, true},
      {"net_hns3", nic, hns3, true},
      {"net_hns3_vf", nic, hns3, false},
      {"net_txgbe", nic, beyond, true},
      {"net_ngbe", nic, beyond, true},
      {"net_axgbe", nic, beyond, false},
      {"net_enetc", nic, beyond, false},
      {"net_sfc_efx", nic, {FcsPlace::inside}, false},
      {"net_ring", software, sought, true},
      {"net_null", software, sought, true},
      {"net_memif", software, sought, true},
      {"net_pcap", software, sought, true, neither, true},
      {"net_tap", software, sought, false},
      {"net_af_packet", socket, sought, false, neither, true},
      {"net_af_xdp", socket, sought, false, neither, true},
  };
  const auto* found = std::ranges::find(known, name, &Driver::name);
  return found != std::end(known) ? *found : Driver{name};
}

}  // namespace wiresum::ports::dpdk
