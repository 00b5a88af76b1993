#include "framers/carried.hpp"
#include "inspect/walk/capture_headers.hpp"

namespace wiresum {

void unwrap_juniper(LinkFrame& link) noexcept {
  enum : uint8_t { no_link_header = 0x02, has_extensions = 0x80 };
  if (!link.unit.has(6) || link.unit.u32(0) >> 8 != 0x4d4743) return;
  const uint8_t flags = link.unit[3];
  if ((flags & no_link_header) != 0) return;
  take(link, Medium::ethernet, (flags & has_extensions) != 0 ? 6 + link.unit.u16(4) : 4);
}

// Netfilter's log: an address family, then attributes in the host's byte order.
void unwrap_nflog(LinkFrame& link) noexcept {
  enum Attribute : uint16_t { packet_header = 1, payload = 9 };
  enum Family : uint8_t { inet = 2, inet6 = 10 };
  Unit rest = link.unit.from(4);
  if (!rest.has(4)) return take(link, Medium::ip, link.unit.size);
  const std::endian order = rest[2] != 0 ? std::endian::little : std::endian::big;
  uint16_t type = 0;
  while (rest.has(4) && load<uint16_t>(rest.data + 2, order) != payload) {
    if (load<uint16_t>(rest.data + 2, order) == packet_header && rest.has(6)) type = rest.u16(4);
    rest = rest.from(round_up(std::max<size_t>(load<uint16_t>(rest.data, order), 4), 4));
  }
  if (!rest.has(4))
    return rest.whole() ? take_nothing(link) : take(link, Medium::ip, link.unit.captured);
  if (link.unit[0] != inet && link.unit[0] != inet6 && type != ethertype::ipv4 &&
      type != ethertype::ipv6) {
    return take_nothing(link, {Numbering::ethertype, type});
  }
  link.medium = Medium::ip;
  link.unit = rest.first(load<uint16_t>(rest.data, order)).from(4);
  // A rule may log only the start of each packet.
  if (!link.unit.has(ipv4::base_header_size)) {
    link.unit = link.unit.unfinished();
  } else {
    const size_t stated =
        link.unit[0] >> 4 == 6 ? ipv6::plain_size(link.unit) : ipv4::total_length(link.unit);
    link.unit.size = std::max(link.unit.size, static_cast<uint32_t>(stated));
  }
}

// macOS's header: its own length, the kind of record and the link type, in little-endian words.
void unwrap_pktap(LinkFrame& link, bool is_certain) noexcept {
  constexpr size_t flags_offset = 36;
  constexpr uint32_t holds_a_packet = 1;
  constexpr uint32_t was_sent = 2;  // a flag
  if (!link.unit.has(flags_offset + 4)) {
    if (is_certain) take(link, Medium::ip, link.unit.size);
    return;
  }
  const size_t header_size = le32(link.unit.data);
  const uint32_t inner = le32(link.unit.data + 8);
  const bool is_packet = le32(link.unit.data + 4) == holds_a_packet;
  const bool is_sound = header_size >= flags_offset + 4 && header_size <= 1024 &&
                        inner < static_cast<uint32_t>(LinkType::apple_private);
  if (is_certain && !is_packet) return take_nothing(link);
  if (!is_packet || !is_sound) return;
  link.outbound = (le32(link.unit.data + flags_offset) & was_sent) != 0;
  link.unit = link.unit.from(header_size);
  unwrap_as(static_cast<LinkType>(inner), link);
}

}  // namespace wiresum
