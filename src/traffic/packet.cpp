#include "traffic/packet.hpp"

#include "framers/link/ethernet.hpp"
#include "framers/network/ipv4.hpp"
#include "framers/network/ipv6.hpp"
#include "framers/tunnel/gre.hpp"
#include "framers/tunnel/udp_ports.hpp"

namespace wiresum::traffic {
namespace {

constexpr size_t gre_header_size = gre::base_header_size + 4;
constexpr size_t vxlan_headers_size = udp::header_size + vxlan::header_size + ethernet::header_size;
constexpr size_t gtp_headers_size = udp::header_size + gtp::header_size;

size_t header_size(Network network) noexcept {
  if (network == Network::osi) return 0;
  return network == Network::ipv4 ? ipv4::base_header_size : ipv6::header_size;
}

template <size_t size>
std::array<uint8_t, size> source_of_flow(std::array<uint8_t, size> address, const Draft& draft) {
  if (draft.addresses.source_per_flow)
    address.back() += static_cast<uint8_t>(draft.flow.index % 254);
  return address;
}

// `write_inside(room, draft)` writes what the header carries.
template <typename WriteInside>
size_t write_ip(Network network, uint8_t protocol, MutableBytes room, Draft& draft,
                WriteInside write_inside) {
  constexpr uint8_t hop_limit = 64;
  const Addresses& addresses = draft.addresses;
  const MutableBytes inside = room.subspan(header_size(network));
  if (network == Network::ipv6) {
    const auto source = source_of_flow(addresses.source_ipv6, draft);
    draft.ip = PseudoHeader::between(source, addresses.destination_ipv6);
    const size_t size = write_inside(inside, draft);
    Fields out = Fields(room).u32(6 << 28).u16(size).u8(protocol).u8(hop_limit);
    out.bytes(source).bytes(addresses.destination_ipv6);
    return ipv6::header_size + size;
  }
  const auto source = source_of_flow(addresses.source_ipv4, draft);
  draft.ip = PseudoHeader::between(source, addresses.destination_ipv4);
  const size_t size = ipv4::base_header_size + write_inside(inside, draft);
  Fields out = Fields(room).u8(0x45).u8(0).u16(size).u16(draft.flow.packets).u16(0).u8(hop_limit);
  out.u8(protocol).checksum().bytes(source).bytes(addresses.destination_ipv4);
  ipv4::seal(room.first(size));
  return size;
}

size_t write_plain(const Payload& payload, MutableBytes room, Draft& draft) {
  if (payload.network == Network::osi) return payload.write(room, draft);
  const size_t size = write_ip(payload.network, payload.ip_protocol, room, draft, payload.write);
  if (payload.seal_packet != nullptr) payload.seal_packet(room.first(size));
  return size;
}

size_t write_gre(const Payload& payload, MutableBytes room, Draft& draft) {
  Fields out = Fields(room).u16(gre::has_checksum).u16(ethertype_of(payload.network));
  const size_t size = gre_header_size + write_plain(payload, out.checksum().u16(0).rest(), draft);
  gre::seal(room.first(size));
  return size;
}

// RFC 7348, 5.
size_t write_vxlan(const Payload& payload, MutableBytes room, Draft& draft) {
  const size_t size =
      vxlan_headers_size + write_plain(payload, room.subspan(vxlan_headers_size), draft);
  Fields out = Fields(room).u16(draft.flow.port()).u16(tunnel_port::vxlan).u16(size).checksum();
  out.u32(0x08000000).u32(1 << 8).bytes(draft.addresses.destination_mac);
  out.bytes(draft.addresses.source_mac).u16(ethertype_of(payload.network));
  udp::seal(room.first(size), draft.ip);  // both IP headers have the same addresses
  return size;
}

// 3GPP TS 29.281, 5.1: version 1, with no optional fields.
size_t write_gtp(const Payload& payload, MutableBytes room, Draft& draft) {
  const size_t inner_size = write_plain(payload, room.subspan(gtp_headers_size), draft);
  const size_t size = gtp_headers_size + inner_size;
  Fields out =
      Fields(room).u16(tunnel_port::gtp_user).u16(tunnel_port::gtp_user).u16(size).checksum();
  out.u8(0x30).u8(gtp::user_packet).u16(inner_size).u32(1 + draft.flow.index);
  udp::seal(room.first(size), draft.ip);
  return size;
}

struct Wrapper {
  uint8_t ip_protocol;
  size_t headers_size;
  size_t (*write)(const Payload&, MutableBytes, Draft&);
};

constexpr Wrapper wrapper_of(Tunnel tunnel) noexcept {
  if (tunnel == Tunnel::gre) return {ip_protocol::gre, gre_header_size, write_gre};
  if (tunnel == Tunnel::gtp) return {ip_protocol::udp, gtp_headers_size, write_gtp};
  return {ip_protocol::udp, vxlan_headers_size, write_vxlan};
}

}  // namespace

uint16_t ethertype_of(Network network) noexcept {
  return network == Network::ipv6 ? ethertype::ipv6 : ethertype::ipv4;
}

size_t PacketKind::min_size() const noexcept {
  const size_t plain = header_size(payload->network) + payload->min_size;
  if (tunnel == Tunnel::none) return plain;
  return header_size(payload->network) + plain + wrapper_of(tunnel).headers_size;
}

size_t PacketKind::write(MutableBytes room, Draft& draft) const noexcept {
  if (tunnel == Tunnel::none) return write_plain(*payload, room, draft);
  const Wrapper wrapper = wrapper_of(tunnel);
  return write_ip(
      payload->network, wrapper.ip_protocol, room, draft,
      [&](MutableBytes inside, Draft& outer) { return wrapper.write(*payload, inside, outer); });
}

}  // namespace wiresum::traffic
