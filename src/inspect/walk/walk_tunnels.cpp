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

}  // namespace

void walk_carried(Walk& walk, const Carried& carried) {
  if (carried.stop != Reason::none) walk.skip(carried.stop);
  if (carried.type == 0) return;
  walk.pass(carried.label);
  walk_ethertype(walk, carried.type, carried.unit);
}

void walk_mpls(Walk& walk, Unit stack) { walk_carried(walk, mpls::carried(stack)); }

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

}  // namespace wiresum
