// GTP-U: 3GPP TS 29.281, 5.
#pragma once

#include "framers/carried.hpp"

namespace wiresum::gtp {

inline constexpr size_t header_size = 8;
inline constexpr uint8_t user_packet = 0xff;  // a message type

// The packet must have its header.
inline Carried carried(Unit packet) noexcept {
  enum : uint8_t { has_extensions = 0x04, has_optional_fields = 0x07 };
  if (packet[0] >> 4 != 3 || packet[1] != user_packet) return {};
  Unit rest = packet.from(header_size);
  if ((packet[0] & has_optional_fields) != 0) {
    // The optional fields and each extension end in the type of the next.
    bool more = (packet[0] & has_extensions) != 0 && rest.has(4) && rest[3] != 0;
    rest = rest.from(4);
    while (more) {
      if (!rest.has(1) || rest[0] == 0 || !rest.has(rest[0] * 4U)) return Carried::cut_short(rest);
      more = rest[rest[0] * 4U - 1] != 0;
      rest = rest.from(rest[0] * 4U);
    }
  }
  const uint16_t type = ip_type_of(rest);
  if (type == 0) return Carried::unknown();
  return {.unit = rest, .type = type, .label = packet.u32(4)};
}

}  // namespace wiresum::gtp
