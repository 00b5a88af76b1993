// A Linux network interface: what it hides from a capture, its counters, and its settings.
#pragma once

#include <net/if.h>

#include "ports/kernel/abilities.hpp"
#include "ports/nic_counts.hpp"

namespace wiresum::ports {

// Whatever it changes, it changes back at the end of its life.
class KernelInterface {
 public:
  // Of the caller's network namespace.
  static std::vector<std::string> names();

  // Throws std::runtime_error, naming those that there are, if there is no such interface.
  explicit KernelInterface(const std::string& name);
  ~KernelInterface();
  KernelInterface(const KernelInterface&) = delete;
  KernelInterface& operator=(const KernelInterface&) = delete;

  const std::string& name() const noexcept { return ethtool_.interface(); }
  const Ethtool& ethtool() const noexcept { return ethtool_; }
  size_t mtu() const noexcept;
  std::array<uint8_t, 6> address() const noexcept;
  bool has_flag(unsigned flag) const noexcept;
  // As of the latest configure() or status().
  const KernelAbilities& abilities() const noexcept { return abilities_; }
  std::string how_to_send(size_t frame_size) const;

  // Lets in the FCS and bad frames, and stops frames being altered, as far as the driver can.
  // Returns when the link is back from the reset that this may cause.
  void configure(const StopTest& is_stopped);
  // For DPDK's drivers, which overwrite these flags as they start.
  void restore_flags_at_end() noexcept { restores_flags_ = true; }

  // The name, the driver and the link alone, which is quick.
  PortStatus link_status() const;
  // All but what is lost above the driver.
  PortStatus status(bool promiscuous);
  PortSurvey survey() const;

 private:
  void set_flag(unsigned flag, bool on) noexcept;
  Ethtool::Features read_features() const;
  std::optional<NicCounts> read_counts() const;
  void notice_changes();
  void await_link(const StopTest& is_stopped) const;

  Ethtool ethtool_;
  KernelAbilities abilities_;
  Ethtool::Settings before_;  // those that configure() changed
  bool was_configured_ = false;
  std::vector<std::string> changes_;
  bool was_promiscuous_ = false;
  bool was_all_multicast_ = false;
  bool restores_flags_ = false;
  NicTally tally_;
};

}  // namespace wiresum::ports
