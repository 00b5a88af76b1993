#include "ports/kernel/abilities.hpp"

#include <fmt/format.h>

#include "ports/shell_word.hpp"

namespace wiresum::ports {
namespace {

// Damaged frames tell more than the FCS of sound ones.
int worth(Shows shows) noexcept { return (shows.bad_frames ? 2 : 0) + (shows.fcs ? 1 : 0); }

// What DPDK's driver would show of this NIC, if the kernel's hides some of that.
std::optional<Shows> gain_from_dpdk(const KernelAbilities& port) {
  const Shows dpdk = port.driver.under_dpdk.value_or(Shows{});
  const Shows kernel = port.possible();
  if ((dpdk.fcs && !kernel.fcs) || (dpdk.bad_frames && !kernel.bad_frames)) return dpdk;
  return std::nullopt;
}

std::string dpdk_command(const KernelAbilities& port) {
  return "wiresum live --dpdk -- -a " + port.bus_address;
}

std::string limit_text(const KernelAbilities& port) {
  const Shows can = port.possible();
  if (can.fcs) return "this driver cannot pass on frames with a wrong FCS";
  if (can.bad_frames) return "this driver cannot keep the FCS";
  return "this driver can neither keep the FCS nor pass on frames with a wrong one";
}

}  // namespace

Ethtool::Feature KernelAbilities::feature(std::string_view name) const {
  const auto found = features.find(name);
  return found == features.end() ? Ethtool::Feature{} : found->second;
}

Shows KernelAbilities::shown() const { return {feature("rx-fcs").on, feature("rx-all").on}; }

Shows KernelAbilities::possible() const {
  return {shown().fcs || feature("rx-fcs").changeable,
          shown().bad_frames || feature("rx-all").changeable};
}

std::vector<Wish> KernelAbilities::open_wishes() const {
  std::vector<Wish> open;
  for (const Wish& wish : wishes) {
    const Ethtool::Feature now = feature(wish.feature);
    if (now.changeable && now.on != wish.on && (!wish.is_for_fcs || possible().fcs)) {
      open.push_back(wish);
    }
  }
  return open;
}

std::vector<std::string> KernelAbilities::advice(bool was_configured) const {
  std::vector<std::string> lines;
  std::string settings;
  for (const Wish& wish : open_wishes()) {
    settings += fmt::format(" {} {}", wish.word, wish.on ? "on" : "off");
  }
  if (!settings.empty() && was_configured) {
    lines.push_back(fmt::format("the driver did not take{}: `dmesg` may say why", settings));
  } else if (!settings.empty()) {
    lines.push_back(fmt::format(
        "to see frames as they were on the wire, add --configure or run `ethtool -K {}{}`",
        interface, settings));
  }
  if (is_virtual) {
    lines.push_back(fmt::format(
        "a virtual link has no FCS of its own, and cannot do `ethtool -K {} rx-fcs on rx-all on`",
        interface));
  } else if (!possible().fcs || !possible().bad_frames) {
    lines.push_back(limit_text(*this));
  }
  if (const std::optional<Shows> dpdk = gain_from_dpdk(*this)) {
    lines.push_back(fmt::format("bound to DPDK, this NIC shows {}: `{}`", to_words(*dpdk),
                                dpdk_command(*this)));
  }
  return lines;
}

PortSurvey KernelAbilities::survey() const {
  const Shows can = possible();
  PortSurvey port{.name = interface,
                  .can_show_fcs = is_virtual ? Sight::if_sent_as_data : sight_of(can.fcs),
                  .can_show_bad_frames = sight_of(is_virtual || can.bad_frames)};
  port.command =
      fmt::format("wiresum live -i {}{}{}", shell_word(interface),
                  open_wishes().empty() ? "" : " --configure", is_virtual ? "" : " --promiscuous");
  const std::optional<Shows> dpdk = gain_from_dpdk(*this);
  if (!dpdk) return port;
  const bool is_better = worth(*dpdk) > worth(can);
  if (is_better) port.command = dpdk_command(*this);
  port.advice.push_back(fmt::format(
      "under DPDK it shows {}: `dpdk-devbind.py --bind=vfio-pci {}` takes it from the kernel{}",
      to_words(*dpdk), bus_address, is_better ? "" : ", for `" + dpdk_command(*this) + '`'));
  return port;
}

}  // namespace wiresum::ports
