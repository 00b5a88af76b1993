// The IEEE 802 family: Ethernet, 802.11, LLC and SNAP.
#include "framers/link/ethernet.hpp"
#include "framers/link/isl.hpp"
#include "framers/link/wlan.hpp"
#include "framers/tunnel/nsh.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

// 802.11-2020, 9.2.4.7.3: a mesh station puts its own header before the LLC header.
Unit skip_mesh_control(Unit body) noexcept {
  if (!body.has(1) || body[0] > 2) return body;
  const Unit after = body.from(6 + 6 * size_t{body[0]});
  return is_snap(after) ? after : body;
}

// 9.3.2.2: each subframe has two addresses and a length, and is padded to 4 bytes.
void walk_aggregate(Walk& walk, Unit body) {
  while (body.has(ethernet::header_size)) {
    const size_t length = body.u16(ethernet::type_offset);
    walk_llc(walk, skip_mesh_control(body.from(ethernet::header_size).first(length)));
    body = body.from(round_up(ethernet::header_size + length, 4));
  }
}

}  // namespace

void walk_ethernet(Walk& walk, Unit frame) {
  if (!frame.has(ethernet::header_size)) return walk.skip_short(frame);
  if (isl::wraps_ethernet(frame)) {
    walk.pass(isl::vlan(frame));
    return walk_tunnelled_ethernet(walk, isl::inner_frame(frame), Mark::none, FcsClaim::usual);
  }
  walk_ethertype(walk, frame.u16(ethernet::type_offset), frame.from(ethernet::header_size));
}

void walk_ethertype(Walk& walk, uint16_t type, Unit payload) {
  constexpr size_t pppoe_header_size = 6;
  const ethernet::Payload inner = ethernet::skip_tags(type, payload);
  if (inner.vlan != 0) walk.pass(inner.vlan);
  if (inner.type <= ethertype::longest_length) return walk_llc(walk, inner.unit.first(inner.type));
  const ProtocolNumber number(Numbering::ethertype, inner.type);
  switch (inner.type) {
    case ethertype::ipv4: return walk_ipv4(walk, inner.unit);
    case ethertype::ipv6: return walk_ipv6(walk, inner.unit);
    case ethertype::mpls:
    case ethertype::mpls_multicast: return walk_mpls(walk, inner.unit);
    // PPPoE's own length is not relied on: some equipment gets it wrong, and IP has its own.
    case ethertype::pppoe_session: return walk_ppp(walk, inner.unit.from(pppoe_header_size));
    case ethertype::ppp: return walk_ppp(walk, inner.unit);
    case ethertype::jumbo_llc: return walk_llc(walk, inner.unit);
    case ethertype::bridged_ethernet: return walk_tunnelled_ethernet(walk, inner.unit);
    case ethertype::backbone_bridging: return walk_tunnelled_ethernet(walk, inner.unit.from(4));
    case ethertype::fabric_path: return walk_tunnelled_ethernet(walk, inner.unit.from(2));
    case ethertype::nsh:
      return walk.nested([&] { walk_carried(walk, nsh::carried(inner.unit), number); });
    case ethertype::macsec: return walk.skip(Reason::encrypted);
    default:
      if (ethernet::tag_size(inner.type, inner.unit) != 0) return walk.skip_short(inner.unit);
      return walk_numbered(walk, number, inner.unit);
  }
}

void walk_llc(Walk& walk, Unit pdu) {
  constexpr uint16_t osi_saps = 0xfefe;
  constexpr uint16_t ip_saps = 0x0606;
  constexpr uint8_t unnumbered_information = 0x03;
  if (!pdu.has(3)) return walk.skip_short(pdu);
  if (is_snap(pdu)) return walk_snap(walk, pdu.from(3), 2);
  if (pdu[2] == unnumbered_information) {
    if (pdu.u16(0) == osi_saps) return walk_osi(walk, pdu.from(3));
    if (pdu.u16(0) == ip_saps && walk_if_ip(walk, pdu.from(3))) return;
  }
  walk.pass_over({Numbering::llc_sap, pdu[0]});
}

void walk_snap(Walk& walk, Unit header, size_t bridging_padding) {
  enum : uint32_t { ethertypes = 0, bridge_tunnel = 0x0000f8, ieee_802_1 = 0x0080c2 };
  enum : uint16_t { ethernet_with_fcs = 1, ethernet_without_fcs = 7 };  // RFC 2684, 5.2
  if (!header.has(5)) return walk.skip_short(header);
  const uint32_t organisation = header.u32(0) >> 8;
  const uint16_t protocol = header.u16(3);
  walk.nested([&] {
    if (organisation == ethertypes || organisation == bridge_tunnel) {
      return walk_ethertype(walk, protocol, header.from(5));
    }
    if (organisation == ieee_802_1 &&
        (protocol == ethernet_with_fcs || protocol == ethernet_without_fcs)) {
      return walk_tunnelled_ethernet(
          walk, header.from(5 + bridging_padding), Mark::none,
          protocol == ethernet_with_fcs ? FcsClaim::declared : FcsClaim::denied);
    }
    walk_numbered(walk, {Numbering::snap, uint64_t{organisation} << 16 | protocol}, header.from(5));
  });
}

void walk_wlan(Walk& walk, Unit frame, bool header_is_padded) {
  const wlan::Control control(frame);
  if (!control.is_data() || !control.has_body()) return;
  // Some drivers decrypt a frame and leave it marked.
  const Unit after_header = frame.from(control.header_size());
  const bool is_in_clear =
      after_header.has(8) && is_snap(after_header) && after_header.u32(2) == 0x03000000;
  if (control.is_protected() && !is_in_clear) return walk.skip(Reason::encrypted);
  if (!frame.has(control.header_size())) return walk.skip_short(frame);
  const bool later_fragment = (frame[wlan::sequence_offset] & 0x0f) != 0;
  if (later_fragment) return walk.skip(Reason::lost_fragment);

  Unit body = frame.from(round_up(control.header_size(), header_is_padded ? 4 : 1));
  if (control.more_fragments()) body = body.unfinished();
  const bool aggregate = control.has_qos() && (frame[control.qos_offset()] & 0x80) != 0;
  if (aggregate && !is_snap(body)) return walk_aggregate(walk, body);
  walk_llc(walk, skip_mesh_control(body));
}

// RFC 2684: LLC encapsulation, or a circuit given over to one protocol. RFC 2364: PPP.
void walk_atm_payload(Walk& walk, Unit data) {
  if (data.has(4) && data.u32(0) == 0xfefe03cf) return walk_ppp(walk, data.from(4));
  if (is_snap(data) || (data.has(3) && data.u16(0) == 0xfefe && data[2] == 0x03)) {
    return walk_llc(walk, data);
  }
  if (walk_if_ip(walk, data)) return;
  const uint16_t first = data.has(2) ? data.u16(0) : 0xffff;
  if ((first == 0x0021 || first == 0x0057) && walk_if_ip(walk, data.from(2))) return;
  if (first == 0 && ethernet::stated_end(data.from(2)) != 0 &&
      ethernet::payload(data.from(2)).type > ethertype::longest_length) {
    return walk_tunnelled_ethernet(walk, data.from(2));
  }
  walk.skip(Reason::unknown_protocol);
}

}  // namespace wiresum
