// The fast path's vector routines, and the arrays that they work on: a place for each frame.
//
// Files built with different instruction-set flags include this header, so it holds plain data
// only, as kernels/routines.hpp does and for the same reason.
#pragma once

#include <cstddef>
#include <cstdint>

namespace wiresum::fastpath {

// As many frames as a port gives at once.
inline constexpr size_t burst_size = 64;

// A frame is summed from this byte on, where no Ethernet frame's segment has begun. It is also the
// size of the widest vector, and the last one of a sum is loaded backwards from its end: no packet
// that is summed may end before it.
inline constexpr size_t summed_from = 32;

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
  uint32_t network[burst_size]{};      // where the IP header starts
  uint32_t transport[burst_size]{};    // where the segment starts: the TCP, UDP or ICMP header
  uint32_t end[burst_size]{};          // of the packet, by its own length
  uint32_t ipv4_source[burst_size]{};  // its bytes as they lie
  // Like every sum here it adds little-endian words, and is not folded (RFC 1071, 2).
  uint32_t pseudo_header_sum[burst_size]{};

  // The packets whose headers are well formed, by version and by protocol.
  FrameSet ipv4 = 0;
  FrameSet ipv6 = 0;
  FrameSet tcp = 0;
  FrameSet udp = 0;
  FrameSet icmp = 0;               // of its IP's version
  FrameSet wrong_ipv4_sum = 0;     // only among the common frames
  FrameSet absent = 0;             // UDP whose checksum field is zero
  FrameSet may_lead_further = 0;   // UDP with a port near those of the tunnels and RoCE
  FrameSet from_first_sender = 0;  // common frames with the Ethernet source of frame 0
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
  uint32_t rest_sum[burst_size]{};     // of the bytes from `summed_from` up to the last `tail_size`
  uint32_t segment_sum[burst_size]{};  // the same from the outer segment on, for `sum_checked`
  uint32_t tail_size = 0;
  FrameSet read = 0;         // those that have a `rest_sum`
  FrameSet shortest = 0;     // they have up to 64 bytes; not all such need be in it
  FrameSet fcs_checked = 0;  // those that have a `syndrome`
  FrameSet right_fcs = 0;
  FrameSet sum_checked = 0;  // those whose outer segment's sum was judged
  FrameSet right_sum = 0;
};

// See generic/common_tunnels.hpp. Both headers have 8 bytes.
struct alignas(64) CommonTunnels {
  uint32_t address_sum[burst_size];  // as in PseudoHeader
  uint32_t identifier[burst_size];   // its bytes as they lie
  uint32_t network[burst_size];      // where an untagged packet starts in what it carries
  uint32_t packet_sum[burst_size];   // from there on, if the outer segment's sum was judged
  FrameSet vxlan;
  FrameSet gtp;
};

// The bits in which the input of a second CRC differs from the start of a frame. A byte of the
// frame becomes (byte & ~cleared) | set.
struct Overlay {
  const uint8_t* cleared;
  const uint8_t* set;  // only among those that are cleared
  size_t size;         // a multiple of 32, and no more than the frame's or 1024
};

struct Routines {
  // Reads the whole frames of a set, taking them all to end in an FCS or all not to. Then it does
  // as `read_common_headers` for those that are `ethernet`, and checks what it can of the common
  // ones.
  void (*read_and_check)(const Frames&, FrameSet, FrameSet ethernet, bool expects_fcs, Packets&,
                         Room&, Sums&) noexcept;
  // Finds and describes the common Ethernet frames of a set: see generic/common_frames.hpp. It
  // writes over all that was known of any frame.
  void (*read_common_headers)(const Frames&, FrameSet, Packets&, Room&) noexcept;
  // These two add other frames, and leave the rest as they are. The first needs `network`, and the
  // second `end`.
  void (*read_ip_headers)(const Frames&, FrameSet, Packets&) noexcept;
  void (*measure_room)(const Frames&, FrameSet, const Packets&, Room&) noexcept;
  // Among whole UDP datagrams in IPv4. It writes over all of `inner` but its count.
  void (*find_common_tunnels)(const Frames&, FrameSet, const Packets&, const Sums&, CommonTunnels&,
                              Frames& inner) noexcept;
  // Those in which the inner segment's sum is right, given right IPv4 headers. It leaves out all
  // but untagged TCP and UDP over IPv4, which `check_segments` then takes.
  FrameSet (*check_common_tunnels)(const CommonTunnels&, const Frames& inner,
                                   const Packets&) noexcept;
  // Sets all that is known of the FCSs to that of the whole frames of a set, of 64 bytes or more.
  void (*check_fcs)(const Frames&, FrameSet, Sums&) noexcept;
  // The whole packets of a set whose segment has a right sum. Their frames are the ones that were
  // read, or lie inside those.
  FrameSet (*check_segments)(const Frames& read, const Sums&, const Frames&, FrameSet,
                             const Packets&) noexcept;
  // By how much the CRC of a frame's first `size` bytes changes under the overlay, if the register
  // also starts at zero in place of all ones. Null without a carry-less multiplier.
  uint32_t (*derive_crc_change)(const uint8_t* frame, size_t size, const Overlay&) noexcept;
};

// For the kernel in use.
const Routines& chosen_routines() noexcept;

// For processors without a carry-less multiplier: the syndrome by the kernel's own CRC.
uint32_t syndrome_by_kernel(const uint8_t* frame, size_t size) noexcept;

extern const Routines portable_routines, sse_routines, avx2_routines, avx2_vpclmul_routines,
    neon_routines, neon_pmull_routines;

}  // namespace wiresum::fastpath
