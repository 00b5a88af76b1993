#include "framers/checks.hpp"

#include "framers/atm_checks.hpp"
#include "framers/clnp.hpp"
#include "framers/dccp.hpp"
#include "framers/ethernet.hpp"
#include "framers/gre.hpp"
#include "framers/icmp.hpp"
#include "framers/icmpv6.hpp"
#include "framers/igmp.hpp"
#include "framers/ipv4.hpp"
#include "framers/isis.hpp"
#include "framers/ospf.hpp"
#include "framers/pim.hpp"
#include "framers/sctp.hpp"
#include "framers/tcp.hpp"
#include "framers/tp4.hpp"
#include "framers/udp.hpp"
#include "framers/udplite.hpp"
#include "framers/vrrp.hpp"
#include "framers/wlan.hpp"

namespace wiresum {

Verdict verify_unit(Check check, Unit unit, const PseudoHeader& ip) noexcept {
  switch (check) {
    case Check::eth_fcs: return ethernet::verify(unit);
    case Check::wlan_fcs: return wlan::verify(unit);
    case Check::hdlc_fcs: return fcs::verify(unit, 2);
    case Check::atm_hec: return atm::verify_hec(unit);
    case Check::aal5_crc: return atm::verdict_on(atm::aal5_verify(unit.bytes()));
    case Check::aal34_crc:
    case Check::oam_crc: return atm::verify_crc10_field(unit);
    case Check::ipv4: return ipv4::verify_header(unit);
    case Check::udp: return udp::verify(unit, ip);
    case Check::udplite: return udplite::verify(unit, ip);
    case Check::tcp: return tcp::verify(unit, ip);
    case Check::icmp: return icmp::verify(unit);
    case Check::icmpv6: return icmpv6::verify(unit, ip);
    case Check::igmp: return igmp::verify(unit);
    case Check::gre: return gre::verify(unit);
    case Check::sctp: return sctp::verify(unit);
    case Check::dccp: return dccp::verify(unit, ip);
    case Check::vrrp: return vrrp::verify(unit, ip);
    case Check::pim: return pim::verify(unit, ip);
    case Check::ospf: return ospf::verify(unit, ip);
    case Check::ospf_lsa: return ospf::verify_lsa(unit);
    case Check::isis_lsp: return isis::verify(unit);
    case Check::clnp:
    case Check::esis: return clnp::verify(unit);
    case Check::payload: return Verdict::unverifiable(Reason::none);
    case Check::tp4: break;
  }
  const auto tpdu = tp4::parse(unit);
  return tpdu ? tp4::verify(unit, *tpdu) : Verdict::malformed(Reason::length_too_short);
}

bool seal_unit(Check check, MutableBytes unit, const PseudoHeader& ip) noexcept {
  switch (check) {
    case Check::aal5_crc:
      return !atm::aal5_verify(unit).data.empty() &&
             write_expected(verify_unit(check, Unit::of(unit), ip), unit);
    case Check::udp: return udp::seal(unit, ip);
    case Check::sctp: return sctp::seal(unit);
    case Check::clnp:
    case Check::esis: return clnp::seal(unit);
    default: return write_expected(verify_unit(check, Unit::of(unit), ip), unit);
  }
}

}  // namespace wiresum
