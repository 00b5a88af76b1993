// What HDLC frames carry: PPP, Cisco HDLC, Frame Relay and X.25.
#include <wiresum/hdlc.hpp>

#include "framers/link/ethernet.hpp"
#include "framers/network/ipv4.hpp"
#include "framers/network/ipv6.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

constexpr uint16_t all_stations_unnumbered = 0xff03;
constexpr uint16_t cisco_osi = 0xfefe;

// Stricter than walk_if_ip(), since it is tried at several offsets of every frame.
bool is_certainly_ip(Unit data) noexcept {
  if (!data.has(ipv4::base_header_size)) return false;
  const auto fits = [&](size_t length) {  // perhaps before an FCS that was not recognised
    return length == data.size || length + 2 == data.size || length + 4 == data.size;
  };
  if (ipv6::is_plausible(data)) {
    const uint8_t next = data[ipv6::next_header_offset];
    return fits(ipv6::header_size + data.u16(ipv6::length_offset)) &&
           (next == ip_protocol::udp || next == ip_protocol::tcp || next == ip_protocol::icmpv6 ||
            next == ip_protocol::ospf);
  }
  const bool usual_start = data.u16(0) == 0x4500;
  return fits(data.u16(ipv4::length_offset)) &&
         (usual_start || ipv4::verify_header(data).status == Status::good);
}

bool has_cisco_address(Unit frame) noexcept {
  return frame.has(4) && (frame[0] & 0x7f) == 0x0f && frame[1] == 0;
}

// RFC 1356. Only the call set-up says what a circuit carries, so IP is known by its looks.
void walk_x25(Walk& walk, Unit packet) {
  if (walk_if_ip(walk, packet)) return;  // straight over LAPB, as Cisco can send it
  if (packet.has(4) && (packet[2] & 1) == 0) {
    const bool modulo_128 = (packet[0] & 0x30) == 0x20;
    const bool more = modulo_128 ? (packet[3] & 1) != 0 : (packet[2] & 0x10) != 0;
    const Unit data = packet.from(modulo_128 ? 4 : 3);
    if (walk_if_ip(walk, more ? data.unfinished() : data)) return;
  }
  walk.skip(Reason::unknown_protocol);
}

}  // namespace

// RFC 1661, 2 and 6.5; RFC 1662, 3.2: the address and control, and half the protocol, may be left
// out.
void walk_ppp(Walk& walk, Unit frame) {
  if (has_cisco_address(frame)) return walk_cisco_hdlc(walk, frame);
  if (frame.has(2) && frame.u16(0) == all_stations_unnumbered) frame = frame.from(2);
  if (!frame.has(2)) return walk.skip_short(frame);
  const bool compressed = (frame[0] & 1) != 0;
  const Unit payload = frame.from(compressed ? 1 : 2);
  switch (const uint16_t protocol = compressed ? frame[0] : frame.u16(0)) {
    case 0x0021: return walk_ipv4(walk, payload);
    case 0x0023: return walk_osi(walk, payload);
    case 0x0057: return walk_ipv6(walk, payload);
    case 0x0281:
    case 0x0283: return walk_mpls(walk, payload);
    default: return walk_numbered(walk, {Numbering::ppp, protocol}, payload);
  }
}

// A piece of an asynchronous PPP line. Frames that run over into another packet are passed over.
void walk_stuffed_ppp(Walk& walk, Unit line) {
  hdlc::Deframer deframer(hdlc::Stuffing::octets, {.max_frame_size = line.captured + 4});
  Bytes rest = line.bytes();
  while (const auto received = deframer.next(rest)) {
    if (received->outcome != hdlc::Outcome::complete) continue;
    const Unit frame = Unit::of(received->bytes);
    walk.reassembled(frame.data, walk.wire(), [&] {
      walk.add(Check::hdlc_fcs, fcs::verify(frame, 2), frame);
      walk_ppp(walk, frame.first(frame.size - 2));
    });
  }
}

void walk_cisco_type(Walk& walk, uint16_t type, Unit payload) {
  if (type == cisco_osi) {
    // Cisco puts a byte of padding before the PDU, though not always.
    const auto is_osi_at = [&](size_t at) { return payload[at] >= 0x81 && payload[at] <= 0x83; };
    return walk_osi(walk, payload.from(payload.has(2) && is_osi_at(1) ? 1 : 0));
  }
  if (type == ethertype::ipv4) return walk_ipv4(walk, payload);
  const ProtocolNumber number(Numbering::cisco, type);
  if (type <= ethertype::longest_length || check_under(number))
    return walk_numbered(walk, number, payload);
  walk_ethertype(walk, type, payload);
}

void walk_cisco_hdlc(Walk& walk, Unit frame) {
  if (!frame.has(4)) return walk.skip_short(frame);
  walk_cisco_type(walk, frame.u16(2), frame.from(4));
}

// RFC 2427, 3, or Cisco's form with an EtherType.
void walk_frame_relay(Walk& walk, Unit frame) {
  size_t address_size = 2;
  while (address_size < 4 && frame.has(address_size) && (frame[address_size - 1] & 1) == 0) {
    ++address_size;
  }
  Unit rest = frame.from(address_size);
  if (!rest.has(3)) return walk.skip_short(frame);
  if (rest[0] != 0x03) return walk_cisco_type(walk, rest.u16(0), rest.from(2));
  rest = rest.from(rest[1] == 0 ? 2 : 1);
  switch (rest[0]) {
    case 0x80: return walk_snap(walk, rest.from(1), 0);
    case 0x8e: return walk_ipv6(walk, rest.from(1));
    case 0xcc: return walk_ipv4(walk, rest.from(1));
    case 0xcf: return walk_ppp(walk, rest.from(1));
    default: return walk_osi(walk, rest);
  }
}

void walk_lapb(Walk& walk, Unit frame) {
  const bool information = frame.has(3) && (frame[1] & 1) == 0;
  if (information) walk_x25(walk, frame.from(2));
}

// Q.921: SAPI 16 carries X.25.
void walk_lapd(Walk& walk, Unit frame) {
  const bool information = frame.has(5) && (frame[2] & 1) == 0;
  if (information && frame[0] >> 2 == 16) walk_x25(walk, frame.from(4));
}

// Any bytes may be a frame, so a weak resemblance counts only if an IP packet bears it out.
void walk_some_hdlc(Walk& walk, Unit frame) {
  if (!frame.has(4)) return;
  if (frame.u16(0) == all_stations_unnumbered || has_cisco_address(frame)) {
    return walk_ppp(walk, frame);
  }
  const bool relay_address = (frame[0] & 1) == 0 && (frame[1] & 1) != 0;
  const bool relay_snap = frame.has(8) && frame.u32(2) == 0x03008000;
  const bool relay_osi =
      frame.has(6) && frame[2] == 0x03 && frame[3] >= 0x81 && frame[3] <= 0x83 && frame[5] == 1;
  if (relay_address && (relay_snap || relay_osi)) return walk_frame_relay(walk, frame);
  // Compressed PPP has 1 or 2 bytes before it, Frame Relay 4, X.25 5 or 6 and X.25 in LAPD 7.
  for (const size_t header_size : {1U, 2U, 4U, 5U, 6U, 7U}) {
    const Unit data = frame.from(header_size);
    if (is_certainly_ip(data)) return walk_ip(walk, data);
  }
  walk.skip(Reason::unknown_protocol);
}

}  // namespace wiresum
