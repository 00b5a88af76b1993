// Headers that carry another packet and have little or nothing of their own to verify.
#include "framers/ethernet.hpp"
#include "framers/gre.hpp"
#include "framers/udp.hpp"
#include "inspect/layers.hpp"
#include "inspect/tunnel_ports.hpp"

namespace wiresum {
namespace {

// Nothing labels a pseudowire, so it is taken for Ethernet only if something to check follows.
bool is_plausible_ethernet(Unit frame) noexcept {
  if (!frame.has(ethernet::header_size)) return false;
  const auto [type, payload, vlan] = ethernet::payload(frame);
  if (!payload.has(8)) return false;
  if (type <= ethertype::longest_length) return payload.u16(0) == 0xfefe && payload[2] == 0x03;
  return (type == ethertype::ipv4 && payload[0] >> 4 == 4) ||
         (type == ethertype::ipv6 && payload[0] >> 4 == 6) ||
         (type == ethertype::pppoe_session && payload.u16(0) == 0x1100);
}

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

// RFC 7348, 5, and its generic protocol extension.
void walk_vxlan(Walk& walk, Unit packet, bool may_name_protocol) {
  enum : uint8_t { has_protocol = 0x04, has_identifier = 0x08 };
  if ((packet[0] & has_identifier) == 0) return;
  walk.pass(packet.u32(4));
  const bool named = may_name_protocol && (packet[0] & has_protocol) != 0;
  switch (named ? packet[3] : 3) {
    case 1:
    case 2: walk_if_ip(walk, packet.from(8)); return;
    case 3: return walk_tunnelled_ethernet(walk, packet.from(8));
    default: return walk.skip(Reason::unknown_protocol);
  }
}

// RFC 8926, 3.1.
void walk_geneve(Walk& walk, Unit packet) {
  const uint16_t type = packet.u16(2);
  if (packet[0] >> 6 != 0 || packet[7] != 0 || type <= ethertype::longest_length) return;
  walk.pass(packet.u32(4));
  walk_ethertype(walk, type, packet.from(8 + 4 * size_t{packet[0] & 0x3fU}));
}

// 3GPP TS 29.281, 5.
void walk_gtp(Walk& walk, Unit packet) {
  enum : uint8_t { has_extensions = 0x04, has_optional_fields = 0x07, user_packet = 0xff };
  if (packet[0] >> 4 != 3 || packet[1] != user_packet) return;
  walk.pass(packet.u32(4));
  Unit rest = packet.from(8);
  if ((packet[0] & has_optional_fields) != 0) {
    // The optional fields and each extension end in the type of the next.
    bool more = (packet[0] & has_extensions) != 0 && rest.has(4) && rest[3] != 0;
    rest = rest.from(4);
    while (more) {
      if (!rest.has(1) || rest[0] == 0 || !rest.has(rest[0] * 4U)) return walk.skip_short(rest);
      more = rest[rest[0] * 4U - 1] != 0;
      rest = rest.from(rest[0] * 4U);
    }
  }
  if (!walk_if_ip(walk, rest)) walk.skip(Reason::unknown_protocol);
}

}  // namespace

// RFC 3032. RFC 4448: an Ethernet pseudowire, perhaps after a control word that starts with 0.
void walk_mpls(Walk& walk, Unit stack) {
  for (bool bottom = false; !bottom; stack = stack.from(4)) {
    if (!stack.has(4)) return walk.skip_short(stack);
    bottom = (stack[2] & 1) != 0;
    if (bottom) walk.pass(stack.u32(0) >> 12);
  }
  if (walk_if_ip(walk, stack)) return;
  if (stack.has(4) && stack[0] >> 4 == 0 && is_plausible_ethernet(stack.from(4))) {
    return walk_tunnelled_ethernet(walk, stack.from(4));
  }
  if (is_plausible_ethernet(stack)) return walk_tunnelled_ethernet(walk, stack);
  walk.skip(Reason::unknown_protocol);
}

void walk_gre_payload(Walk& walk, Unit packet) {
  enum : uint16_t {
    osi = 0x00fe,
    erspan_3 = 0x22eb,
    wccp = 0x883e,
    a10_bytes = 0x8881,
    erspan = 0x88be,
    a10_packet = 0x88d2,
  };
  if (!packet.has(gre::base_header_size)) return;
  const Unit payload = gre::payload(packet);
  walk.pass(gre::key(packet));
  if (payload.size == 0) return;  // a keepalive, or a PPTP acknowledgement
  switch (const uint16_t type = packet.u16(gre::protocol_offset)) {
    case osi: return walk_osi(walk, payload);
    case erspan:
      return walk_erspan(walk, payload, (packet.u16(0) & gre::has_sequence) != 0 ? 8 : 0);
    case erspan_3: return walk_erspan(walk, payload, 12);
    case a10_bytes: return walk_stuffed_ppp(walk, payload);
    case a10_packet: return walk_a10(walk, payload);
    case wccp:  // version 2 has a header of 4 bytes
      if (!walk_if_ip(walk, payload)) walk_if_ip(walk, payload.from(4));
      return;
    default:
      if (type <= ethertype::longest_length) return walk.skip(Reason::unknown_protocol);
      return walk_ethertype(walk, type, payload);
  }
}

void walk_udp_tunnel(Walk& walk, Unit datagram) {
  if (!datagram.has(udp::header_size + 8)) return;
  const size_t length = datagram.u16(udp::length_offset);
  const Unit payload = datagram.first(length == 0 ? datagram.size : length).from(udp::header_size);
  if (!payload.has(8)) return;
  switch (datagram.u16(udp::destination_port_offset)) {
    case tunnel_port::vxlan:
    case tunnel_port::linux_vxlan: return walk_vxlan(walk, payload, false);
    case tunnel_port::vxlan_gpe: return walk_vxlan(walk, payload, true);
    case tunnel_port::geneve: return walk_geneve(walk, payload);
    case tunnel_port::mpls_in_udp: return walk_mpls(walk, payload);
    case tunnel_port::gtp_user: return walk_gtp(walk, payload);
    default:
      if (datagram.u16(udp::source_port_offset) == tunnel_port::gtp_user) walk_gtp(walk, payload);
  }
}

}  // namespace wiresum
