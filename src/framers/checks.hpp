// Every check that has a framer: one row each, from which its name, its number, its place in the
// walk and its treatment in reports all follow.
#pragma once

#include <array>

#include "framers/link/atm_checks.hpp"
#include "framers/link/ethernet.hpp"
#include "framers/link/wlan.hpp"
#include "framers/network/icmp.hpp"
#include "framers/network/icmpv6.hpp"
#include "framers/network/igmp.hpp"
#include "framers/network/ipv4.hpp"
#include "framers/osi/clnp.hpp"
#include "framers/osi/isis.hpp"
#include "framers/osi/tp4.hpp"
#include "framers/routing/ospf.hpp"
#include "framers/routing/pim.hpp"
#include "framers/routing/vrrp.hpp"
#include "framers/transport/dccp.hpp"
#include "framers/transport/sctp.hpp"
#include "framers/transport/tcp.hpp"
#include "framers/transport/udplite.hpp"
#include "framers/tunnel/gre.hpp"

namespace wiresum {

struct Framer {
  // What the check covers: a frame or cell on one link, or a packet from its sender onward. That
  // sender is known by its IP address or, for a packet straight on the link, by its link address.
  enum Layer : uint8_t { link, ip, on_link };
  enum Code : uint8_t { crc, internet, iso_8473 };

  std::string_view name;  // also a C string
  Layer layer;
  Code code;
  Verdict (*verify)(Unit, const PseudoHeader&) noexcept;
  std::optional<uint8_t> ip_protocol;  // under which the walk finds it
  // Only where it takes more than to write the value that `verify` expects.
  bool (*seal)(MutableBytes, const PseudoHeader&) noexcept = nullptr;
};

// For a function that has no use for a pseudo-header.
template <auto function, typename Data>
auto alone(Data unit, const PseudoHeader& /*ip*/) noexcept {
  return function(unit);
}

// A row's place is its number in the C API: add to the end, and never reorder.
inline constexpr auto framers = [] {
  using enum Framer::Layer;
  using enum Framer::Code;
  namespace number = ip_protocol;
  return std::to_array<Framer>({
      {"eth.fcs", link, crc, alone<ethernet::verify>},
      {"wlan.fcs", link, crc, alone<wlan::verify_unpadded>},
      {"hdlc.fcs", link, crc, alone<fcs::verify_16>},
      {"atm.hec", link, crc, alone<atm::verify_hec>},
      {"aal5.crc", link, crc, alone<atm::verify_aal5_crc>, {}, alone<atm::seal_aal5_crc>},
      {"aal34.crc", link, crc, alone<atm::verify_crc10_field>},
      {"oam.crc", link, crc, alone<atm::verify_crc10_field>},
      {"ipv4", ip, internet, alone<ipv4::verify_header>},
      {"udp", ip, internet, udp::verify, number::udp, udp::seal},
      {"udplite", ip, internet, udplite::verify, number::udplite},
      {"tcp", ip, internet, tcp::verify, number::tcp},
      {"icmp", ip, internet, alone<icmp::verify>, number::icmp},
      {"icmpv6", ip, internet, icmpv6::verify, number::icmpv6},
      {"igmp", ip, internet, alone<igmp::verify>, number::igmp},
      {"gre", ip, internet, alone<gre::verify>, number::gre},
      {"sctp", ip, crc, alone<sctp::verify>, number::sctp, alone<sctp::seal>},
      {"dccp", ip, internet, dccp::verify, number::dccp},
      {"vrrp", ip, internet, vrrp::verify, number::vrrp},
      {"pim", ip, internet, pim::verify, number::pim},
      {"ospf", ip, internet, ospf::verify, number::ospf},
      {"ospf.lsa", ip, iso_8473, alone<ospf::verify_lsa>},
      {"isis.lsp", on_link, iso_8473, alone<isis::verify>},
      {"clnp", on_link, iso_8473, alone<clnp::verify>, {}, alone<clnp::seal>},
      {"esis", on_link, iso_8473, alone<clnp::verify>, {}, alone<clnp::seal>},
      {"tp4", on_link, iso_8473, alone<tp4::verify_first>},
  });
}();

inline constexpr size_t framer_count = framers.size();
// The one that --payload-check describes. It has no framer, and no number in the C API.
inline constexpr auto users_check = static_cast<Check>(framer_count);
inline constexpr size_t check_count = framer_count + 1;

static_assert(framers[static_cast<size_t>(Check::tp4)].name == "tp4");

// These are out of line so that one file holds the table, and one copy of each framer's code.
const Framer& framer_of(Check check) noexcept;
std::string_view name(Check check) noexcept;
std::optional<Check> check_named(std::string_view text) noexcept;
Framer::Layer layer_of(Check check) noexcept;

// `unit` is all that the check's protocol has: for an FCS, the frame and its FCS, of 2 bytes in
// the case of HDLC. Only the protocols that IP carries look at `ip`.
Verdict verify_unit(Check check, Unit unit, const PseudoHeader& ip) noexcept;

// False, with the unit unchanged, if its lengths leave no value to compute.
bool seal_unit(Check check, MutableBytes unit, const PseudoHeader& ip) noexcept;

}  // namespace wiresum
