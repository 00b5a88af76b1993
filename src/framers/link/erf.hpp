// Endace's Extensible Record Format: the header that each record starts with.
#pragma once

#include "framers/unit.hpp"

namespace wiresum::erf {

inline constexpr size_t type_offset = 8;
inline constexpr size_t flags_offset = 9;
inline constexpr size_t record_length_offset = 10;
inline constexpr size_t wire_length_offset = 14;
inline constexpr size_t header_size = 16;
inline constexpr size_t extension_size = 8;
inline constexpr uint8_t more_extensions = 0x80;
inline constexpr uint8_t port_mask = 0x03;
inline constexpr uint8_t receive_error = 0x10;  // a flag
inline constexpr uint8_t provenance_type = 27;
inline constexpr uint8_t pad_type = 48;  // the last

// In the multichannel header.
inline constexpr uint32_t connection_mask = 0x3ff;
inline constexpr uint32_t hdlc_fcs_error = 0x01000000;
inline constexpr uint32_t hdlc_abort = 0x08000000;
inline constexpr uint32_t aal5_crc_error = 0x00200000;

enum class Content : uint8_t { ethernet, hdlc, atm_cell, aal5, ip, no_packet, other };

struct Layout {
  Content content = Content::other;
  uint8_t prefix_size = 0;  // between the extension headers and the frame
  bool multichannel = false;
};

constexpr Layout layout(uint8_t type) noexcept {
  switch (type & ~more_extensions) {
    case 1:
    case 10:
    case 15:
    case 19: return {Content::hdlc};
    case 2:
    case 11:
    case 16:
    case 20: return {Content::ethernet, 2};
    case 3: return {Content::atm_cell};
    case 4: return {Content::aal5};
    case 5:
    case 17: return {Content::hdlc, 4, true};
    case 7: return {Content::atm_cell, 4, true};
    case 9: return {Content::aal5, 4, true};
    case 22:
    case 23: return {Content::ip};
    case provenance_type:
    case pad_type: return {Content::no_packet};
    default: return {};
  }
}

// What follows the extension headers. The record must have `header_size` bytes.
inline Unit body(Unit record) noexcept {
  Unit rest = record.from(header_size);
  for (bool more = (record[type_offset] & more_extensions) != 0; more && rest.has(1);) {
    more = (rest[0] & more_extensions) != 0;
    rest = rest.from(extension_size);
  }
  return rest;
}

}  // namespace wiresum::erf
