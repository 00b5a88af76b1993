// Most of these commands' structures end in arrays, so they are laid out here as words.
#include "ports/kernel/ethtool.hpp"

#include <linux/ethtool.h>
#include <linux/sockios.h>
#include <net/if.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <algorithm>
#include <cstring>

namespace wiresum::ports {
namespace {

// The kernel writes as many statistics as there are by then, and a new queue adds some.
constexpr size_t room_for(size_t count) noexcept { return 2 * count + 4096; }

}  // namespace

Ethtool::Ethtool(std::string interface)
    : interface_(std::move(interface)), socket_(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)) {
  if (ethtool_drvinfo info{.cmd = ETHTOOL_GDRVINFO}; ask(&info)) {
    driver_ = info.driver;
    bus_address_ = info.bus_info;
  }
  feature_names_ = names_in(ETH_SS_FEATURES);
}

bool Ethtool::request(unsigned long code, ifreq& message) const noexcept {
  interface_.copy(message.ifr_name, IFNAMSIZ - 1);
  return ioctl(socket_.get(), code, &message) >= 0;  // some commands return flags
}

bool Ethtool::ask(void* command) const noexcept {
  ifreq message{};
  message.ifr_data = static_cast<char*>(command);
  return request(SIOCETHTOOL, message);
}

std::vector<std::string> Ethtool::names_in(uint32_t set) const {
  struct {
    uint32_t command = ETHTOOL_GSSET_INFO;
    uint32_t reserved = 0;
    uint64_t sets = 0;
    uint32_t count = 0;
  } size{.sets = uint64_t{1} << set};
  if (!ask(&size) || size.count == 0) return {};
  std::vector<uint32_t> words{ETHTOOL_GSTRINGS, set, size.count};
  words.resize(3 + room_for(size.count) * ETH_GSTRING_LEN / 4);
  if (!ask(words.data())) return {};
  std::vector<std::string> names;
  for (size_t index = 0; index < words[2]; ++index) {
    const char* text = reinterpret_cast<const char*>(&words[3]) + index * ETH_GSTRING_LEN;
    names.emplace_back(text, strnlen(text, ETH_GSTRING_LEN));
  }
  return names;
}

uint32_t Ethtool::feature_words() const noexcept {
  return static_cast<uint32_t>(feature_names_.size() + 31) / 32;
}

Ethtool::Features Ethtool::features(const std::vector<std::string_view>& names) const {
  std::vector<uint32_t> words{ETHTOOL_GFEATURES, feature_words()};
  words.resize(2 + 4 * feature_words());
  const bool answered = ask(words.data());
  Features found;
  for (const std::string_view name : names) {
    Feature& feature = found[std::string(name)];
    const size_t index = std::ranges::find(feature_names_, name) - feature_names_.begin();
    if (!answered || index == feature_names_.size()) continue;
    const uint32_t* block = &words[2 + 4 * (index / 32)];  // available, requested, active
    const uint32_t bit = 1U << index % 32;
    feature = {(block[2] & bit) != 0, (block[0] & bit) != 0};
  }
  return found;
}

bool Ethtool::set(const Settings& settings) const {
  std::vector<uint32_t> words{ETHTOOL_SFEATURES, feature_words()};
  words.resize(2 + 2 * feature_words());
  for (size_t index = 0; index < feature_names_.size(); ++index) {
    const auto setting = settings.find(feature_names_[index]);
    if (setting == settings.end()) continue;
    uint32_t* block = &words[2 + 2 * (index / 32)];  // valid, requested
    block[0] |= 1U << index % 32;
    if (setting->second) block[1] |= 1U << index % 32;
  }
  return ask(words.data());
}

Statistics Ethtool::statistics() const {
  const std::vector<std::string> names = names_in(ETH_SS_STATS);
  std::vector<uint64_t> values(1 + room_for(names.size()));
  uint32_t header[] = {ETHTOOL_GSTATS, static_cast<uint32_t>(names.size())};
  std::memcpy(values.data(), header, sizeof header);
  if (names.empty() || !ask(values.data())) return {};
  std::memcpy(header, values.data(), sizeof header);
  if (header[1] != names.size()) return {};
  Statistics found;
  for (size_t index = 0; index < names.size(); ++index) found[names[index]] = values[1 + index];
  return found;
}

bool Ethtool::lacks_carrier() const noexcept {
  ethtool_value link{.cmd = ETHTOOL_GLINK};
  return ask(&link) && link.data == 0;
}

}  // namespace wiresum::ports
