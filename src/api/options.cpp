#include "api/options.hpp"

#include <arpa/inet.h>

#include <cstdio>

#include "codes/payload_check.hpp"

namespace wiresum {
namespace {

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
    refuse(quote(text), " is not a MAC address such as 02:00:00:00:00:01 or 0200.0000.0001");
  }
  std::array<uint8_t, 6> address;
  store_field(address, *value, std::endian::big);
  return address;
}

traffic::Network parse_ip(const std::string& text, std::array<uint8_t, 4>& v4,
                          std::array<uint8_t, 16>& v6) {
  if (inet_pton(AF_INET, text.c_str(), v4.data()) == 1) return traffic::Network::ipv4;
  if (inet_pton(AF_INET6, text.c_str(), v6.data()) == 1) return traffic::Network::ipv6;
  refuse(quote(text), " is not an IP address such as 192.0.2.1 or 2001:db8::1");
}

// Returns the version of any IP addresses that were given.
std::optional<traffic::Network> set_addresses(const TrafficOptions& given,
                                              traffic::Addresses& set) {
  if (!given.src_mac.empty()) set.source_mac = parse_mac(given.src_mac);
  if (!given.dst_mac.empty()) set.destination_mac = parse_mac(given.dst_mac);
  set.source_per_flow = given.src_ip.empty();
  std::optional<traffic::Network> source;
  if (!given.src_ip.empty()) source = parse_ip(given.src_ip, set.source_ipv4, set.source_ipv6);
  if (given.dst_ip.empty()) return source;
  const auto destination = parse_ip(given.dst_ip, set.destination_ipv4, set.destination_ipv6);
  if (source && source != destination)
    refuse("--src-ip and --dst-ip must be of the same IP version");
  return destination;
}

}  // namespace

void require_between(std::string_view option, double value, double least, double most) {
  if (value >= least && value <= most) return;
  char text[100];
  std::snprintf(text, sizeof text, ": %.10g is not from %.10g to %.10g", value, least, most);
  refuse(option, text);
}

uint8_t hdlc_fcs_size(unsigned bits) {
  if (bits != 0 && bits != 16 && bits != 32) refuse("--hdlc-fcs: it has 16 or 32 bits, not ", bits);
  return static_cast<uint8_t>(bits / 8);
}

InspectorSettings settings_for(const InspectorOptions& options) {
  require_known_version(options);
  InspectorSettings settings{.fcs = options.fcs,
                             .hdlc_fcs_size = hdlc_fcs_size(options.hdlc_fcs),
                             .nni = options.nni,
                             .fcs_only = options.fcs_only,
                             .mtu = options.mtu,
                             .observe_all = options.all,
                             .look_ahead = options.look_ahead};
  if (options.payload_check.empty()) return settings;
  if (options.fcs_only) refuse("--fcs-only excludes --payload-check");
  settings.payload_check =
      std::make_shared<PayloadCheck>(PayloadCheck::parse(options.payload_check));
  return settings;
}

DamagePlan damage_plan(std::string_view model, const DamageOptions& options) {
  require_known_version(options);
  require_between("--rate", options.rate, 0, 1);
  return {parse_error_model(model), options.rate, options.seed, options.refresh_fcs};
}

TrafficPlan traffic_plan(const TrafficOptions& options, std::optional<LineCode> line) {
  using enum traffic::FcsForm;
  require_known_version(options);
  TrafficPlan plan{
      {.protocol = options.protocol,
       .size = options.size,
       .count = options.count,
       .flows = options.flows,
       .seed = options.seed,
       .fcs = options.fcs == FcsMode::present
                  ? declared
                  : (options.fcs == FcsMode::absent ? none : undeclared),
       .hdlc_fcs = hdlc_fcs_size(options.hdlc_fcs) == 4 ? hdlc::Fcs::bits32 : hdlc::Fcs::bits16,
       .frames_per_second = options.pps}};
  plan.stack = traffic::parse_stack(
      options.protocol, {.line = line, .network = set_addresses(options, plan.options.addresses)});
  return plan;
}

}  // namespace wiresum
