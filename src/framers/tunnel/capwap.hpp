// The data channel between a wireless access point and its controller: RFC 5415, 4.3.
#pragma once

#include "framers/carried.hpp"
#include "framers/link/wlan.hpp"

namespace wiresum::capwap {

// The body of an 802.11 data frame, if it starts with SNAP. Cisco swaps the bytes of the frame
// control field, and may leave out the QoS field that it announces.
inline Carried llc_in_wlan(Unit frame) noexcept {
  if (!frame.has(wlan::base_header_size)) return {};
  const uint8_t swapped[] = {frame[1], frame[0]};
  for (const wlan::Control control : {wlan::Control(frame), wlan::Control(Unit::of(swapped))}) {
    for (const size_t header_size : {control.header_size(), control.qos_offset()}) {
      const Unit body = frame.from(header_size);
      if (control.is_data() && is_snap(body))
        return {control.more_fragments() ? body.unfinished() : body, ethertype::jumbo_llc};
    }
  }
  return {};
}

inline Carried carried(Unit packet) noexcept {
  enum : uint32_t { is_native = 0x100, is_fragment = 0x80, is_keep_alive = 0x08 };
  const uint32_t word = packet.u32(0);
  const size_t header_size = 4U * (word >> 19 & 0x1f);
  if (packet[0] != 0 || header_size < 8 || (word & is_keep_alive) != 0) return {};
  if ((word & is_fragment) != 0) return Carried::unknown();
  const Unit frame = packet.from(header_size);
  if ((word & is_native) != 0) return llc_in_wlan(frame);
  return is_plausible_ethernet(frame) ? Carried{frame, ethertype::bridged_ethernet} : Carried{};
}

}  // namespace wiresum::capwap
