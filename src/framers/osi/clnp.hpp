// CLNP (ISO 8473-1), and ES-IS (ISO 9542), whose whole PDU is a header of the same form.
#pragma once

#include "framers/osi/osi_fletcher.hpp"

namespace wiresum::clnp {

inline constexpr uint8_t protocol_id = 0x81;
inline constexpr uint8_t esis_protocol_id = 0x82;
inline constexpr size_t header_length_offset = 1;
inline constexpr size_t type_offset = 4;
inline constexpr size_t segment_length_offset = 5;
inline constexpr size_t checksum_offset = 7;
inline constexpr size_t fixed_size = 9;

inline Verdict verify(Unit pdu) noexcept {
  if (const auto lack = pdu.lacks(fixed_size)) return *lack;
  const size_t header_size = pdu[header_length_offset];
  if (header_size < fixed_size) return Verdict::malformed(Reason::length_too_short);
  if (header_size > pdu.size) return Verdict::malformed(Reason::length_too_long);
  if (pdu.u16(checksum_offset) == 0) return Verdict::absent();
  return osi_fletcher::verify(pdu.first(header_size), 0, checksum_offset);
}

inline bool seal(MutableBytes pdu) noexcept { return seal_optional(pdu, checksum_offset, verify); }

// The user data of a data PDU that is not a segment of a longer one.
inline std::optional<Unit> payload(Unit pdu) noexcept {
  constexpr uint8_t may_segment = 0x80;
  constexpr uint8_t more_segments_and_type = 0x5f;
  constexpr uint8_t data = 0x1c;
  if (!pdu.has(fixed_size + 1) || (pdu[type_offset] & more_segments_and_type) != data) {
    return std::nullopt;
  }
  const size_t header_size = pdu[header_length_offset];
  const size_t length = pdu.u16(segment_length_offset);
  if (!pdu.has(header_size) || length > pdu.size) return std::nullopt;
  if ((pdu[type_offset] & may_segment) != 0) {
    const Unit source = pdu.from(fixed_size + 1 + pdu[fixed_size]);
    const Unit segmentation = source.has(1) ? source.from(1 + source[0]) : source;
    if (!segmentation.has(4) || segmentation.u16(2) != 0) return std::nullopt;
  }
  return pdu.first(length).from(header_size);
}

}  // namespace wiresum::clnp
