// From a frame of any medium into what it carries.
#include "framers/link/ethernet.hpp"
#include "inspect/walk/atm_circuits.hpp"
#include "inspect/walk/layers.hpp"
#include "inspect/walk/preemption.hpp"

namespace wiresum {
namespace {

constexpr uint16_t first_ethertype = 0x600;

void walk_cooked(Walk& walk, Unit frame, const cooked::Layout& layout) {
  enum : uint16_t { ethernet_frame = 3, llc = 4 };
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
  walk.pass_over({Numbering::ethertype, protocol});
}

// The address family is in the capturing host's byte order, and each BSD numbers IPv6 its own way.
void walk_loopback(Walk& walk, Unit frame) {
  if (!frame.has(4)) return walk.skip_short(frame);
  walk.loopback = true;
  const uint32_t family = std::min(le32(frame.data), be32(frame.data));
  switch (family) {
    case 2: return walk_ipv4(walk, frame.from(4));
    case 7: return walk_osi(walk, frame.from(4));
    case 10:
    case 23:
    case 24:
    case 28:
    case 30: return walk_ipv6(walk, frame.from(4));
    default: break;
  }
  // Some systems write an EtherType there, or a serial link's own header, which ends in one.
  const uint16_t type = family <= UINT16_MAX ? static_cast<uint16_t>(family) : frame.u16(2);
  walk.loopback = family <= UINT16_MAX;
  if (frame.u16(0) == 0xff03) return walk_ppp(walk, frame);
  if (type >= first_ethertype) return walk_ethertype(walk, type, frame.from(4));
  walk.pass_over({Numbering::address_family, family});
}

// ISO 9314-2: a frame control byte and two addresses.
void walk_fddi(Walk& walk, Unit frame) {
  constexpr size_t header_size = 13;
  if (!frame.has(header_size)) return walk.skip_short(frame);
  name_ethernet(walk, frame.from(1));
  if (frame[0] >> 4 == 5) return walk_llc(walk, frame.from(header_size));
  walk.pass_over({Numbering::link_type, static_cast<uint16_t>(LinkType::fddi)});
}

// IEEE 802.5: two control bytes, two addresses, and a route if the source's first bit says so.
void walk_token_ring(Walk& walk, Unit frame) {
  constexpr size_t header_size = 14;
  if (!frame.has(header_size + 1)) return walk.skip_short(frame);
  name_ethernet(walk, frame.from(2));
  const size_t route_size = (frame[8] & 0x80) != 0 ? frame[header_size] & 0x1fU : 0;
  if (frame[1] >> 6 == 1) return walk_llc(walk, frame.from(header_size + route_size));
  walk.pass_over({Numbering::link_type, static_cast<uint16_t>(LinkType::token_ring)});
}

void walk_switch_port(Walk& walk, Unit frame) {
  name_ethernet(walk, frame);
  const Unit shifted = frame.from(4);  // so that its type lies where Ethernet's does
  if (!shifted.has(ethernet::header_size)) return walk.skip_short(frame);
  walk_ethertype(walk, shifted.u16(ethernet::type_offset), shifted.from(ethernet::header_size));
}

// One that yields nothing may be no Ethernet frame at all.
void walk_captured_ethernet(Walk& walk, Unit frame) {
  const size_t findings = walk.findings().size();
  walk_ethernet(walk, frame);
  if (walk.depth() != 0 || walk.findings().size() != findings) return;
  walk.better_label = guess_link(frame);
  if (walk.better_label) walk.warn(Warning::wrong_link);
}

void walk_unknown_link(Walk& walk, const LinkFrame& link) {
  if (walk.payload_check == nullptr) {
    walk.pass_over(link.unread, Reason::unknown_link);
    if (walk.depth() == 0 && link.unit.data == walk.frame().data)
      walk.better_label = guess_private_link(link.unit);
  }
  walk_message(walk, link.unit);
}

}  // namespace

void walk_medium(Walk& walk, const LinkFrame& link, Unit frame) {
  switch (link.medium) {
    case Medium::ethernet: return walk_captured_ethernet(walk, frame);
    case Medium::switch_port: return walk_switch_port(walk, frame);
    case Medium::mpacket: return walk_mpacket(walk, link);
    case Medium::fddi: return walk_fddi(walk, frame);
    case Medium::token_ring: return walk_token_ring(walk, frame);
    case Medium::wpan:
      if (wpan::is_data(frame))
        walk.pass_over({Numbering::link_type, static_cast<uint16_t>(LinkType::wpan)});
      return;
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
    case Medium::mtp2: return;
    case Medium::no_packet:
      if (link.unread) walk.pass_over(link.unread);
      return;
    case Medium::unknown: return walk_unknown_link(walk, link);
  }
}

void walk_numbered(Walk& walk, ProtocolNumber protocol, Unit unit) {
  const auto check = check_under(protocol);
  if (!check) return walk.pass_over(protocol);
  walk.add(*check, verify_unit(*check, unit, {}), unit);
}

}  // namespace wiresum
