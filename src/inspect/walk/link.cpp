#include "inspect/walk/link.hpp"

#include "framers/link/wlan.hpp"
#include "framers/link/wpan.hpp"
#include "inspect/walk/capture_headers.hpp"

namespace wiresum {
namespace {

void take_after_direction(LinkFrame& link, Medium medium) noexcept {
  link.outbound = link.unit.has(1) && link.unit[0] != 0;
  take(link, medium, 1);
}

void take_flags(const Frame& frame, LinkFrame& link) noexcept {
  link.outbound = (frame.flags & Frame::outbound) != 0;
  if (!is_from_raw_stream(frame)) {
    if ((frame.flags & Frame::marked_short) != 0) link.mark = Mark::too_short;
    if ((frame.flags & Frame::marked_long) != 0) link.mark = Mark::too_long;
    if ((frame.flags & Frame::marked_damaged) != 0) link.mark = Mark::damaged;
  } else if (frame.link == LinkType::hdlc_line) {
    if ((frame.flags & Frame::misaligned) != 0) link.broken = Reason::misaligned;
    if ((frame.flags & Frame::aborted) != 0) link.broken = Reason::aborted;
  }
}

void settle_claim(LinkFrame& link, FcsMode mode, uint8_t hdlc_fcs_size) noexcept {
  // A size that this medium's FCS cannot have declares nothing.
  const bool hdlc = is_hdlc(link.medium);
  const bool may_have_16_bits = hdlc || link.medium == Medium::wpan;
  if (link.claim == FcsClaim::declared && link.claimed_size != 4 &&
      (link.claimed_size != 2 || !may_have_16_bits)) {
    link.claim = FcsClaim::unsaid;
    link.claimed_size = 0;
  }
  if (!may_have_16_bits) link.claimed_size = 4;
  if (hdlc && hdlc_fcs_size != 0) link.claimed_size = hdlc_fcs_size;
  if (mode == FcsMode::present || (hdlc && hdlc_fcs_size != 0)) link.claim = FcsClaim::certain;
  if (mode == FcsMode::absent) link.claim = FcsClaim::excluded;
}

}  // namespace

void unwrap_as(LinkType type, LinkFrame& link) noexcept {
  link.unread = {Numbering::link_type, static_cast<uint16_t>(type)};
  switch (type) {
    case LinkType::ethernet: return take(link, Medium::ethernet, mpacket::left_in_size(link.unit));
    case LinkType::marvell_typed_tag: return take(link, Medium::ethernet);
    case LinkType::broadcom_tag_first: return take(link, Medium::ethernet, 4);
    case LinkType::marvell_tag:
    case LinkType::broadcom_tag: return take(link, Medium::switch_port);
    case LinkType::mpacket: return unwrap_mpacket(link);
    case LinkType::netanalyzer: return unwrap_netanalyzer(link, false);
    case LinkType::netanalyzer_transparent: return unwrap_netanalyzer(link, true);
    case LinkType::pktap:
    case LinkType::apple_private: return unwrap_pktap(link, type == LinkType::pktap);
    case LinkType::nflog: return unwrap_nflog(link);
    case LinkType::fddi: return take(link, Medium::fddi);
    case LinkType::token_ring: return take(link, Medium::token_ring);
    case LinkType::wpan: return take_wpan(link, wpan::usual_fcs_size);
    case LinkType::wpan_with_phy_header: return take_wpan(link, wpan::usual_fcs_size, 6);
    case LinkType::wpan_without_fcs: return take_wpan(link, 0);
    case LinkType::wpan_tap: return unwrap_wpan_tap(link);
    case LinkType::juniper_ethernet: return unwrap_juniper(link);
    case LinkType::erf: return unwrap_erf(link);
    case LinkType::wlan: return take(link, Medium::wlan);
    case LinkType::radiotap: return unwrap_radiotap(link);
    case LinkType::ppi: return unwrap_ppi(link);
    case LinkType::avs:
    case LinkType::prism: return unwrap_prism(link);
    case LinkType::ppp:
    case LinkType::ppp_hdlc: return take(link, Medium::ppp);
    case LinkType::ppp_with_direction: return take_after_direction(link, Medium::ppp);
    case LinkType::cisco_hdlc: return take(link, Medium::cisco_hdlc);
    case LinkType::cisco_hdlc_with_direction: return take_after_direction(link, Medium::cisco_hdlc);
    case LinkType::frame_relay: return take(link, Medium::frame_relay);
    case LinkType::frame_relay_with_direction:
      return take_after_direction(link, Medium::frame_relay);
    case LinkType::lapb_with_direction: return take_after_direction(link, Medium::lapb);
    case LinkType::lapd: return take(link, Medium::lapd);
    case LinkType::mtp2: return take(link, Medium::mtp2);
    case LinkType::mtp2_with_header: return take(link, Medium::mtp2, 4);
    case LinkType::hdlc_line: link.claim = FcsClaim::certain; return take(link, Medium::some_hdlc);
    case LinkType::atm_cell: return take(link, Medium::atm_cell);
    case LinkType::sun_atm: return take(link, Medium::atm_payload, 4);
    case LinkType::atm_rfc1483:
    case LinkType::atm_clip:
    case LinkType::atm_clip_old: return take(link, Medium::atm_payload);
    case LinkType::sll: return take(link, Medium::sll);
    case LinkType::sll2: return take(link, Medium::sll2);
    case LinkType::null:
    case LinkType::loop: return take(link, Medium::loopback);
    case LinkType::raw_ip:
    case LinkType::raw_ip_old:
    case LinkType::raw_ip_openbsd:
    case LinkType::ipv4:
    case LinkType::ipv6: return take(link, Medium::ip);
  }
}

bool is_readable(LinkType link) noexcept {
  const bool depends_on_frame =
      link == LinkType::erf || link == LinkType::ppi || link == LinkType::juniper_ethernet;
  return depends_on_frame || unwrap({.link = link}).medium != Medium::unknown;
}

LinkFrame unwrap(const Frame& frame, FcsMode mode, uint8_t hdlc_fcs_size) noexcept {
  const size_t size = std::min<size_t>(std::max(frame.size, frame.wire_size), Unit::max_size);
  LinkFrame link{.unit = {frame.data, std::min<size_t>(frame.size, size), size}};
  if (frame.declared_fcs != Frame::fcs_unknown) declare(link, frame.declared_fcs);
  take_flags(frame, link);
  unwrap_as(frame.link, link);
  settle_claim(link, mode, hdlc_fcs_size);
  return link;
}

LinkFrame tunnelled_frame(LinkType type, Unit frame) noexcept {
  return unwrap(
      {.data = frame.data, .size = frame.captured, .wire_size = frame.size, .link = type});
}

Verdict verify_link_fcs(const LinkFrame& link, size_t fcs_size) noexcept {
  if (link.broken == Reason::aborted) return Verdict::unverifiable(link.broken);
  if (link.broken != Reason::none) return Verdict::malformed(link.broken);
  if (link.medium == Medium::wlan) return wlan::verify(link.unit, link.header_is_padded);
  if (link.medium == Medium::wpan) return wpan::verify(link.unit, fcs_size);
  return fcs::verify(link.unit, fcs_size);
}

}  // namespace wiresum
