// Fibre Channel over Ethernet (T11 FC-BB-5, 7.7). The Fibre Channel frame keeps its own CRC-32,
// which is Ethernet's.
#pragma once

#include "framers/link/fcs.hpp"

namespace wiresum::fcoe {

inline constexpr size_t header_size = 14;
inline constexpr size_t draft_header_size = 2;
inline constexpr size_t shortest_frame = 28;  // of Fibre Channel, with its CRC
inline constexpr size_t crc_size = 4;

// RFC 3643, 5.3.
constexpr bool is_end_of_frame(uint8_t code) noexcept {
  return code == 0x41 || code == 0x42 || code == 0x44 || code == 0x46 || code == 0x49 ||
         code == 0x4e || code == 0x4f || code == 0x50;
}

// The drafts' header has a length where the standard's is reserved. The PDU must have two bytes.
inline bool is_draft(Unit pdu) noexcept { return pdu[1] != 0; }

inline Verdict verify_before(Unit pdu, size_t end) noexcept {
  const size_t begin = is_draft(pdu) ? draft_header_size : header_size;
  Verdict verdict =
      compare({static_cast<uint32_t>(end - crc_size), 32, std::endian::little}, pdu.data,
              ethernet_crc()(pdu.first(end - crc_size).from(begin).bytes()));
  verdict.covered_begin = static_cast<uint8_t>(begin);
  return verdict;
}

// Where the end-of-frame code is; 0 if there is none. The standard gives no length, so the code is
// sought among the last words, which may be an FCS or a tap's trailer. Three reserved bytes follow
// it, and unless they are zero the CRC must bear it out.
inline size_t end_offset(Unit pdu) noexcept {
  constexpr size_t longest_trailer = 64;
  if (!pdu.has(draft_header_size + shortest_frame + 1)) return 0;
  if (is_draft(pdu)) {
    const size_t at = draft_header_size + size_t{4} * (pdu.u16(0) >> 4 & 0x3ffU);
    return at >= draft_header_size + shortest_frame && pdu.has(at + 1) && is_end_of_frame(pdu[at])
               ? at
               : 0;
  }
  if (!pdu.whole()) return 0;
  for (size_t at = (pdu.size - header_size) / 4 * 4 + header_size - 4;
       at >= header_size + shortest_frame && at + longest_trailer >= pdu.size; at -= 4) {
    if (is_end_of_frame(pdu[at]) &&
        (pdu.u32(at) << 8 == 0 || verify_before(pdu, at).status == Status::good))
      return at;
  }
  return 0;
}

// 0 if it does not show.
inline size_t stated_size(Unit pdu) noexcept {
  const size_t end = end_offset(pdu);
  return end == 0 ? 0 : end + (is_draft(pdu) ? 1 : 4);
}

// `pdu` is what follows the EtherType.
inline Verdict verify(Unit pdu) noexcept {
  const size_t end = end_offset(pdu);
  if (end == 0) {
    return pdu.whole() ? Verdict::malformed(Reason::wrong_trailer)
                       : Verdict::unverifiable(Reason::snapped);
  }
  return allow_left_zero(verify_before(pdu, end));
}

}  // namespace wiresum::fcoe
