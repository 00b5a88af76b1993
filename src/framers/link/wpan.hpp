// IEEE 802.15.4-2020, 7.2.11. Its FCS-16 has HDLC's polynomial, but starts at zero and is not
// inverted. The radios that use 4 bytes have Ethernet's.
#pragma once

#include "framers/link/fcs.hpp"

namespace wiresum::wpan {

inline constexpr uint8_t usual_fcs_size = 2;

inline bool is_data(Unit frame) noexcept { return frame.has(1) && (frame[0] & 7) == 1; }

inline Verdict verify(Unit frame, size_t fcs_size) noexcept {
  return fcs::verify(fcs_size == usual_fcs_size ? wpan_crc() : ethernet_crc(), frame, fcs_size);
}

inline Verdict verify_16(Unit frame) noexcept { return verify(frame, usual_fcs_size); }

}  // namespace wiresum::wpan
