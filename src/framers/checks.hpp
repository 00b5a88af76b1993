// Every check that has a framer: one row each, from which its name, its number, its place in the
// walk and its treatment in reports all follow.
#pragma once

#include <array>

#include "framers/link/atm_checks.hpp"
#include "framers/link/cisco_discovery.hpp"
#include "framers/link/edp.hpp"
#include "framers/link/ethernet.hpp"
#include "framers/link/wlan.hpp"
#include "framers/link/wpan.hpp"
#include "framers/network/icmp.hpp"
#include "framers/network/icmp_extension.hpp"
#include "framers/network/icmpv6.hpp"
#include "framers/network/igmp.hpp"
#include "framers/network/ipv4.hpp"
#include "framers/network/mobility.hpp"
#include "framers/osi/clnp.hpp"
#include "framers/osi/isis.hpp"
#include "framers/osi/tp4.hpp"
#include "framers/protocol_number.hpp"
#include "framers/routing/eigrp.hpp"
#include "framers/routing/nhrp.hpp"
#include "framers/routing/ospf.hpp"
#include "framers/routing/ospf_lls.hpp"
#include "framers/routing/pim.hpp"
#include "framers/routing/rsvp.hpp"
#include "framers/routing/vrrp.hpp"
#include "framers/transport/dccp.hpp"
#include "framers/transport/fcoe.hpp"
#include "framers/transport/roce.hpp"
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

  enum Addresses : uint8_t { never, sometimes, always };  // whether it covers a pseudo-header

  std::string_view name;  // also a C string
  Layer layer;
  Code code;
  Verdict (*verify)(Unit, const PseudoHeader&) noexcept;
  std::array<ProtocolNumber, 3> numbers;  // under which the walk finds it
  Addresses addresses = never;
  // Only where it takes more than to write the value that `verify` expects.
  bool (*seal)(MutableBytes, const PseudoHeader&) noexcept = nullptr;
};

// For a function that has no use for a pseudo-header.
template <auto function, typename Data>
auto alone(Data unit, const PseudoHeader& /*ip*/) noexcept {
  return function(unit);
}

