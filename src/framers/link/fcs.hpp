// The frame check sequence that ends a frame: CRC-32 (IEEE 802.3, 3.2.9; IEEE 802.11; HDLC's
// FCS-32) if it has 4 bytes, or HDLC's FCS-16 (RFC 1662, C.2) if it has 2. Low byte first.
#pragma once

#include "framers/unit.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum::fcs {

inline const Crc& crc_for(size_t fcs_size) noexcept {
  return fcs_size == 2 ? hdlc16_crc() : ethernet_crc();
}

// Bytes in the middle of a frame that the capture added and the FCS does not cover.
struct Gap {
  size_t offset = 0;
  size_t size = 0;
};

inline Verdict verify(const Crc& crc, Unit frame, size_t fcs_size, Gap gap = {}) noexcept {
  if (frame.size < fcs_size) return Verdict::malformed(Reason::length_too_short);
  if (!frame.whole()) return Verdict::unverifiable(Reason::snapped);
  const Unit covered = frame.first(frame.size - fcs_size);
  const Field field{static_cast<uint32_t>(covered.size), static_cast<uint8_t>(8 * fcs_size),
                    std::endian::little};
  if (gap.size == 0) return compare(field, frame.data, crc(covered.bytes()));
  return compare(field, frame.data,
                 crc.extend(crc(covered.first(gap.offset).bytes()),
                            covered.from(gap.offset + gap.size).bytes()));
}

inline Verdict verify(Unit frame, size_t fcs_size, Gap gap = {}) noexcept {
  return verify(crc_for(fcs_size), frame, fcs_size, gap);
}

inline Verdict verify_16(Unit frame) noexcept { return verify(frame, 2); }

// The frame's last `fcs_size` bytes are overwritten.
inline bool seal(MutableBytes frame, size_t fcs_size) noexcept {
  return write_expected(verify(Unit::of(frame), fcs_size), frame);
}

}  // namespace wiresum::fcs
