// Finds the TCP segment or UDP datagram in a plain frame.
//
// These are templates so that each caller's copy compiles to straight code for each kind of header.
#pragma once

#include "framers/tunnel/mpls.hpp"
#include "inspect/walk/outline.hpp"

namespace wiresum::plain {

// It has at least a UDP header's bytes, and follows straight after its IP addresses.
struct Segment {
  const uint8_t* data;
  size_t size;
  bool is_v4;
  Outcome outcome;  // if its sum is right
  uint64_t path;    // of its VLAN and label

  const uint8_t* source() const noexcept {
    return data - 2 * (is_v4 ? ipv4::address_size : ipv6::address_size);
  }
};

template <bool is_v4, typename Take>
bool follow_ip(Unit packet, uint64_t path, Take take) noexcept {
  using enum Outcome;
  constexpr size_t header_size = is_v4 ? ipv4::base_header_size : ipv6::header_size;
  if (!packet.has(header_size + udp::header_size)) [[unlikely]]
    return false;
  const size_t end = is_v4 ? ipv4::plain_size(packet) : ipv6::plain_size(packet);
  if (end < header_size + udp::header_size || end > packet.size) [[unlikely]]
    return false;
  const bool is_snapped = !packet.whole();
  if (is_snapped && packet.has(end)) return false;

  const uint8_t protocol = packet[is_v4 ? ipv4::protocol_offset : ipv6::next_header_offset];
  const Unit unit = packet.after(header_size);
  const size_t size = end - header_size;
  const auto take_as = [&](Outcome outcome) {
    return take(Segment{unit.data, size, is_v4, outcome, path});
  };
  if (protocol == ip_protocol::udp) [[likely]] {
    if (unit.u16(udp::length_offset) != size) [[unlikely]]
      return false;
    if (unit.u16(udp::checksum_offset) == 0) [[unlikely]]
      return (is_v4 || unit.u16(udp::destination_port_offset) == roce::udp_port) &&
             take_as(udp_absent);
    return take_as(is_snapped ? udp_snapped : udp_good);
  }
  return protocol == ip_protocol::tcp && size >= tcp::header_size &&
         take_as(is_snapped ? tcp_snapped : tcp_good);
}

// Calls `take` with the Segment in what follows an EtherType, and gives its answer. False if there
// is none, or if anything on the way is amiss or unusual.
template <typename Take>
bool follow(uint16_t type, Unit payload, Take take) noexcept {
  if (type == ethertype::ipv4) [[likely]]
    return follow_ip<true>(payload, 0, take);
  const ethernet::Payload untagged = ethernet::skip_tags(type, payload);
  uint64_t path = untagged.vlan != 0 ? longer_path(0, untagged.vlan) : 0;
  Carried packet{untagged.unit, untagged.type};
  if (packet.type == ethertype::mpls) {
    packet = mpls::carried(packet.unit);
    path = longer_path(path, packet.label);
  }
  if (packet.type == ethertype::ipv4) return follow_ip<true>(packet.unit, path, take);
  return packet.type == ethertype::ipv6 && follow_ip<false>(packet.unit, path, take);
}

constexpr const cooked::Layout& cooked_layout(bool is_first_version) noexcept {
  return is_first_version ? cooked::version_1 : cooked::version_2;
}

constexpr size_t header_size(Medium medium) noexcept {
  return medium == Medium::ethernet ? ethernet::header_size : cooked_header_size(medium);
}

// The same for a frame, which must have its header.
template <Medium medium, typename Take>
bool follow_frame(Unit frame, Take take) noexcept {
  const Unit payload = frame.after(header_size(medium));
  if (medium == Medium::ip)
    return follow_ip<true>(frame, 0, take) || follow_ip<false>(frame, 0, take);
  if (medium == Medium::ethernet) return follow(frame.u16(ethernet::type_offset), payload, take);
  return follow(cooked_layout(medium == Medium::sll).protocol(frame), payload, take);
}

// How the Ethernet frame around a segment ends, if its sums turn out right.
inline PlainEnding ending_of(Unit frame, const Segment& segment) noexcept {
  using enum PlainEnding;
  const auto headers_size = static_cast<size_t>(segment.data - frame.data);
  const size_t packet_end = headers_size + segment.size;
  // A short frame may have been tagged after it was padded, which only its last bytes can show.
  const size_t most_tags = headers_size - ethernet::header_size - ipv4::base_header_size;
  if (!frame.whole() && frame.size <= ethernet::padded_size + most_tags) return not_plain;
  if (frame.size == ethernet::sealed_size(packet_end))
    return frame.whole() ? right_fcs : snapped_room;
  // Asked first, since whether a frame has the smallest size cannot be predicted.
  if (frame.size != packet_end) [[unlikely]] {
    if (frame.size != ethernet::padded_size) return not_plain;
    // Padding could end in a runt's FCS, unless it is zero. A frame so short is whole.
    constexpr size_t last_word = ethernet::padded_size - ethernet::fcs_size;
    if (packet_end <= last_word && frame.u32(last_word) != 0) return not_plain;
  }
  if (!frame.whole()) return snapped_filled;
  return segment.outcome == Outcome::udp_absent ? loosely_filled : filled;
}

}  // namespace wiresum::plain
