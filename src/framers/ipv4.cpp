#include "framers/ipv4.hpp"

namespace wiresum::ipv4 {
namespace {

size_t header_size(Unit packet) noexcept { return (packet[0] & 0x0fU) * 4; }

Reason length_problem(Unit packet) noexcept {
  if (total_length(packet) < header_size(packet)) return Reason::length_too_short;
  return total_length(packet) > packet.size ? Reason::length_too_long : Reason::none;
}

// RFC 791, 3.1: while a source route has hops left, its last address is the real destination.
const uint8_t* final_destination(Unit header) noexcept {
  enum Option : uint8_t { end = 0, no_operation = 1, loose_route = 131, strict_route = 137 };
  Unit options = header.from(base_header_size);
  while (options.has(2) && options[0] != end) {
    const uint8_t kind = options[0];
    const size_t size = kind == no_operation ? 1 : options[1];
    if (kind != no_operation && (size < 2 || !options.has(size))) break;
    if ((kind == loose_route || kind == strict_route) && size >= 3 + address_size) {
      const bool hops_left = options[2] <= size;
      if (hops_left) return options.data + size - address_size;
    }
    options = options.from(size);
  }
  return header.data + destination_offset;
}

}  // namespace

Verdict verify_header(Unit packet) noexcept {
  if (const auto lack = packet.lacks(base_header_size)) return *lack;
  if (packet[0] >> 4 != 4) return Verdict::malformed(Reason::wrong_version);
  if (header_size(packet) < base_header_size) return Verdict::malformed(Reason::length_too_short);
  if (const auto lack = packet.lacks(header_size(packet))) return *lack;

  const Bytes header(packet.data, header_size(packet));
  const uint64_t sum = sum_of_words(header.first<base_header_size>()) +
                       sum_of_words(header.subspan(base_header_size));
  return allow_left_zero(verify_sum(header, checksum_offset, sum));
}

IpPayload payload(Unit packet) noexcept {
  const Bytes source(packet.data + source_offset, address_size);
  const Bytes destination(final_destination(packet.first(header_size(packet))), address_size);
  const uint16_t fragment = packet.u16(fragment_offset);
  IpPayload inner{
      .unit = packet.first(total_length(packet)).from(header_size(packet)),
      .protocol = packet[protocol_offset],
      .source = source,
      .destination = destination,
      .pseudo = PseudoHeader::between(source, destination),
      .fragment = {packet.u16(id_offset), (fragment & fragment_position) * 8U,
                   (fragment & more_fragments) != 0},
      .stated_size = static_cast<uint32_t>(total_length(packet)),
      .segmented = packet.u16(length_offset) == 0,
      .problem = length_problem(packet),
  };
  inner.pseudo.length_implied = inner.segmented;
  return inner;
}

bool is_plausible(Unit packet) noexcept {
  const Verdict header = verify_header(packet);
  if (!header.has_values()) return false;
  // Two witnesses, of which damage seldom silences both. Chance seldom supplies either.
  const size_t length = packet.u16(length_offset);
  return header.status == Status::good || length == packet.size ||
         (packet[0] == 0x45 && nearly_fills(packet, length));
}

}  // namespace wiresum::ipv4
