// The fast path's vector routines, and the arrays that they work on: a place for each frame.
//
// Files built with different instruction-set flags include this header, so it holds plain data
// only, as kernels/routines.hpp does and for the same reason.
#pragma once

#include "kernels/routines.hpp"

namespace wiresum::fastpath {

// As many frames as a port gives at once.
inline constexpr size_t burst_size = 64;

// The last vector of a segment is loaded backwards from its end, and must start inside the frame.
inline constexpr size_t widest_vector = 32;

// Bit n stands for a burst's frame n.
using FrameSet = uint64_t;

// No routine reads outside a frame's captured bytes. The places from `count` on may hold anything.
struct alignas(64) Frames {
  const uint8_t* data[burst_size]{};
  uint32_t captured[burst_size]{};
  uint32_t size[burst_size]{};  // on the wire: at least `captured`, and under 2 GiB
  size_t count = 0;
};

// What the headers of some frames say. Offsets count from a frame's first byte.
struct alignas(64) Packets {
  uint32_t network[burst_size]{};    // where the IP header starts
  uint32_t transport[burst_size]{};  // where the segment starts: the TCP, UDP or ICMP header
  uint32_t end[burst_size]{};        // of the packet, by its own length
  // Like every sum here it adds little-endian words, and is not folded (RFC 1071, 2).
  uint32_t pseudo_header_sum[burst_size]{};

  // The packets whose headers are well formed, by version and by protocol.
  FrameSet ipv4 = 0;
  FrameSet ipv6 = 0;
  FrameSet tcp = 0;
  FrameSet udp = 0;
  FrameSet icmp = 0;              // of its IP's version
  FrameSet wrong_ipv4_sum = 0;    // only among the common frames
  FrameSet zero_sum = 0;          // UDP whose checksum field is zero
  FrameSet may_lead_further = 0;  // UDP with a port near those of the tunnels and RoCE
  FrameSet from_one_sender = 0;   // some Ethernet frames that have the same source address
};

// What an Ethernet frame has after its packet, by its size.
struct Room {
  FrameSet for_fcs = 0;      // any padding, and four bytes
  FrameSet none = 0;         // nothing
  FrameSet for_padding = 0;  // it has just the 60 bytes to which a short frame is padded
  // On any medium. A frame in neither set is left to the dissector.
  FrameSet whole = 0;
  FrameSet snapped = 0;  // inside its packet
};

// What one read of each frame's bytes gives.
struct alignas(64) Sums {
  uint32_t syndrome[burst_size]{};     // the FCS as stored, XOR the right one
  uint32_t segment_sum[burst_size]{};  // without the pseudo-header
  FrameSet right_fcs = 0;
  FrameSet right_sum = 0;
};

// The bits in which the input of a second CRC differs from the start of a frame. A byte of the
// frame becomes (byte & ~cleared) | set.
struct Overlay {
  const uint8_t* cleared;
  const uint8_t* set;  // only among those that are cleared
  size_t size;         // a multiple of 32, and no more than the frame's or 512
};

// Each takes the frames in a set, and what it returns is a part of that set.
struct Routines {
  // Most Ethernet frames are whole, have at most one 802.1Q tag, and hold TCP or UDP in IPv4 and
  // then an FCS or nothing. This finds them and describes them in one step.
  // It writes over all that was known of any frame. The set must not be empty.
  FrameSet (*read_common_headers)(const Frames&, FrameSet, Packets&, Room&) noexcept;
  // These two add the other frames, and leave the rest as they are. The first needs `network`, and
  // the second `end`.
  void (*read_ip_headers)(const Frames&, FrameSet, Packets&) noexcept;
  void (*measure_room)(const Frames&, FrameSet, const Packets&, Room&) noexcept;
  // Checks the FCS of whole frames of 64 bytes or more, and sums the segments of whole packets.
  // A frame in both sets must have room for just an FCS, and no packet may end before
  // `widest_vector`.
  void (*read_payloads)(const kernels::CrcConstants&, const Frames&, FrameSet with_fcs,
                        FrameSet summed, const Packets&, Sums&) noexcept;
  // The tunnelled packets whose sum is right, given that of the datagrams around them. Each frame
  // is the end of its datagram, and starts an even `depth` bytes into it.
  FrameSet (*derive_inner_sums)(const Frames& inner, FrameSet, const Packets&,
                                const uint32_t* depth, const Sums& outer) noexcept;
  // By how much the CRC of a frame's first `size` bytes changes under the overlay, if the register
  // also starts at zero in place of all ones. Null without a carry-less multiplier.
  uint32_t (*derive_crc_change)(const kernels::CrcConstants&, const uint8_t* frame, size_t size,
                                const Overlay&) noexcept;
};

// For processors without a carry-less multiplier: the syndrome by the kernel's own CRC.
uint32_t syndrome_by_kernel(const uint8_t* frame, size_t size) noexcept;

extern const Routines portable_routines, sse_routines, avx2_routines, avx2_vpclmul_routines,
    neon_routines, neon_pmull_routines;

}  // namespace wiresum::fastpath
