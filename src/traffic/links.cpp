#include "traffic/links.hpp"

#include "framers/link/ethernet.hpp"
#include "traffic/packet.hpp"

namespace wiresum::traffic {
namespace {

constexpr uint8_t unnumbered_information = 0x03;
constexpr uint16_t osi_saps = 0xfefe;

// IEEE 802.2, and for IP RFC 1042. Over ATM it is RFC 2684's routed form.
void llc_header(Fields& out, Network network, size_t /*packet_size*/, const Draft& /*draft*/) {
  out.u16(network == Network::osi ? osi_saps : 0xaaaa).u8(unnumbered_information);
  if (network != Network::osi) out.u8(0).u16(0).u16(ethertype_of(network));
}

void ethernet_type(Fields& out, Network network, size_t packet_size, const Draft& draft) {
  if (network != Network::osi) {
    out.u16(ethertype_of(network));
    return;
  }
  const size_t length = 3 + packet_size;
  out.u16(length <= ethertype::longest_length ? length : ethertype::jumbo_llc);
  llc_header(out, network, packet_size, draft);
}

void ethernet_header(Fields& out, Network network, size_t packet_size, const Draft& draft) {
  out.bytes(draft.addresses.destination_mac).bytes(draft.addresses.source_mac);
  ethernet_type(out, network, packet_size, draft);
}

void vlan_header(Fields& out, Network network, size_t packet_size, const Draft& draft) {
  out.bytes(draft.addresses.destination_mac).bytes(draft.addresses.source_mac);
  ethernet_type(out.u16(ethertype::vlan).u16(100), network, packet_size, draft);
}

void qinq_header(Fields& out, Network network, size_t packet_size, const Draft& draft) {
  out.bytes(draft.addresses.destination_mac).bytes(draft.addresses.source_mac);
  out.u16(ethertype::service_vlan).u16(200).u16(ethertype::vlan).u16(100);
  ethernet_type(out, network, packet_size, draft);
}

// One label (RFC 3032), under which only IP can be told. OSI goes without.
void mpls_header(Fields& out, Network network, size_t packet_size, const Draft& draft) {
  if (network == Network::osi) return ethernet_header(out, network, packet_size, draft);
  constexpr uint32_t label = 1000;
  constexpr uint32_t bottom_of_stack = 0x100;
  out.bytes(draft.addresses.destination_mac).bytes(draft.addresses.source_mac);
  out.u16(ethertype::mpls).u32(label << 12 | bottom_of_stack | 64);
}

// A data frame from a station to its access point.
void wlan_header(Fields& out, Network network, size_t packet_size, const Draft& draft) {
  const Addresses& addresses = draft.addresses;
  out.u16(0x0801).u16(0).bytes(addresses.destination_mac).bytes(addresses.source_mac);
  out.bytes(addresses.destination_mac).u8(draft.flow.packets << 4).u8(draft.flow.packets >> 4);
  llc_header(out, network, packet_size, draft);
}

void ppp_header(Fields& out, Network network, size_t /*packet_size*/, const Draft& /*draft*/) {
  out.u8(0xff).u8(unnumbered_information);
  out.u16(network == Network::ipv4 ? 0x21 : network == Network::ipv6 ? 0x57 : 0x23);
}

// Cisco's routers put one byte of padding before an OSI PDU.
void cisco_header(Fields& out, Network network, size_t /*packet_size*/, const Draft& /*draft*/) {
  out.u8(0x0f).u8(0).u16(network == Network::osi ? osi_saps : ethertype_of(network));
  if (network == Network::osi) out.u8(0);
}

// RFC 2427 on DLCI 100. An OSI PDU's first byte is its own NLPID.
void frame_relay_header(Fields& out, Network network, size_t /*packet_size*/,
                        const Draft& /*draft*/) {
  out.u16(0x1841).u8(unnumbered_information);
  if (network != Network::osi) out.u8(network == Network::ipv4 ? 0xcc : 0x8e);
}

// An information frame that holds an X.25 data packet on channel 1.
void lapb_header(Fields& out, Network /*network*/, size_t /*packet_size*/, const Draft& draft) {
  const uint32_t sent = draft.flow.packets % 8 << 1;
  out.u8(0x01).u8(sent).u16(0x1001).u8(sent);
}

// To every terminal, on a service access point that Q.921 leaves unassigned.
void lapd_header(Fields& out, Network /*network*/, size_t /*packet_size*/, const Draft& /*draft*/) {
  out.u8(40 << 2).u8(0xff).u8(unnumbered_information);
}

// A message signal unit (Q.703, 2.2) for a spare user part.
void mtp2_header(Fields& out, Network /*network*/, size_t packet_size, const Draft& draft) {
  out.u8(0xff).u8(0x80 | draft.flow.packets).u8(std::min<size_t>(1 + packet_size, 63)).u8(0x8f);
}

constexpr std::array<uint8_t, 9> radiotap_with_flags{0, 0, 9, 0, 2, 0, 0, 0, 0};
constexpr std::array<uint8_t, 1> direction_received{0};

constexpr auto all_links = std::to_array<Link>({
    {"ethernet", Framing::ieee802, LinkType::ethernet, ethernet_header},
    {"vlan", Framing::ieee802, LinkType::ethernet, vlan_header},
    {"qinq", Framing::ieee802, LinkType::ethernet, qinq_header},
    {"mpls", Framing::ieee802, LinkType::ethernet, mpls_header},
    {"wlan", Framing::ieee802, LinkType::radiotap, wlan_header, radiotap_with_flags},
    {"ppp", Framing::hdlc, LinkType::ppp_hdlc, ppp_header},
    {"chdlc", Framing::hdlc, LinkType::cisco_hdlc, cisco_header},
    {"frame-relay", Framing::hdlc, LinkType::frame_relay, frame_relay_header},
    {"lapb", Framing::hdlc, LinkType::lapb_with_direction, lapb_header, direction_received},
    {"lapd", Framing::hdlc, LinkType::lapd, lapd_header, {}, false},
    {"mtp2", Framing::hdlc, LinkType::mtp2, mtp2_header, {}, false},
    {"aal5", Framing::aal5_pdus, LinkType::erf, llc_header},
    {"atm", Framing::aal5_cells, LinkType::atm_cell, llc_header},
    {"aal34", Framing::aal34_cells, LinkType::atm_cell, llc_header},
    {"oam", Framing::oam_cells, LinkType::atm_cell, llc_header, {}, false},
});

}  // namespace

size_t Link::header_size(Network network) const noexcept {
  std::array<uint8_t, 64> room{};
  Fields out(room);
  Flow flow;
  Random random(0);
  write_header(out, network, 0, {.addresses = {}, .flow = flow, .random = random});
  return room.size() - out.rest().size();
}

std::span<const Link> links() noexcept { return all_links; }

}  // namespace wiresum::traffic
