// IEEE 802.3 frames and the tags that may follow their addresses.
#pragma once

#include <vector>

#include "framers/link/fcs.hpp"

namespace wiresum::ethertype {

inline constexpr uint16_t longest_length = 1500;  // values up to this are lengths (802.3, 3.2.6)
inline constexpr uint16_t ipv4 = 0x0800;
inline constexpr uint16_t arp = 0x0806;
inline constexpr uint16_t bridged_ethernet = 0x6558;
inline constexpr uint16_t vlan = 0x8100;
inline constexpr uint16_t ipv6 = 0x86dd;
inline constexpr uint16_t mac_control = 0x8808;
inline constexpr uint16_t slow_protocols = 0x8809;
inline constexpr uint16_t ppp = 0x880b;
inline constexpr uint16_t mpls = 0x8847;
inline constexpr uint16_t mpls_multicast = 0x8848;
inline constexpr uint16_t pppoe_discovery = 0x8863;
inline constexpr uint16_t pppoe_session = 0x8864;
inline constexpr uint16_t jumbo_llc = 0x8870;
inline constexpr uint16_t eapol = 0x888e;
inline constexpr uint16_t service_vlan = 0x88a8;
inline constexpr uint16_t lldp = 0x88cc;
inline constexpr uint16_t macsec = 0x88e5;
inline constexpr uint16_t backbone_bridging = 0x88e7;
inline constexpr uint16_t ptp = 0x88f7;
inline constexpr uint16_t fabric_path = 0x8903;
inline constexpr uint16_t fcoe = 0x8906;
inline constexpr uint16_t roce = 0x8915;
inline constexpr uint16_t vn_tag = 0x8926;
inline constexpr uint16_t e_tag = 0x893f;
inline constexpr uint16_t nsh = 0x894f;
inline constexpr uint16_t old_service_vlan = 0x9100;
inline constexpr uint16_t arista = 0xd28b;
inline constexpr uint16_t marvell_switch = 0xdada;

}  // namespace wiresum::ethertype

namespace wiresum::ethernet {

inline constexpr size_t address_size = 6;
inline constexpr size_t source_offset = 6;
inline constexpr size_t type_offset = 12;
inline constexpr size_t header_size = 14;
inline constexpr size_t fcs_size = 4;
inline constexpr size_t usual_mtu = 1500;
inline constexpr size_t padded_size = 60;  // of the shortest frame, before its FCS

// The source address as a number. The frame must have `header_size` bytes.
inline uint64_t sender(const uint8_t* frame) noexcept { return be64(frame + source_offset) >> 16; }

constexpr bool is_vlan(uint16_t type) noexcept {
  return type == ethertype::vlan || type == ethertype::service_vlan ||
         type == ethertype::old_service_vlan;
}

// The bytes from a tag's type field to the next type field; 0 if `type` announces no tag. `rest`
// follows that field.
inline size_t tag_size(uint16_t type, Unit rest) noexcept {
  if (is_vlan(type)) return 4;
  if (type < ethertype::vn_tag) return 0;
  if (type == ethertype::vn_tag) return 6;
  if (type == ethertype::e_tag || type == ethertype::marvell_switch) return 8;
  if (type != ethertype::arista) return 0;
  // A timestamp, of 64 or 48 bits by the low byte of its version.
  if (!rest.has(4) || (rest.u16(0) == 1 && rest[3] == 0x10)) return 14;
  return rest.u16(0) == 1 && rest[3] == 0x20 ? 12 : 0;
}

struct Payload {
  uint16_t type = 0;  // or a length
  Unit unit;
  uint16_t vlan = 0;  // the innermost identifier
};

// `rest` follows a type field. If the bytes end inside a tag, the result has that tag's type.
inline Payload skip_tags(uint16_t type, Unit rest) noexcept {
  Payload inner{type, rest};
  for (size_t size; (size = tag_size(inner.type, inner.unit)) != 0 && inner.unit.has(size);) {
    if (is_vlan(inner.type)) inner.vlan = inner.unit.u16(0) & 0x0fff;
    inner.type = inner.unit.u16(size - 2);
    inner.unit = inner.unit.from(size);
  }
  return inner;
}

// The frame must have `header_size` bytes.
inline Payload payload(Unit frame) noexcept {
  return skip_tags(frame.u16(type_offset), frame.from(header_size));
}

// RFC 826: two pairs of addresses, whose sizes the header gives. 0 if that is not all there.
inline size_t arp_size(Unit packet) noexcept {
  return packet.has(6) ? 8 + 2 * (packet[4] + packet[5]) : 0;
}

// Where a frame's payload says that it ends, from the frame's first byte; 0 if it does not say.
// Anything after that is padding, a trailer or an FCS.
size_t stated_end(Unit frame) noexcept;

// Of the tags after the addresses. The frame must have `header_size` bytes.
inline size_t tags_size(Unit frame) noexcept {
  return frame.size - header_size - payload(frame).unit.size;
}

inline Verdict verify(Unit frame) noexcept { return fcs::verify(frame, fcs_size); }

constexpr size_t sealed_size(size_t size) noexcept {
  return std::max(size, padded_size) + fcs_size;
}

// Pads a frame that has no FCS yet and appends one.
void seal(std::vector<uint8_t>& frame);

}  // namespace wiresum::ethernet
