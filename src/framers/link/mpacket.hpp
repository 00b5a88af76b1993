// What precedes an Ethernet frame on the wire: its preamble and start delimiter. Under frame
// preemption (IEEE 802.3, 99.3) the delimiter also says which piece of which frame follows.
#pragma once

#include <array>

#include "framers/link/ethernet.hpp"

namespace wiresum::mpacket {

inline constexpr uint8_t preamble_byte = 0x55;
inline constexpr uint8_t start_of_frame = 0xd5;
inline constexpr size_t usual_header_size = 8;

// Of the preamble and delimiter that a testbench has left before a frame; else 0. A receiver may
// lose a byte of it, but with fewer it could be an address.
inline size_t left_in_size(Unit frame) noexcept {
  size_t at = 0;
  while (at < usual_header_size - 1 && frame.has(at + 1) && frame[at] == preamble_byte) ++at;
  return at >= 6 && frame.has(at + 1) && frame[at] == start_of_frame ? at + 1 : 0;
}

struct Header {
  enum Kind : uint8_t {
    unreadable,
    express,
    handshake,     // Verify or Respond
    start,         // of a frame that may be preempted
    continuation,  // of one that was
  };

  Kind kind = unreadable;
  uint8_t frame_count = 0;     // these two run from 0 to 3
  uint8_t fragment_count = 0;  // of a continuation
};

// Tables 99-1 and 99-2. `size` becomes that of the header.
inline Header read_header(Unit packet, size_t& size) noexcept {
  using Codes = std::array<uint8_t, 4>;
  constexpr Codes counts{0xe6, 0x4c, 0x7f, 0xb3};
  constexpr Codes continuations{0x61, 0x52, 0x9e, 0x2a};
  const auto place = [](const Codes& codes, uint8_t code) {
    return static_cast<uint8_t>(std::ranges::find(codes, code) - codes.begin());
  };
  const auto at = [&](size_t offset) -> Header {
    const uint8_t code = packet[offset];
    size = offset + 1;
    if (code == start_of_frame) return {Header::express};
    if (code == 0x07 || code == 0x19) return {Header::handshake};
    if (place(counts, code) == counts.size()) return {};
    if (offset != 0 && place(continuations, packet[offset - 1]) != continuations.size())
      return {Header::continuation, place(continuations, packet[offset - 1]), place(counts, code)};
    return {Header::start, place(counts, code)};
  };
  size = usual_header_size;
  if (!packet.has(usual_header_size)) return {};
  size_t run = 0;
  while (packet.has(run + 3) && packet[run] == preamble_byte) ++run;
  if (place(continuations, packet[run]) != continuations.size()) ++run;
  // A receiver does not mind damage to the preamble itself.
  const Header header = at(run);
  return header.kind != Header::unreadable ? header : at(usual_header_size - 1);
}

// 99.3.6: every piece but the last ends in the CRC of the frame so far, with these bits inverted.
inline constexpr uint32_t more_follows = 0x0000ffff;

// `before` is the CRC of the earlier pieces' data.
inline Verdict verify_piece(Unit piece, uint32_t before, bool is_last) noexcept {
  if (piece.size < ethernet::fcs_size) return Verdict::malformed(Reason::length_too_short);
  if (!piece.whole()) return Verdict::unverifiable(Reason::snapped);
  const Unit data = piece.first(piece.size - ethernet::fcs_size);
  return compare({data.size, 32, std::endian::little}, piece.data,
                 ethernet_crc().extend(before, data.bytes()) ^ (is_last ? 0 : more_follows));
}

}  // namespace wiresum::mpacket
