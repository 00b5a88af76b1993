#include "ports/kernel/interface.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <ifaddrs.h>
#include <linux/sockios.h>

#include <cstring>
#include <stdexcept>

#include "framers/link/ethernet.hpp"
#include "ports/clock.hpp"
#include "ports/kernel/counts.hpp"
#include "ports/shell_word.hpp"

namespace wiresum::ports {
namespace {

// 10GBASE-T is the slowest to negotiate.
constexpr uint64_t longest_reset_ns = 10 * second;
// Some drivers only schedule their reset, so the link must stay up for this long.
constexpr uint64_t steady_link_ns = 250 * millisecond;

std::string existing(const std::string& name) {
  if (name.size() < IFNAMSIZ && if_nametoindex(name.c_str()) != 0) return name;
  throw std::runtime_error(fmt::format("there is no interface '{}': choose one of {}", name,
                                       fmt::join(KernelInterface::names(), ", ")));
}

// Unlike /sys, this speaks of the caller's own network namespace.
std::optional<rtnl_link_stats> standard_counters(const std::string& interface) noexcept {
  ifaddrs* all = nullptr;
  if (getifaddrs(&all) != 0) return std::nullopt;
  std::optional<rtnl_link_stats> counters;
  for (const ifaddrs* one = all; one != nullptr; one = one->ifa_next) {
    if (one->ifa_data == nullptr || interface != one->ifa_name) continue;
    counters = *static_cast<const rtnl_link_stats*>(one->ifa_data);
  }
  freeifaddrs(all);
  return counters;
}

}  // namespace

std::vector<std::string> KernelInterface::names() {
  struct if_nameindex* all = if_nameindex();
  if (all == nullptr) throw_errno("cannot list the interfaces");
  std::vector<std::string> found;
  for (const auto* one = all; one->if_name != nullptr; ++one) found.emplace_back(one->if_name);
  if_freenameindex(all);
  return found;
}

KernelInterface::KernelInterface(const std::string& name) : ethtool_(existing(name)) {
  const std::string& driver = ethtool_.driver();
  abilities_ = {name, ethtool_.bus_address(), kernel_driver_named(driver),
                has_flag(IFF_LOOPBACK) || driver == "veth" || driver == "tun" || driver == "dummy",
                read_features()};
  was_promiscuous_ = has_flag(IFF_PROMISC);
  was_all_multicast_ = has_flag(IFF_ALLMULTI);
  tally_ = NicTally(read_counts().value_or(NicCounts{}));
}

KernelInterface::~KernelInterface() {
  // Twice, since iavf takes off VLAN tags again only once rx-fcs is off.
  for (int pass = 0; pass < 2 && !before_.empty(); ++pass) ethtool_.set(before_);
  if (!restores_flags_) return;
  set_flag(IFF_PROMISC, was_promiscuous_);
  set_flag(IFF_ALLMULTI, was_all_multicast_);
}

size_t KernelInterface::mtu() const noexcept {
  ifreq message{};
  return ethtool_.request(SIOCGIFMTU, message) ? message.ifr_mtu : 0;
}

std::array<uint8_t, 6> KernelInterface::address() const noexcept {
  ifreq message{};
  std::array<uint8_t, 6> bytes{};
  if (ethtool_.request(SIOCGIFHWADDR, message)) {
    std::memcpy(bytes.data(), message.ifr_hwaddr.sa_data, bytes.size());
  }
  return bytes;
}

bool KernelInterface::has_flag(unsigned flag) const noexcept {
  ifreq message{};
  return ethtool_.request(SIOCGIFFLAGS, message) && (message.ifr_flags & flag) != 0;
}

void KernelInterface::set_flag(unsigned flag, bool on) noexcept {
  ifreq message{};
  if (!ethtool_.request(SIOCGIFFLAGS, message) || ((message.ifr_flags & flag) != 0) == on) return;
  message.ifr_flags = static_cast<short>(message.ifr_flags ^ flag);
  ethtool_.request(SIOCSIFFLAGS, message);
}

std::string KernelInterface::how_to_send(size_t frame_size) const {
  return fmt::format("the MTU of {0} is {1}: raise it at both ends with `ip link set {0} mtu {2}`",
                     name(), mtu(), frame_size - ethernet::header_size);
}

Ethtool::Features KernelInterface::read_features() const {
  std::vector<std::string_view> wanted;
  for (const Wish& wish : wishes) wanted.emplace_back(wish.feature);
  return ethtool_.features(wanted);
}

void KernelInterface::configure(const StopTest& is_stopped) {
  was_configured_ = true;
  Ethtool::Settings wanted;
  for (const Wish& wish : abilities_.open_wishes()) wanted[wish.feature] = wish.on;
  if (wanted.empty()) return;
  if (!ethtool_.set(wanted)) {
    throw std::runtime_error(fmt::format(
        "{}: cannot change its features ({}): --configure needs root or CAP_NET_ADMIN, and a "
        "driver that agrees",
        name(), std::strerror(errno)));
  }
  for (const auto& [feature, on] : wanted) before_[feature] = !on;
  if (!abilities_.is_virtual && has_flag(IFF_UP)) await_link(is_stopped);
  abilities_.features = read_features();
  // A frame that our own reset cut short is no fault of the link.
  if (const std::optional<NicCounts> counts = read_counts()) tally_ = NicTally(*counts);
}

void KernelInterface::await_link(const StopTest& is_stopped) const {
  const uint64_t start = now_ns();
  for (uint64_t down = start, now = start;
       now - down < steady_link_ns && now - start < longest_reset_ns && !says_stop(is_stopped);) {
    sleep_ns(20 * millisecond);
    now = now_ns();
    if (ethtool_.lacks_carrier() || !has_flag(IFF_RUNNING)) down = now;
  }
}

std::optional<NicCounts> KernelInterface::read_counts() const {
  const KernelDriver& driver = abilities_.driver;
  // First, since some drivers bring the standard counters up to date only for this.
  const Statistics own = driver.name.empty() ? Statistics{} : ethtool_.statistics();
  const std::optional<rtnl_link_stats> standard = standard_counters(name());
  if (!standard || (own.empty() && !driver.name.empty())) return std::nullopt;
  NicCounts counts = kernel_counts(driver, *standard, own);
  counts.loss_is_known |= abilities_.is_virtual;
  return counts;
}

void KernelInterface::notice_changes() {
  if (if_nametoindex(name().c_str()) == 0) return;  // it is gone, which its queues report
  const Ethtool::Features before = std::exchange(abilities_.features, read_features());
  for (const Wish& wish : wishes) {
    const bool on = abilities_.feature(wish.feature).on;
    if (on == before.at(wish.feature).on) continue;
    changes_.push_back(fmt::format("{} was turned {}", wish.word, on ? "on" : "off"));
    was_configured_ = false;
  }
}

PortStatus KernelInterface::link_status() const {
  return {.name = name(), .driver = ethtool_.driver(), .link_up = has_flag(IFF_RUNNING)};
}

PortStatus KernelInterface::status(bool promiscuous) {
  notice_changes();
  PortStatus status = link_status();
  const bool is_virtual = abilities_.is_virtual;
  const Shows shown = abilities_.shown();
  status.shows_bad_frames = sight_of(is_virtual || shown.bad_frames);
  status.shows_fcs = is_virtual ? Sight::if_sent_as_data : sight_of(shown.fcs);
  if (shown.fcs) status.fcs_place = FcsPlace::inside;
  status.changes = changes_;
  status.advice = abilities_.advice(was_configured_);
  if (!promiscuous && !is_virtual && !has_flag(IFF_PROMISC)) {
    status.advice.emplace_back("to see frames addressed to other hosts, add --promiscuous");
  }

  if (const std::optional<NicCounts> counts = read_counts()) {
    tally_.update(*counts, status.shows_bad_frames == Sight::yes);
  }
  tally_.add_to(status);
  if (tally_.length_errors() != 0 && mtu() < jumbo_mtu) {
    status.advice.push_back(fmt::format(
        "some frames had a length that the NIC refuses: if they are jumbo frames, raise the MTU of "
        "{} with `ip link set {} mtu {}`",
        mtu(), name(), jumbo_mtu));
  }
  return status;
}

PortSurvey KernelInterface::survey() const {
  PortSurvey port = abilities_.survey();
  port.driver = ethtool_.driver();
  port.link_up = has_flag(IFF_RUNNING);
  port.nic_crc_errors = read_counts().value_or(NicCounts{}).crc_errors;
  if (!has_flag(IFF_UP) && port.command.find("--dpdk") == std::string::npos) {
    port.advice.push_back(fmt::format("first run `ip link set {} up`", shell_word(name())));
  }
  return port;
}

}  // namespace wiresum::ports
