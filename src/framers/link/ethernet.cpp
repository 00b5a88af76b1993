#include "framers/link/ethernet.hpp"

#include "framers/network/ipv4.hpp"
#include "framers/network/ipv6.hpp"
#include "framers/transport/fcoe.hpp"

namespace wiresum::ethernet {
namespace {

// IEEE 802.1AB, 8: up to the End TLV, which may be left out if no padding follows. Otherwise 0.
size_t lldp_size(Unit pdu) noexcept {
  size_t at = 0;
  for (; pdu.has(at + 2); at += 2 + (pdu.u16(at) & 0x1ffU)) {
    if (pdu.u16(at) == 0) return at + 2;
  }
  return at == pdu.size ? at : 0;
}

size_t ipv4_size(Unit packet) noexcept {
  // A damaged header's length says nothing, but a checksum left to the NIC is no damage.
  const Status status = ipv4::verify_header(packet).status;
  if (status != Status::good && status != Status::offloaded) return 0;
  return ipv4::total_length(packet);
}

size_t stated_size(uint16_t type, Unit payload) noexcept {
  if (type <= ethertype::longest_length) return type;
  switch (type) {
    case ethertype::ipv4: return ipv4_size(payload);
    case ethertype::ipv6: return ipv6::payload(payload).stated_size;
    case ethertype::roce: return payload.has(ipv6::header_size) ? ipv6::plain_size(payload) : 0;
    case ethertype::fcoe: return fcoe::stated_size(payload);
    case ethertype::arp: return arp_size(payload);
    case ethertype::lldp: return lldp_size(payload);
    case ethertype::eapol: return payload.has(4) ? 4 + payload.u16(2) : 0;  // IEEE 802.1X, 11.3
    case ethertype::slow_protocols:                                         // LACP version 1
      return payload.has(2) && payload.u16(0) == 0x0101 ? 110 : 0;
    case ethertype::mac_control: return 46;                           // IEEE 802.3, 31.4.1
    case ethertype::ptp: return payload.has(4) ? payload.u16(2) : 0;  // IEEE 1588, 13.3
    case ethertype::pppoe_discovery:
    case ethertype::pppoe_session: return payload.has(6) ? 6 + payload.u16(4) : 0;  // RFC 2516, 4
    default: return 0;
  }
}

}  // namespace

[[gnu::flatten]] size_t stated_end(Unit frame) noexcept {
  if (!frame.has(header_size)) return 0;
  const Payload inner = payload(frame);
  const size_t size = stated_size(inner.type, inner.unit);
  return size == 0 ? 0 : frame.size - inner.unit.size + size;
}

void seal(std::vector<uint8_t>& frame) {
  frame.resize(sealed_size(frame.size()));
  fcs::seal(frame, fcs_size);
}

}  // namespace wiresum::ethernet
