#include "ports/kernel_interface.hpp"

#include <fmt/format.h>
#include <ifaddrs.h>
#include <linux/ethtool.h>
#include <linux/if_link.h>
#include <linux/sockios.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "framers/link/ethernet.hpp"

namespace wiresum::ports {
namespace {

struct Wish {
  const char* feature;  // the kernel's name
  const char* word;     // ethtool's
  bool on;
};
constexpr Wish wishes[] = {{"rx-fcs", "rx-fcs", true},
                           {"rx-all", "rx-all", true},
                           {"rx-gro", "gro", false},
                           {"rx-lro", "lro", false}};

std::string interface_names() {
  std::string names;
  struct if_nameindex* all = if_nameindex();
  for (const auto* one = all; one != nullptr && one->if_name != nullptr; ++one) {
    names += (names.empty() ? "" : ", ") + std::string(one->if_name);
  }
  if (all != nullptr) if_freenameindex(all);
  return names;
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) != 0;
}

}  // namespace

KernelInterface::KernelInterface(std::string name)
    : name_(std::move(name)),
      index_(name_.size() < IFNAMSIZ ? if_nametoindex(name_.c_str()) : 0),
      socket_(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)) {
  if (index_ == 0) {
    throw std::runtime_error(
        fmt::format("there is no interface '{}': choose one of {}", name_, interface_names()));
  }
  ethtool_drvinfo info{.cmd = ETHTOOL_GDRVINFO};
  if (ethtool(&info)) driver_ = info.driver;
  is_virtual_ = has_flag(IFF_LOOPBACK) || is_among(driver_, {"veth", "tun", "dummy"});
  has_mac_ = !is_virtual_ && !is_among(info.bus_info, {"", "N/A"}) &&
             !is_among(driver_, {"virtio_net", "vmxnet3", "hv_netvsc", "vif", "ena", "gve"});
  was_promiscuous_ = has_flag(IFF_PROMISC);
  was_all_multicast_ = has_flag(IFF_ALLMULTI);
  read_features();
  latest_ = read_counts().value_or(Counts{});
  missed_ = WideCounter(latest_.missed);
  crc_errors_ = WideCounter(latest_.crc);
  length_errors_ = WideCounter(latest_.length);
}

KernelInterface::~KernelInterface() {
  for (const Feature& before : changed_) set_feature(before, before.on);
  if (!restores_flags_) return;
  set_flag(IFF_PROMISC, was_promiscuous_);
  set_flag(IFF_ALLMULTI, was_all_multicast_);
}

bool KernelInterface::request(unsigned long code, ifreq& message) const noexcept {
  name_.copy(message.ifr_name, IFNAMSIZ - 1);
  return ioctl(socket_.get(), code, &message) == 0;
}

bool KernelInterface::ethtool(void* command) const noexcept {
  ifreq message{};
  message.ifr_data = static_cast<char*>(command);
  name_.copy(message.ifr_name, IFNAMSIZ - 1);
  return ioctl(socket_.get(), SIOCETHTOOL, &message) >= 0;  // some commands return flags
}

size_t KernelInterface::mtu() const noexcept {
  ifreq message{};
  return request(SIOCGIFMTU, message) ? message.ifr_mtu : 0;
}

std::array<uint8_t, 6> KernelInterface::address() const noexcept {
  ifreq message{};
  std::array<uint8_t, 6> bytes{};
  if (request(SIOCGIFHWADDR, message)) std::memcpy(bytes.data(), message.ifr_hwaddr.sa_data, 6);
  return bytes;
}

bool KernelInterface::has_flag(unsigned flag) const noexcept {
  ifreq message{};
  return request(SIOCGIFFLAGS, message) && (message.ifr_flags & flag) != 0;
}

void KernelInterface::set_flag(unsigned flag, bool on) noexcept {
  ifreq message{};
  if (!request(SIOCGIFFLAGS, message) || ((message.ifr_flags & flag) != 0) == on) return;
  message.ifr_flags = static_cast<short>(message.ifr_flags ^ flag);
  request(SIOCSIFFLAGS, message);
}

std::string KernelInterface::how_to_send(size_t frame_size) const {
  return fmt::format("the MTU of {0} is {1}: raise it at both ends with `ip link set {0} mtu {2}`",
                     name_, mtu(), frame_size - ethernet::header_size);
}

// The structures of these three commands end in arrays, so they are laid out as 32-bit words.
void KernelInterface::read_features() {
  struct {
    uint32_t command = ETHTOOL_GSSET_INFO;
    uint32_t reserved = 0;
    uint64_t sets = uint64_t{1} << ETH_SS_FEATURES;
    uint32_t count = 0;
  } size;
  if (!ethtool(&size)) return;
  feature_words_ = (size.count + 31) / 32;
  std::vector<uint32_t> names{ETHTOOL_GSTRINGS, ETH_SS_FEATURES, size.count};
  names.resize(3 + size.count * ETH_GSTRING_LEN / 4);
  std::vector<uint32_t> states{ETHTOOL_GFEATURES, static_cast<uint32_t>(feature_words_)};
  states.resize(2 + 4 * feature_words_);
  if (!ethtool(names.data()) || !ethtool(states.data())) return;
  for (uint32_t index = 0; index < size.count; ++index) {
    const char* text = reinterpret_cast<const char*>(&names[3]) + index * ETH_GSTRING_LEN;
    const uint32_t* block = &states[2 + 4 * (index / 32)];  // available, requested, active
    const uint32_t bit = 1U << index % 32;
    features_[{text, strnlen(text, ETH_GSTRING_LEN)}] = {index, (block[2] & bit) != 0,
                                                         (block[0] & bit) != 0};
  }
}

