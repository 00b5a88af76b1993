// Headers that carry another packet and have little or nothing of their own to verify.
#include "framers/tunnel/gre.hpp"
#include "framers/tunnel/mpls.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

// draft-foschiano-erspan. Type I has no header, and is told by GRE having no sequence number.
void walk_erspan(Walk& walk, Unit packet, size_t header_size) {
  constexpr uint8_t truncated = 0x04;
  constexpr uint16_t session_mask = 0x03ff;
  if (!packet.has(header_size)) return walk.skip_short(packet);
  const bool is_type_3 = header_size == 12;
  const bool has_subheader = is_type_3 && (packet[11] & 1) != 0;
  Unit frame = packet.from(header_size + (has_subheader ? 8 : 0));
  if (header_size != 0 && (packet[2] & truncated) != 0) frame = frame.unfinished();
  const bool carries_ip = is_type_3 && (packet[10] >> 2 & 0x1f) == 2;
  if (header_size != 0) walk.pass(packet.u16(2) & session_mask);
  // Type III's BSO field: the mirrored frame was good, short, oversized or bad.
  constexpr Mark marks[] = {Mark::none, Mark::too_short, Mark::too_long, Mark::damaged};
  const Mark mark = is_type_3 ? marks[packet[2] >> 3 & 3] : Mark::none;
  if (carries_ip) return walk_link(walk, {.unit = frame, .medium = Medium::ip, .mark = mark});
  walk_tunnelled_ethernet(walk, frame, mark);
}

// 3GPP2 A.S0017: attributes, of which the last has its top bit set, then a piece of a PPP line.
void walk_a10(Walk& walk, Unit packet) {
  for (bool last = false; !last && packet.has(2);) {
    last = (packet[0] & 0x80) != 0;
    packet = packet.from(2 + packet[1]);
  }
  walk_stuffed_ppp(walk, packet);
}

void walk_tunnelled(Walk& walk, LinkType type, Unit frame) {
  walk.nested([&] { walk_link(walk, tunnelled_frame(type, frame)); });
}

void walk_gre(Walk& walk, Unit packet) {
  walk.add(Check::gre, gre::verify(packet), packet);
  walk_gre_payload(walk, packet);
}

// Aruba's access points number their 802.11 tunnels from 8200 to 8370.
constexpr bool is_aruba(uint16_t type) noexcept {
  return type >= 0x8200 && type <= 0x8370 && type % 16 == 0;
}

}  // namespace

void walk_carried(Walk& walk, const Carried& carried, ProtocolNumber carrier) {
  if (carried.stop == Reason::unknown_protocol) return walk.pass_over(carrier);
  if (carried.stop != Reason::none) return walk.skip(carried.stop);
  if (carried.type == 0) return;
  walk.pass(carried.label);
  if (carried.numbering == Numbering::link_type) {
    walk_tunnelled(walk, static_cast<LinkType>(carried.type), carried.unit);
  } else if (carried.numbering == Numbering::ip_protocol) {
    walk_gre(walk, carried.unit);  // the only one that UDP carries
  } else {
    walk_ethertype(walk, carried.type, carried.unit);
  }
}

void walk_mpls(Walk& walk, Unit stack) {
  walk_carried(walk, mpls::carried(stack), {Numbering::ethertype, ethertype::mpls});
}

void walk_gre_payload(Walk& walk, Unit packet) {
  enum : uint16_t {
    osi = 0x00fe,
    wccp = 0x883e,
    a10_bytes = 0x8881,
    a10_packet = 0x88d2,
  };
  if (!packet.has(gre::base_header_size)) return;
  const Unit payload = gre::payload(packet);
  walk.pass(gre::key(packet));
  if (payload.size == 0) return;  // a keepalive, or a PPTP acknowledgement
  switch (const uint16_t type = packet.u16(gre::protocol_offset)) {
    case osi: return walk_osi(walk, payload);
    case gre::erspan:
      return walk_erspan(walk, payload, (packet.u16(0) & gre::has_sequence) != 0 ? 8 : 0);
    case gre::erspan_3: return walk_erspan(walk, payload, 12);
    case a10_bytes: return walk_stuffed_ppp(walk, payload);
    case a10_packet: return walk_a10(walk, payload);
    case wccp:  // version 2 has a header of 4 bytes
      if (!walk_if_ip(walk, payload)) walk_if_ip(walk, payload.from(4));
      return;
    default:
      if (is_aruba(type)) return walk_tunnelled(walk, LinkType::wlan, payload);
      return walk_cisco_type(walk, type, payload);
  }
}

}  // namespace wiresum
