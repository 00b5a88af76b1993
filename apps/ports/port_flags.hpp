// How `live`, `replay`, `ports` and `bench` are told which port to use.
#pragma once

#include <wiresum/ports.hpp>

#include "../command.hpp"

namespace wiresum::app {

class BackendFlags {
 public:
  // After the command's other arguments, since the EAL's take all that is left. Returns --dpdk.
  Option declare_dpdk(Options& options) {
    const Option dpdk = options.flag("--dpdk", dpdk_, "Use DPDK");
    options.add("EAL", eal_, "With --dpdk: the arguments for DPDK's EAL, after a --");
    return dpdk;
  }

  const std::vector<std::string>& eal() const noexcept { return eal_; }

  // The result must not outlive the command's run, since it cleans up the EAL.
  std::optional<Dpdk> dpdk() const {
    if (dpdk_) return Dpdk(eal_);
    if (eal_.empty()) return std::nullopt;
    throw std::invalid_argument("'" + eal_[0] + "' was not expected: EAL arguments need --dpdk");
  }

 protected:
  bool dpdk_ = false;
  std::vector<std::string> eal_;
};

class PortFlags : public BackendFlags {
 public:
  struct Declared {
    Option interface;
    Option dpdk;
  };

  Declared declare(Options& options) {
    const Option dpdk = declare_dpdk(options);
    const Option interface =
        options.add("-i,--interface", port_, "Use this interface, through libpcap")
            .placeholder("INTERFACE")
            .excludes(dpdk);
    options.add("--port", port_, "The DPDK port's name or number, if there are several")
        .placeholder("PORT")
        .needs(dpdk);
    return {interface, dpdk};
  }

  const std::string& port() const {
    if (dpdk_ || !port_.empty()) return port_;
    throw std::invalid_argument("name a port: give -i INTERFACE, or --dpdk");
  }

 private:
  std::string port_;
};

inline Option declare_mtu(Options& options, uint32_t& mtu, const std::string& help) {
  return options.add("--mtu", mtu, help).between(68, 60000);
}

inline Option declare_duration(Options& options, double& seconds, const std::string& help) {
  return options.add("--duration", seconds, help + ", in seconds or as in 5m")
      .placeholder("TIME")
      .in(Unit::seconds)
      .between(0.001, 1e9);
}

inline void declare_json_option(Options& options, bool& json) {
  options.choice<bool>("--format", json, {{"text", false}, {"json", true}}, "The report's form");
}

}  // namespace wiresum::app
