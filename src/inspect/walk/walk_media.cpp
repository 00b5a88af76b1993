// From a frame of any medium into what it carries.
#include "framers/link/ethernet.hpp"
#include "inspect/walk/atm_circuits.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

void walk_cooked(Walk& walk, Unit frame, const cooked::Layout& layout) {
  enum : uint16_t { ethernet_frame = 3, llc = 4, first_ethertype = 0x600 };
  if (!frame.has(layout.size)) return walk.skip_short(frame);
  walk.name_link(Address::Kind::mac, layout.source(frame));
  walk.inbound = layout.is_inbound(frame);
  walk.loopback = layout.is_loopback(frame);
  const uint16_t protocol = layout.protocol(frame);
  const Unit payload = frame.from(layout.size);
  if (protocol >= first_ethertype) return walk_ethertype(walk, protocol, payload);
  if (!layout.is_netlink(frame)) {
    if (protocol == llc) return walk_llc(walk, payload);
    if (protocol == ethernet_frame && walk_if_ip(walk, payload)) return;
  }
  walk.skip(Reason::unknown_protocol);
}

// The address family is in the capturing host's byte order, and each BSD numbers IPv6 its own way.
void walk_loopback(Walk& walk, Unit frame) {
  if (!frame.has(4)) return walk.skip_short(frame);
  walk.loopback = true;
  switch (std::min(le32(frame.data), be32(frame.data))) {
    case 2: return walk_ipv4(walk, frame.from(4));
    case 7: return walk_osi(walk, frame.from(4));
    case 10:
    case 23:
    case 24:
    case 28:
    case 30: return walk_ipv6(walk, frame.from(4));
    default: return walk.skip(Reason::unknown_protocol);
  }
}

}  // namespace

void walk_medium(Walk& walk, const LinkFrame& link, Unit frame) {
  switch (link.medium) {
    case Medium::ethernet: return walk_ethernet(walk, frame);
    case Medium::wlan: return walk_wlan(walk, frame, link.header_is_padded);
    case Medium::ppp: return walk_ppp(walk, frame);
    case Medium::cisco_hdlc: return walk_cisco_hdlc(walk, frame);
    case Medium::frame_relay: return walk_frame_relay(walk, frame);
    case Medium::lapb: return walk_lapb(walk, frame);
    case Medium::lapd: return walk_lapd(walk, frame);
    case Medium::some_hdlc: return walk_some_hdlc(walk, frame);
    case Medium::atm_cell:
    case Medium::atm_cell_without_hec: return walk_atm_cell(walk, link);
    case Medium::aal5_pdu: return walk_aal5_pdu(walk, link);
    case Medium::atm_payload: return walk_atm_payload(walk, frame);
    case Medium::sll: return walk_cooked(walk, frame, cooked::version_1);
    case Medium::sll2: return walk_cooked(walk, frame, cooked::version_2);
    case Medium::loopback: return walk_loopback(walk, frame);
    case Medium::ip: return walk_ip(walk, frame);
    case Medium::mtp2:
    case Medium::no_packet: return;
    case Medium::unknown:
      if (walk.payload_check == nullptr) walk.skip(Reason::unknown_link);
      return walk_message(walk, frame);
  }
}

}  // namespace wiresum
