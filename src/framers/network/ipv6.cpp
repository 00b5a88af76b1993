#include "framers/network/ipv6.hpp"

#include <array>

namespace wiresum::ipv6 {
namespace {

constexpr uint8_t jumbo_payload_option = 0xc2;  // RFC 2675
constexpr uint8_t home_address_option = 0xc9;   // RFC 6275, 6.3

// The value of an option in a hop-by-hop or destination header, if it is there with that size.
const uint8_t* find_option(Unit header, uint8_t type, size_t size) noexcept {
  constexpr uint8_t pad1 = 0;
  for (Unit option = header.from(2); option.has(2 + size);) {
    if (option[0] == type && option[1] == size) return option.data + 2;
    option = option.from(option[0] == pad1 ? 1 : 2 + option[1]);
  }
  return nullptr;
}

size_t options_header_size(Unit header) noexcept { return (header[1] + 1U) * 8; }

// RFC 8200, 8.1: the pseudo-header has the final destination.
void follow_route(Unit header, IpPayload& payload) noexcept {
  enum Type : uint8_t { source_route = 0, mobile = 2, rpl = 3, segment_routing = 4 };
  constexpr size_t list_offset = 8;
  const bool arrived = header[3] == 0;
  if (arrived) return;

  const uint8_t type = header[2];
  const size_t list_size = header.size - list_offset;
  if ((type == source_route || type == mobile) && list_size >= address_size) {
    const size_t last = (list_size / address_size - 1) * address_size;
    payload.destination = header.bytes().subspan(list_offset + last, address_size);
  } else if (type == segment_routing && list_size >= address_size) {
    payload.destination = header.bytes().subspan(list_offset, address_size);  // RFC 8754, 2
  } else if (const size_t kept = address_size - (header[4] & 0x0fU), padding = header[5] >> 4U;
             type == rpl && list_size >= kept + padding) {
    // RFC 6554, 3: the last address leaves out the prefix that it shares with the destination.
    std::array<uint8_t, address_size> address{};
    std::ranges::copy(payload.destination, address.begin());
    std::copy_n(header.data + header.size - padding - kept, kept, address.end() - kept);
    payload.pseudo.address_sum = PseudoHeader::between(payload.source, address).address_sum;
    return;
  } else {
    payload.pseudo.destination_known = false;
    return;
  }
  payload.pseudo.address_sum =
      PseudoHeader::between(payload.source, payload.destination).address_sum;
}

// RFC 6275, 9.3.1: upper layers see the home address as the source.
void take_home_address(Unit header, IpPayload& payload) noexcept {
  const uint8_t* home = find_option(header, home_address_option, address_size);
  if (home == nullptr) return;
  const Bytes address(home, address_size);
  const uint16_t gained = PseudoHeader::between(address, payload.destination).address_sum;
  const uint16_t lost = PseudoHeader::between(payload.source, payload.destination).address_sum;
  payload.pseudo.address_sum =
      fold(uint64_t{payload.pseudo.address_sum} + gained + (0xffff ^ lost));
  payload.source = address;
}

bool is_extension(uint8_t protocol) noexcept {
  using namespace ip_protocol;
  return protocol == hop_by_hop || protocol == routing || protocol == fragment || protocol == ah ||
         protocol == destination_options;
}

// `header` has at least 8 bytes.
size_t extension_size(uint8_t protocol, Unit header) noexcept {
  if (protocol == ip_protocol::fragment) return 8;
  return protocol == ip_protocol::ah ? authentication_header_size(header)
                                     : options_header_size(header);
}

// With a payload length of zero: a jumbogram, an empty packet or a segmentation-offload frame.
size_t implied_length(IpPayload& payload) noexcept {
  const Unit rest = payload.unit;
  if (payload.protocol == ip_protocol::no_next_header) return 0;
  payload.pseudo.length_implied = true;
  if (payload.protocol == ip_protocol::hop_by_hop && rest.has(2)) {
    const Unit header = rest.first(options_header_size(rest));
    if (const uint8_t* length = find_option(header, jumbo_payload_option, 4)) return be32(length);
  }
  payload.segmented = true;
  return rest.size;
}

}  // namespace

void skip_extension_headers(IpPayload& payload) noexcept {
  while (is_extension(payload.protocol) && !payload.is_fragment()) {
    const Unit rest = payload.unit;
    const size_t size = rest.has(8) ? extension_size(payload.protocol, rest) : 8;
    if (const auto lack = rest.lacks(size)) {
      payload.problem = lack->reason;
      if (rest.has(1)) payload.protocol = rest[0];
      return;
    }
    const Unit header = rest.first(size);
    if (payload.protocol == ip_protocol::routing) {
      follow_route(header, payload);
    } else if (payload.protocol == ip_protocol::destination_options) {
      take_home_address(header, payload);
    } else if (payload.protocol == ip_protocol::fragment) {
      payload.fragment = {header.u32(4), header.u16(2) & 0xfff8U, (header[3] & 1) != 0};
    }
    payload.protocol = header[0];
    payload.unit = rest.from(size);
  }
}

IpPayload payload(Unit packet) noexcept {
  if (const auto lack = packet.lacks(header_size)) {
    const bool named = packet.has(next_header_offset + 1);
    return {.protocol = named ? packet[next_header_offset] : ip_protocol::no_next_header,
            .problem = lack->reason};
  }
  IpPayload inner{
      .unit = packet.from(header_size),
      .protocol = packet[next_header_offset],
      .source = packet.bytes().subspan(source_offset, address_size),
      .destination = packet.bytes().subspan(destination_offset, address_size),
  };
  inner.pseudo = PseudoHeader::between(inner.source, inner.destination);
  const size_t stated = packet.u16(length_offset);
  const size_t length = stated != 0 ? stated : implied_length(inner);
  inner.stated_size = static_cast<uint32_t>(std::min(header_size + length, Unit::max_size));
  if (packet[0] >> 4 != 6) {
    inner.problem = Reason::wrong_version;
  } else if (length > inner.unit.size) {
    inner.problem = Reason::length_too_long;
  }
  inner.unit = inner.unit.first(length);
  if (!is_extension(inner.protocol)) inner.packet = packet.first(inner.stated_size);
  skip_extension_headers(inner);
  return inner;
}

bool is_plausible(Unit packet) noexcept {
  const size_t size = packet.has(header_size) ? plain_size(packet) : 0;
  if (size <= header_size) return false;
  const uint8_t next = packet[next_header_offset];
  const bool usual_next = next == ip_protocol::tcp || next == ip_protocol::udp ||
                          next == ip_protocol::icmpv6 || next == ip_protocol::fragment;
  return size == packet.size || (usual_next && nearly_fills(packet, size));
}

}  // namespace wiresum::ipv6
