#include "ports/dpdk/device.hpp"

#include <fmt/format.h>
#include <rte_devargs.h>
#include <rte_errno.h>

#include <stdexcept>

#include "ports/dpdk/counts.hpp"
#include "ports/kernel/interface.hpp"

namespace wiresum::ports::dpdk {

std::string port_name(uint16_t id) {
  char name[RTE_ETH_NAME_MAX_LEN] = "";
  rte_eth_dev_get_name_by_port(id, name);
  return name;
}

Device::Device(uint16_t port, bool receives) : id(port), name(port_name(port)) {
  require(rte_eth_dev_info_get(id, &info), "read its abilities");
  driver = driver_named(info.driver_name);
  if (driver.name == "net_pcap") {
    // It is no better than libpcap on an interface, though it is the driver for files too.
    interface = argument({"iface", receives ? "rx_iface" : "tx_iface", "rx_iface_in"});
    if (!interface.empty()) driver.kind = Driver::Kind::socket;
  } else if (char found[IF_NAMESIZE]; driver.kind != Driver::Kind::software &&
                                      if_indextoname(info.if_index, found) != nullptr) {
    interface = found;
  }
}

void Device::require(int result, const char* action) const {
  if (result >= 0) return;
  throw std::runtime_error(fmt::format(
      "{}: cannot {} ({}): see DPDK's messages above, or add --log-level=pmd.*:debug after the --",
      name, action, rte_strerror(-result)));
}

std::string Device::argument(std::initializer_list<std::string_view> keys) const {
  const rte_devargs* given = rte_dev_devargs(info.device);
  const std::string arguments = given != nullptr && given->args != nullptr ? given->args : "";
  for (const std::string_view key : keys) {
    const size_t found = ("," + arguments).find(fmt::format(",{}=", key));
    if (found == std::string::npos) continue;
    const size_t start = found + key.size() + 1;
    return arguments.substr(start, arguments.find(',', start) - start);
  }
  return {};
}

bool Device::link_is_up() const noexcept {
  rte_eth_link link{};
  return rte_eth_link_get_nowait(id, &link) != 0 || link.link_status == RTE_ETH_LINK_UP;
}

std::string Device::bad_frame_advice() const {
  const char* const fact = "DPDK cannot make this driver pass on frames with a wrong FCS";
  if (!driver.under_kernel.bad_frames) return fact;
  return fmt::format("{}: bound to the kernel, this NIC shows {} to `-i INTERFACE --configure`",
                     fact, to_words(driver.under_kernel));
}

PortSurvey Device::survey() const {
  PortSurvey port{.can_show_fcs = Sight::if_sent_as_data, .can_show_bad_frames = Sight::yes};
  if (driver.kind == Driver::Kind::socket && !interface.empty()) {
    port = KernelInterface(interface).survey();
    port.advice.clear();
  } else if (driver.kind != Driver::Kind::software) {
    port.can_show_fcs = sight_of(offers_fcs());
    // An offer is not always kept, least of all by a virtual function.
    if (offers_fcs() && !driver.is_known_nic()) port.can_show_fcs = Sight::unknown;
    port.can_show_bad_frames =
        interface.empty() ? sight_of(driver.can_admit_bad_frames()) : Sight::unknown;
    if (port.can_show_bad_frames == Sight::no) port.advice.push_back(bad_frame_advice());
    // Some drivers, such as vmxnet3, crash if they are asked before the port is configured.
    if (driver.is_known_nic()) {
      port.nic_crc_errors = CountReader(id, driver).read().value_or(NicCounts{}).crc_errors;
    }
  }
  port.name = name;
  port.driver = info.driver_name;
  return port;
}

}  // namespace wiresum::ports::dpdk