KernelInterface::Feature KernelInterface::feature(const std::string& name) const {
  const auto found = features_.find(name);
  return found == features_.end() ? Feature{} : found->second;
}

bool KernelInterface::set_feature(const Feature& feature, bool on) const {
  std::vector<uint32_t> words{ETHTOOL_SFEATURES, static_cast<uint32_t>(feature_words_)};
  words.resize(2 + 2 * feature_words_);
  uint32_t* block = &words[2 + 2 * (feature.index / 32)];  // valid, requested
  block[0] = 1U << feature.index % 32;
  block[1] = on ? block[0] : 0;
  return ethtool(words.data());
}

void KernelInterface::configure() {
  for (const Wish& wish : wishes) {
    const Feature before = feature(wish.feature);
    if (!before.changeable || before.on == wish.on) continue;
    if (!set_feature(before, wish.on)) {
      throw std::runtime_error(fmt::format(
          "{}: cannot change {} ({}): --configure needs root or CAP_NET_ADMIN, and a driver that "
          "agrees",
          name_, wish.word, std::strerror(errno)));
    }
    changed_.push_back(before);
  }
  read_features();
}

// Unlike /sys, this speaks of the caller's own network namespace.
std::optional<KernelInterface::Counts> KernelInterface::read_counts() const noexcept {
  ifaddrs* all = nullptr;
  if (getifaddrs(&all) != 0) return std::nullopt;
  std::optional<Counts> counts;
  for (const ifaddrs* one = all; one != nullptr; one = one->ifa_next) {
    if (one->ifa_data == nullptr || name_ != one->ifa_name) continue;
    const auto* link = static_cast<const rtnl_link_stats*>(one->ifa_data);
    // Not rx_dropped, which also counts frames that a capture saw and no protocol wanted.
    counts = {link->rx_missed_errors + link->rx_fifo_errors, link->rx_crc_errors,
              link->rx_length_errors};
  }
  freeifaddrs(all);
  return counts;
}

void KernelInterface::advise(PortStatus& status) const {
  std::string settings;
  for (const Wish& wish : wishes) {
    const Feature now = feature(wish.feature);
    if (now.changeable && now.on != wish.on) {
      settings += fmt::format(" {} {}", wish.word, wish.on ? "on" : "off");
    }
  }
  if (!settings.empty()) {
    status.advice.push_back(fmt::format(
        "to see frames as they were on the wire, add --configure or run `ethtool -K {}{}`", name_,
        settings));
  }
  const auto lacks = [&](const char* name) {
    return !feature(name).on && !feature(name).changeable;
  };
  if (lacks("rx-fcs") || lacks("rx-all")) {
    status.advice.push_back(fmt::format(
        "{} cannot do `ethtool -K {} {}{}{}`",
        is_virtual_ ? "a virtual link has no FCS of its own, and" : "this driver", name_,
        lacks("rx-fcs") ? "rx-fcs on" : "", lacks("rx-fcs") && lacks("rx-all") ? " " : "",
        lacks("rx-all") ? "rx-all on" : ""));
  }
}

PortStatus KernelInterface::status(bool promiscuous) {
  PortStatus status{.name = name_, .driver = driver_, .link_up = has_flag(IFF_RUNNING)};
  const bool admits_bad_frames = is_virtual_ || feature("rx-all").on;
  status.shows_bad_frames = admits_bad_frames ? Sight::yes : Sight::no;
  status.shows_fcs = is_virtual_ ? Sight::if_sent_as_data : Sight::no;
  if (keeps_fcs()) {
    status.shows_fcs = Sight::yes;
    status.fcs_place = FcsPlace::inside;
  }
  advise(status);
  if (!promiscuous && !is_virtual_ && !has_flag(IFF_PROMISC)) {
    status.advice.emplace_back("to see frames addressed to other hosts, add --promiscuous");
  }

  latest_ = read_counts().value_or(latest_);
  const uint64_t crc_errors = crc_errors_.update(latest_.crc);
  const uint64_t length_errors = length_errors_.update(latest_.length);
  status.overflowed = missed_.update(latest_.missed);
  status.rejected = admits_bad_frames ? 0 : crc_errors + length_errors;
  status.loss_is_known = is_virtual_ || has_mac_;
  if (has_mac_) status.nic_crc_errors = crc_errors;
  if (length_errors != 0) {
    status.advice.push_back(fmt::format(
        "some frames had a length that the NIC refuses: if they are jumbo frames, raise the MTU of "
        "{1} with `ip link set {0} mtu 9000`",
        name_, mtu()));
  }
  return status;
}

}  // namespace wiresum::ports
