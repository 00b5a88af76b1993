// IEEE 802.11 MAC frames (802.11-2020, 9.2). Their FCS is Ethernet's.
#pragma once

#include "framers/link/fcs.hpp"

namespace wiresum::wlan {

inline constexpr size_t receiver_offset = 4;
inline constexpr size_t transmitter_offset = 10;
inline constexpr size_t sequence_offset = 22;
inline constexpr size_t base_header_size = 24;
inline constexpr size_t fcs_size = 4;

// The frame control field, which every frame starts with.
class Control {
 public:
  explicit Control(Unit frame) noexcept : bits_(frame.has(2) ? le16(frame.data) : 0) {}

  bool is_data() const noexcept { return (bits_ & 0x000f) == 0x0008; }  // and of version 0
  bool has_body() const noexcept { return (bits_ & 0x0040) == 0; }
  bool has_qos() const noexcept { return (bits_ & 0x0080) != 0; }
  bool has_four_addresses() const noexcept { return (bits_ & 0x0300) == 0x0300; }
  bool more_fragments() const noexcept { return (bits_ & 0x0400) != 0; }
  bool is_protected() const noexcept { return (bits_ & 0x4000) != 0; }

  // Of a data frame.
  size_t qos_offset() const noexcept { return base_header_size + (has_four_addresses() ? 6 : 0); }
  size_t header_size() const noexcept {
    const bool has_ht_control = (bits_ & 0x8000) != 0;
    return qos_offset() + (has_qos() ? 2 + (has_ht_control ? 4 : 0) : 0);
  }

 private:
  uint16_t bits_;
};

// Whether a frame's own lengths take up all of it. Only some kinds of frame have such lengths.
inline bool is_filled(Unit frame) noexcept {
  enum Kind : uint8_t {
    probe_request = 0x40,
    probe_response = 0x50,
    beacon = 0x80,
    request_to_send = 0xb4,
    clear_to_send = 0xc4,
    acknowledgement = 0xd4,
  };
  if (!frame.has(2)) return false;
  const Control control(frame);
  if (control.is_data()) return !control.has_body() && frame.size == control.header_size();
  if (frame[0] == clear_to_send || frame[0] == acknowledgement) {
    return frame.size == transmitter_offset;
  }
  if (frame[0] == request_to_send) return frame.size == transmitter_offset + 6;
  if (frame[0] != probe_request && frame[0] != probe_response && frame[0] != beacon) return false;
  // 9.3.3: fixed fields, then elements that each give their length.
  size_t at = base_header_size + (frame[0] == probe_request ? 0 : 12);
  while (frame.has(at + 2)) at += 2 + frame[at + 1];
  return at == frame.size;
}

// Some drivers pad the header to a multiple of 4 bytes. `frame` ends in an FCS of `fcs_bytes`.
inline fcs::Gap header_padding(Unit frame, size_t fcs_bytes) noexcept {
  const Control control(frame);
  const size_t header = control.header_size();
  const size_t padded = round_up(header, 4);
  if (!control.is_data() || frame.size < padded + fcs_bytes) return {};
  return {header, padded - header};
}

inline Verdict verify(Unit frame, bool header_is_padded) noexcept {
  return fcs::verify(frame, fcs_size,
                     header_is_padded ? header_padding(frame, fcs_size) : fcs::Gap{});
}

inline Verdict verify_unpadded(Unit frame) noexcept { return verify(frame, false); }

inline bool seal(MutableBytes frame) noexcept { return fcs::seal(frame, fcs_size); }

}  // namespace wiresum::wlan
