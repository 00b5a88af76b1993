// A frame, with all that its file or port knows about it.
#pragma once

#include <wiresum/bytes.hpp>

#include <cstdint>
#include <span>

namespace wiresum {

// The LINKTYPE numbers of tcpdump.org. Any other value may occur too.
enum class LinkType : uint16_t {
  null = 0,
  ethernet = 1,
  token_ring = 6,
  ppp = 9,
  fddi = 10,
  raw_ip_old = 12,  // these three were written before LINKTYPE numbers were agreed
  raw_ip_openbsd = 14,
  atm_clip_old = 18,
  ppp_hdlc = 50,
  atm_rfc1483 = 100,
  raw_ip = 101,
  cisco_hdlc = 104,
  wlan = 105,
  atm_clip = 106,
  frame_relay = 107,
  loop = 108,
  sll = 113,
  prism = 119,
  sun_atm = 123,
  radiotap = 127,
  mtp2_with_header = 139,
  mtp2 = 140,
  apple_private = 149,  // macOS writes PKTAP under this number
  avs = 163,
  juniper_ethernet = 178,
  ppi = 192,
  wpan = 195,
  erf = 197,  // a whole ERF record, also when read from a native ERF file
  lapd = 203,
  ppp_with_direction = 204,
  cisco_hdlc_with_direction = 205,
  frame_relay_with_direction = 206,
  lapb_with_direction = 207,
  wpan_with_phy_header = 215,
  ipv4 = 228,
  ipv6 = 229,
  wpan_without_fcs = 230,
  nflog = 239,
  netanalyzer = 240,
  netanalyzer_transparent = 241,
  pktap = 258,
  mpacket = 274,
  sll2 = 276,
  broadcom_tag = 281,
  broadcom_tag_first = 282,
  wpan_tap = 283,
  marvell_tag = 284,
  marvell_typed_tag = 285,
  // No registered type holds these two, which come from raw serial lines.
  atm_cell = 0xfffe,   // 53 bytes, descrambled
  hdlc_line = 0xffff,  // what lay between two flags, unstuffed: it always ends in an FCS
};

// Whether frames end in a frame check sequence (FCS). Most NICs remove it, and most files do not
// say.
enum class FcsMode : uint8_t { automatic, present, absent };

// The ways in which a raw serial line carries its frames.
enum class LineCode : uint8_t { atm_cells, hdlc_bits, hdlc_octets };

// How such a line is written in a file.
enum class StreamForm : uint8_t { automatic, bytes, bit_per_byte, hex_text, bit_text };

// Which bit of each byte is sent first.
enum class BitOrder : uint8_t { lsb_first, msb_first };

// It borrows its bytes. Its layout is final, since frames are passed in arrays.
struct Frame {
  enum Flag : uint8_t {
    inbound = 1 << 0,
    outbound = 1 << 1,
    checksum_not_ready = 1 << 2,
    segmentation_offload = 1 << 3,
    unselected = 1 << 4,  // left out by a filter: evidence about the FCS, and nothing more
    // In a capture, the other three bits are the capturing hardware's marks.
    marked_short = 1 << 5,
    marked_long = 1 << 6,
    marked_damaged = 1 << 7,
    // On a raw line, they are its receiver's.
    aborted = 1 << 5,         // hdlc_line: the sender or the line cut it short
    after_a_gap = 1 << 6,     // atm_cell: synchronisation was lost and regained before it
    unsure_payload = 1 << 7,  // atm_cell: the descrambler had not yet synchronised
    misaligned = 1 << 7,      // hdlc_line: not whole bytes, or over the size limit
  };
  static constexpr uint8_t fcs_unknown = 0xff;

  const uint8_t* data = nullptr;
  uint32_t size = 0;       // bytes captured: under 2 GiB
  uint32_t wire_size = 0;  // bytes there were: more than `size` if a snap length cut it short
  uint64_t number = 0;     // from 1, as in Wireshark
  uint64_t time_ns = 0;    // since 1970; 0 if unknown
  uint32_t interface = 0;  // unique within one input
  LinkType link = LinkType::ethernet;
  uint8_t declared_fcs = fcs_unknown;  // bytes of FCS at its end, if its source says
  uint8_t flags = 0;

  // A whole frame. The bytes must outlive it.
  static Frame of(ByteView bytes, LinkType link = LinkType::ethernet,
                  uint8_t declared_fcs = fcs_unknown) noexcept {
    const auto size = static_cast<uint32_t>(bytes.size() < INT32_MAX ? bytes.size() : INT32_MAX);
    return {.data = bytes.data(),
            .size = size,
            .wire_size = size,
            .link = link,
            .declared_fcs = declared_fcs};
  }

  std::span<const uint8_t> bytes() const noexcept { return {data, size}; }
};

}  // namespace wiresum
