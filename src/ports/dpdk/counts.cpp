#include "ports/dpdk/counts.hpp"

namespace wiresum::ports::dpdk {
namespace {

// A driver has one of these at most.
constexpr const char* crc_error_names[] = {
    "rx_crc_errors",           // Intel's, and most others
    "rx_phy_crc_errors",       // mlx5
    "rx_fcs_errors",           // sfc
    "rx_fcs_err_frames",       // bnxt
    "rx_fcs_error_packets",    // cxgbe
    "rx_fcs_err",              // dpaa
    "mac_rx_fcs_err_pkt_num",  // hns3
};
constexpr const char* length_error_names[] = {"rx_length_errors", "rx_oversize_errors",
                                              "rx_undersize_errors"};

}  // namespace

NicCounts dpdk_counts(const Driver& driver, const rte_eth_stats& basic,
                      const Statistics& extended) {
  NicCounts counts{.overflowed = basic.imissed, .loss_is_known = driver.counts_loss};
  // Elsewhere this counts attempts, and the frame waits in the ring.
  if (driver.name == "net_pcap") counts.overflowed += basic.rx_nombuf;
  for (const char* name : crc_error_names) {
    if (const auto found = extended.find(name); found != extended.end()) {
      counts.crc_errors = found->second;
    }
  }
  const uint64_t rest = unexplained(basic.ierrors, counts.crc_errors.value_or(0));
  // These may overlap, and the total may leave some of them out.
  uint64_t sum = 0;
  uint64_t largest = 0;
  for (const char* name : length_error_names) {
    const auto found = extended.find(name);
    if (found == extended.end()) continue;
    sum += found->second;
    largest = std::max(largest, found->second);
  }
  counts.length_errors = std::clamp(rest, largest, sum);
  // With no wire, an error is a frame that did not fit.
  if (driver.kind != Driver::Kind::nic) counts.length_errors = rest;
  counts.other_errors = unexplained(rest, counts.length_errors);
  return counts;
}

CountReader::CountReader(uint16_t port, const Driver& driver) : port_(port), driver_(driver) {
  for (const auto names : {std::span<const char* const>(crc_error_names),
                           std::span<const char* const>(length_error_names)}) {
    for (const char* name : names) {
      if (uint64_t id = 0; rte_eth_xstats_get_id_by_name(port, name, &id) == 0) ids_[name] = id;
    }
  }
}

std::optional<NicCounts> CountReader::read() const {
  // The total first, so that an error that comes meanwhile is not taken for one of no known kind.
  rte_eth_stats basic{};
  if (rte_eth_stats_get(port_, &basic) != 0) return std::nullopt;
  Statistics extended;
  for (const auto& [name, id] : ids_) {
    if (rte_eth_xstats_get_by_id(port_, &id, &extended[name], 1) != 1) return std::nullopt;
  }
  return dpdk_counts(driver_, basic, extended);
}

}  // namespace wiresum::ports::dpdk
