// What radios, taps and hosts put in front of the frames that they capture. Each function leaves
// the medium unknown if it cannot read its header.
#pragma once

#include "inspect/walk/link.hpp"

namespace wiresum {

inline void take(LinkFrame& link, Medium medium, size_t header_size = 0) noexcept {
  link.medium = medium;
  link.unit = link.unit.from(header_size);
}

inline void declare(LinkFrame& link, uint8_t fcs_size) noexcept {
  link.claim = fcs_size == 0 ? FcsClaim::denied : FcsClaim::declared;
  link.claimed_size = fcs_size;
}

// For a record with nothing to check in it.
inline void take_nothing(LinkFrame& link, ProtocolNumber passed_over = {}) noexcept {
  link.medium = Medium::no_packet;
  link.unread = passed_over;
}

// link.cpp
void unwrap_as(LinkType type, LinkFrame& link) noexcept;

// radio_headers.cpp
void unwrap_radiotap(LinkFrame& link) noexcept;
void unwrap_ppi(LinkFrame& link) noexcept;
void unwrap_prism(LinkFrame& link) noexcept;
void unwrap_wpan_tap(LinkFrame& link) noexcept;
void take_wpan(LinkFrame& link, uint8_t fcs_size, size_t header_size = 0) noexcept;

// tap_headers.cpp
void unwrap_erf(LinkFrame& link) noexcept;
void unwrap_mpacket(LinkFrame& link) noexcept;
void unwrap_netanalyzer(LinkFrame& link, bool has_preamble) noexcept;

// host_headers.cpp
void unwrap_juniper(LinkFrame& link) noexcept;
void unwrap_nflog(LinkFrame& link) noexcept;
// Unless `is_certain`, the link type is one that anybody may use.
void unwrap_pktap(LinkFrame& link, bool is_certain) noexcept;

}  // namespace wiresum
