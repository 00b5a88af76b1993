// What a kernel interface can show, and what would make it show more.
#pragma once

#include "ports/kernel/drivers.hpp"
#include "ports/kernel/ethtool.hpp"

namespace wiresum::ports {

// A feature, and the state in which it leaves frames as they were on the wire.
struct Wish {
  const char* feature;  // the kernel's name
  const char* word;     // ethtool's
  bool on;
  bool is_for_fcs = false;  // it matters only where the FCS can be kept
};

// ice and iavf keep no FCS while they take off VLAN tags, which it covers.
inline constexpr Wish wishes[] = {{"rx-fcs", "rx-fcs", true},
                                  {"rx-all", "rx-all", true},
                                  {"rx-gro", "gro", false},
                                  {"rx-lro", "lro", false},
                                  {"rx-vlan-hw-parse", "rxvlan", false, true},
                                  {"rx-vlan-stag-hw-parse", "rx-vlan-stag-hw-parse", false, true}};

struct KernelAbilities {
  std::string interface;
  std::string bus_address;
  KernelDriver driver;
  // Frames pass from sender to receiver byte for byte, with no MAC between them.
  bool is_virtual = false;
  Ethtool::Features features;  // those of `wishes`

  Ethtool::Feature feature(std::string_view name) const;
  Shows shown() const;
  Shows possible() const;
  // Those that are not met and could be.
  std::vector<Wish> open_wishes() const;

  std::vector<std::string> advice(bool was_configured) const;
  // All but the driver's name, the link and the counter.
  PortSurvey survey() const;
};

}  // namespace wiresum::ports