// A row's place is its number in the public API, where a constant for it is a convenience: add to
// the end, and never reorder.
inline constexpr auto framers = [] {
  using enum Framer::Layer;
  using enum Framer::Code;
  using enum Framer::Addresses;
  namespace number = ip_protocol;
  const auto in_ip = [](uint8_t protocol) {
    return ProtocolNumber(Numbering::ip_protocol, protocol);
  };
  const auto type = [](uint16_t value) { return ProtocolNumber(Numbering::ethertype, value); };
  const auto snap = [](uint64_t value) { return ProtocolNumber(Numbering::snap, value); };
  const auto cisco = [](uint16_t value) { return ProtocolNumber(Numbering::cisco, value); };
  const auto ppp = [](uint16_t value) { return ProtocolNumber(Numbering::ppp, value); };
  return std::to_array<Framer>({
      {"eth.fcs", link, crc, alone<ethernet::verify>},
      {"wlan.fcs", link, crc, alone<wlan::verify_unpadded>},
      {"hdlc.fcs", link, crc, alone<fcs::verify_16>},
      {"atm.hec", link, crc, alone<atm::verify_hec>},
      {"aal5.crc", link, crc, alone<atm::verify_aal5_crc>, {}, never, alone<atm::seal_aal5_crc>},
      {"aal34.crc", link, crc, alone<atm::verify_crc10_field>},
      {"oam.crc", link, crc, alone<atm::verify_crc10_field>},
      {"ipv4", ip, internet, alone<ipv4::verify_header>},
      {"udp", ip, internet, udp::verify, {in_ip(number::udp)}, always, udp::seal},
      {"udplite", ip, internet, udplite::verify, {in_ip(number::udplite)}, always},
      {"tcp", ip, internet, tcp::verify, {in_ip(number::tcp)}, always},
      {"icmp", ip, internet, alone<icmp::verify>, {in_ip(number::icmp)}},
      {"icmpv6", ip, internet, icmpv6::verify, {in_ip(number::icmpv6)}, always},
      {"igmp", ip, internet, alone<igmp::verify>, {in_ip(number::igmp)}},
      {"gre", ip, internet, alone<gre::verify>, {in_ip(number::gre)}},
      {"sctp", ip, crc, alone<sctp::verify>, {in_ip(number::sctp)}, never, alone<sctp::seal>},
      {"dccp", ip, internet, dccp::verify, {in_ip(number::dccp)}, always},
      {"vrrp", ip, internet, vrrp::verify, {in_ip(number::vrrp)}, sometimes},
      {"pim", ip, internet, pim::verify, {in_ip(number::pim)}, sometimes},
      {"ospf", ip, internet, ospf::verify, {in_ip(number::ospf)}, sometimes},
      {"ospf.lsa", ip, iso_8473, alone<ospf::verify_lsa>},
      {"isis.lsp", on_link, iso_8473, alone<isis::verify>},
      {"clnp", on_link, iso_8473, alone<clnp::verify>, {}, never, alone<clnp::seal>},
      {"esis", on_link, iso_8473, alone<clnp::verify>, {}, never, alone<clnp::seal>},
      {"tp4", on_link, iso_8473, alone<tp4::verify_first>},
      {"wpan.fcs", link, crc, alone<wpan::verify_16>},
      {"roce.icrc", ip, crc, alone<roce::verify>, {type(ethertype::roce)}},
      {"ospf.lls", ip, internet, alone<ospf_lls::verify>},
      {"icmp.extension",
       ip,
       internet,
       alone<icmp_extension::verify>,
       {},
       never,
       alone<icmp_extension::seal>},
      {"fcoe.crc", on_link, crc, alone<fcoe::verify>, {type(ethertype::fcoe)}},
      {"rsvp",
       ip,
       internet,
       alone<rsvp::verify>,
       {in_ip(number::rsvp), in_ip(number::rsvp_end_to_end)},
       never,
       alone<rsvp::seal>},
      {"eigrp", ip, internet, alone<eigrp::verify>, {in_ip(number::eigrp)}},
      {"nhrp",
       ip,
       internet,
       alone<nhrp::verify>,
       {in_ip(number::nhrp), cisco(0x2001), snap(0x00005e'0003)}},
      {"mobility", ip, internet, mobility::verify, {in_ip(number::mobility)}, always},
      {"cdp",
       on_link,
       internet,
       alone<cisco_discovery::verify_cdp>,
       {snap(0x00000c'2000), cisco(0x2000), ppp(0x0207)}},
      {"udld",
       on_link,
       internet,
       alone<cisco_discovery::verify_udld>,
       {snap(0x00000c'0111), cisco(0x0111)}},
      {"edp", on_link, internet, alone<edp::verify>, {snap(0x00e02b'00bb)}},
  });
}();

inline constexpr size_t framer_count = framers.size();
// The one that --payload-check describes. It has no framer. Counts keep it after the last
// row, and the public API calls it Check::payload.
inline constexpr auto users_check = static_cast<Check>(framer_count);
inline constexpr size_t check_count = framer_count + 1;

static_assert(framers[static_cast<size_t>(Check::edp)].name == "edp");

// These are out of line so that one file holds the table, and one copy of each framer's code.
const Framer& framer_of(Check check) noexcept;
std::optional<Check> check_named(std::string_view text) noexcept;
std::optional<Check> check_under(ProtocolNumber number) noexcept;
Framer::Layer layer_of(Check check) noexcept;

// `unit` is all that the check's protocol has: for an FCS, the frame and its FCS, of 2 bytes in
// the case of HDLC. Only the protocols that IP carries look at `ip`.
Verdict verify_unit(Check check, Unit unit, const PseudoHeader& ip) noexcept;

// False, with the unit unchanged, if its lengths leave no value to compute.
bool seal_unit(Check check, MutableBytes unit, const PseudoHeader& ip) noexcept;

}  // namespace wiresum
