#include <fmt/format.h>

#include "port_flags.hpp"

namespace wiresum::app {
namespace {

class Ports final : public Command {
 public:
  Ports() : Command("ports", "List the ports, and what each can show") {}

  void declare(Options& options) override {
    flags_.declare_dpdk(options);
    declare_json_option(options, json_);
    options.footer(
        "It changes no setting and sends nothing. With --dpdk, it lists DPDK's ports too.\n\n"
        "Examples:\n"
        "  wiresum ports\n"
        "  wiresum ports --dpdk -- -a 0000:03:00.0");
  }

  Exit run() override {
    const PortsReport result = list_ports(flags_.dpdk());
    fmt::print("{}", json_ ? result.json() : result.text());
    return Exit::ok;
  }

 private:
  BackendFlags flags_;
  bool json_ = false;
} ports_command;

}  // namespace
}  // namespace wiresum::app
