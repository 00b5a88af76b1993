#include "addresses.hpp"

#include <arpa/inet.h>

#include <algorithm>
#include <stdexcept>

#include "codes/bits.hpp"
#include "codes/spelling.hpp"
#include "report/text.hpp"

namespace wiresum::app {

std::array<uint8_t, 6> parse_mac(const std::string& text) {
  // Six pairs, Cisco's three groups of four, or twelve digits in a row.
  const auto groups = split(text, ":-.");
  const auto is_like_the_first = [&groups](std::string_view group) {
    return group.size() == groups[0].size();
  };
  const std::string digits = join(groups, "");
  const auto value = parse_number<uint64_t>(digits, 16);
  if (!value || digits.size() != 12 || groups[0].size() % 2 != 0 ||
      text.size() != 11 + groups.size() || !std::ranges::all_of(groups, is_like_the_first)) {
    throw std::invalid_argument(
        "'" + report::printable(text) +
        "' is not a MAC address such as 02:00:00:00:00:01 or 0200.0000.0001");
  }
  std::array<uint8_t, 6> address;
  store_field(address, *value, std::endian::big);
  return address;
}

traffic::Network parse_ip(const std::string& text, std::array<uint8_t, 4>& v4,
                          std::array<uint8_t, 16>& v6) {
  if (inet_pton(AF_INET, text.c_str(), v4.data()) == 1) return traffic::Network::ipv4;
  if (inet_pton(AF_INET6, text.c_str(), v6.data()) == 1) return traffic::Network::ipv6;
  throw std::invalid_argument("'" + report::printable(text) +
                              "' is not an IP address such as 192.0.2.1 or 2001:db8::1");
}

}  // namespace wiresum::app
