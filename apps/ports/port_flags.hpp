// How `live`, `replay` and `bench` are told which port to use.
#pragma once

#include <stdexcept>

#include "../command.hpp"
#include "ports/port.hpp"

namespace wiresum::app {

class BackendFlags {
 public:
  // After the command's other arguments, since the EAL's take all that is left. Returns --dpdk.
  Option declare(Options& options) {
    const Option dpdk = options.flag("--dpdk", dpdk_, "Use DPDK");
    options.add("EAL", eal_, "With --dpdk: the arguments for DPDK's EAL, after a --");
    return dpdk;
  }

  bool dpdk() const noexcept { return dpdk_; }
  const std::vector<std::string>& eal() const noexcept { return eal_; }

  std::unique_ptr<ports::Backend> start() const {
    if (dpdk_) return ports::start_dpdk(eal_);
    if (eal_.empty()) return ports::start_pcap();
    throw std::invalid_argument("'" + eal_[0] + "' was not expected: EAL arguments need --dpdk");
  }

 private:
  bool dpdk_ = false;
  std::vector<std::string> eal_;
};

class PortFlags : public BackendFlags {
 public:
  struct Declared {
    Option interface;
    Option dpdk;
  };

  Declared declare(Options& options, ports::PortOptions& port) {
    const Option dpdk = BackendFlags::declare(options);
    const Option interface =
        options.add("-i,--interface", interface_, "Use this interface, through libpcap")
            .placeholder("INTERFACE")
            .excludes(dpdk);
    options.add("--port", port.name, "The DPDK port's name or number, if there are several")
        .placeholder("PORT")
        .needs(dpdk);
    return {interface, dpdk};
  }

  std::unique_ptr<ports::Backend> start(ports::PortOptions& port) const {
    if (!dpdk()) port.name = interface_;
    if (dpdk() || !interface_.empty()) return BackendFlags::start();
    throw std::invalid_argument("name a port: give -i INTERFACE, or --dpdk");
  }

 private:
  std::string interface_;
};

inline Option declare_mtu(Options& options, ports::PortOptions& port, const std::string& help) {
  return options.add("--mtu", port.mtu, help).between(68, 60000);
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
