// From a frame of any medium into what it carries.
#include "framers/ethernet.hpp"
#include "inspect/atm/atm_circuits.hpp"
#include "inspect/layers.hpp"

namespace wiresum {
namespace {

struct CookedLayout {
  size_t size;
  size_t protocol_offset;
  size_t hardware_offset;
  size_t packet_type_offset;  // of its low byte, as is the next
  size_t address_length_offset;
  size_t address_offset;
};
constexpr CookedLayout sll_layout{cooked_header_size(Medium::sll), 14, 2, 1, 5, 6};
constexpr CookedLayout sll2_layout{cooked_header_size(Medium::sll2), 0, 8, 10, 11, 12};

// Linux's "any" device. Its protocol field is an EtherType, or one of a few small numbers.
void walk_cooked(Walk& walk, Unit frame, const CookedLayout& layout) {
  enum : uint16_t { ethernet_frame = 3, llc = 4, first_ethertype = 0x600 };
  enum : uint16_t { loopback_hardware = 772, netlink_hardware = 824 };
  constexpr uint8_t last_received_type = 3;  // to this host, to all, to a group, to another
  if (!frame.has(layout.size)) return walk.skip_short(frame);
  if (frame[layout.address_length_offset] == ethernet::address_size) {
    walk.name_link(Address::Kind::mac,
                   frame.bytes().subspan(layout.address_offset, ethernet::address_size));
  }
  walk.inbound = frame[layout.packet_type_offset] <= last_received_type;
  walk.loopback = frame.u16(layout.hardware_offset) == loopback_hardware;
  const uint16_t protocol = frame.u16(layout.protocol_offset);
  const Unit payload = frame.from(layout.size);
  if (protocol >= first_ethertype) return walk_ethertype(walk, protocol, payload);
  if (frame.u16(layout.hardware_offset) != netlink_hardware) {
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
    case Medium::sll: return walk_cooked(walk, frame, sll_layout);
    case Medium::sll2: return walk_cooked(walk, frame, sll2_layout);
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
