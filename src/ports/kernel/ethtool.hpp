// The kernel's ethtool requests, for one interface.
#pragma once

#include <net/if.h>

#include <map>
#include <string>
#include <vector>

#include "base/descriptor.hpp"

namespace wiresum::ports {

// As `ethtool -S` names them.
using Statistics = std::map<std::string, uint64_t, std::less<>>;

// Every answer is fresh, and any thread may ask. What a driver does not answer is empty or false.
class Ethtool {
 public:
  struct Feature {
    bool on = false;
    bool changeable = false;
  };
  // By the kernel's names, such as "rx-gro".
  using Features = std::map<std::string, Feature, std::less<>>;
  using Settings = std::map<std::string, bool>;

  explicit Ethtool(std::string interface);

  const std::string& interface() const noexcept { return interface_; }
  const std::string& driver() const noexcept { return driver_; }
  const std::string& bus_address() const noexcept { return bus_address_; }

  Features features(const std::vector<std::string_view>& names) const;
  // In one step, so that a driver resets its link once. It may accept them and not obey.
  bool set(const Settings& settings) const;
  Statistics statistics() const;
  // Unlike IFF_RUNNING, this does not lag behind the driver.
  bool lacks_carrier() const noexcept;

  // Any other ioctl of netdevice(7).
  bool request(unsigned long code, ifreq& message) const noexcept;

 private:
  bool ask(void* command) const noexcept;
  std::vector<std::string> names_in(uint32_t set) const;
  uint32_t feature_words() const noexcept;

  std::string interface_;
  Descriptor socket_;
  std::string driver_;
  std::string bus_address_;
  std::vector<std::string> feature_names_;
};

}  // namespace wiresum::ports
