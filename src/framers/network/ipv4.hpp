// RFC 791.
#pragma once

#include "framers/network/ip.hpp"

namespace wiresum::ipv4 {

inline constexpr size_t length_offset = 2;
inline constexpr size_t id_offset = 4;
inline constexpr size_t fragment_offset = 6;
inline constexpr size_t protocol_offset = 9;
inline constexpr uint32_t checksum_offset = 10;
inline constexpr size_t source_offset = 12;
inline constexpr size_t destination_offset = 16;
inline constexpr size_t address_size = 4;
inline constexpr size_t base_header_size = 20;

inline constexpr uint16_t more_fragments = 0x2000;
inline constexpr uint16_t fragment_position = 0x1fff;

// A total length of zero stands for "all of the frame" under segmentation offload.
inline size_t total_length(Unit packet) noexcept {
  const size_t length = packet.u16(length_offset);
  return length == 0 ? packet.size : length;
}

inline size_t header_size(Unit packet) noexcept { return (packet[0] & 0x0fU) * 4; }

inline Reason length_problem(Unit packet) noexcept {
  if (total_length(packet) < header_size(packet)) return Reason::length_too_short;
  return total_length(packet) > packet.size ? Reason::length_too_long : Reason::none;
}

// The address that the pseudo-header has, in a header with options.
const uint8_t* final_destination(Unit header) noexcept;

// Of all the header's words, which it must have. A right one folds to FFFF, and so is a multiple of
// it.
inline uint64_t header_sum(Unit packet) noexcept {
  const Bytes header(packet.data, header_size(packet));
  return native_sum(header.first<base_header_size>()) +
         native_sum(header.subspan(base_header_size));
}

// The header alone, whatever its total length says.
inline Verdict verify_header(Unit packet) noexcept {
  if (const auto lack = packet.lacks(base_header_size)) return *lack;
  if (packet[0] >> 4 != 4) return Verdict::malformed(Reason::wrong_version);
  if (header_size(packet) < base_header_size) return Verdict::malformed(Reason::length_too_short);
  if (const auto lack = packet.lacks(header_size(packet))) return *lack;

  return allow_left_zero(verify_sum({packet.data, header_size(packet)}, checksum_offset,
                                    fold_native(header_sum(packet))));
}

inline bool seal(MutableBytes packet) noexcept {
  return write_expected(verify_header(Unit::of(packet)), packet);
}

// For a packet whose header could be summed: verify_header() gave values.
inline IpPayload payload(Unit packet) noexcept {
  const Bytes source(packet.data + source_offset, address_size);
  const bool has_options = header_size(packet) > base_header_size;
  const Bytes destination(has_options ? final_destination(packet.first(header_size(packet)))
                                      : packet.data + destination_offset,
                          address_size);
  const uint16_t fragment = packet.u16(fragment_offset);
  IpPayload inner{
      .unit = packet.first(total_length(packet)).from(header_size(packet)),
      .packet = packet.first(total_length(packet)),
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

// The size of a packet by its header, if that is sound, has no options and is not a fragment's;
// else 0. The packet must have `base_header_size` bytes.
inline size_t plain_size(Unit packet) noexcept {
  const bool is_plain = packet[0] == 0x45 &&
                        (packet.u16(fragment_offset) & (more_fragments | fragment_position)) == 0 &&
                        folds_to_zero(header_sum(packet));
  return is_plain ? packet.u16(length_offset) : 0;
}

// Whether bytes that nothing labels are an IPv4 packet, perhaps a damaged one.
inline bool is_plausible(Unit packet) noexcept {
  const Verdict header = verify_header(packet);
  if (!header.has_values()) return false;
  // Two witnesses, of which damage seldom silences both. Chance seldom supplies either.
  const size_t length = packet.u16(length_offset);
  return header.status == Status::good || length == packet.size ||
         (packet[0] == 0x45 && nearly_fills(packet, length));
}

}  // namespace wiresum::ipv4
