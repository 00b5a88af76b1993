// The fast path: it checks a burst at a time, and keeps no state.
//
// The dissector (inspect/walk) defines the findings. The fast path may only say that a frame is
// sound, with which findings, or give what it takes to reach a failure's findings sooner. It knows:
//
//   - Ethernet, Linux's cooked headers and bare IP, under any tags and MPLS labels;
//   - IPv4 without options, and IPv6 without extension headers, unless fragmented;
//   - TCP, UDP and ICMP whose sums are right, absent, left to the NIC or snapped;
//   - in UDP, one of the common tunnels with the same inside it, or RoCEv2;
//   - ARP, which has nothing to check.
//
// Any other frame is in none of its result's sets, and is left to the dissector.
#pragma once

#include "inspect/fastpath/frame_set.hpp"

namespace wiresum::fastpath {

// What the caller knows of the frames.
struct Known {
  // By the header that they start with. A frame in none of these is not looked at.
  FrameSet ethernet = 0;
  FrameSet cooked_v1 = 0;
  FrameSet cooked_v2 = 0;
  FrameSet bare_ip = 0;

  FrameSet may_have_fcs = 0;  // four bytes after the packet are then checked as one
  FrameSet received = 0;  // so no NIC is going to finish their sums. A cooked header says itself.
  bool expects_fcs = false;  // most of them have one. It changes only the speed.
  bool fcs_only = false;     // those that may have an FCS have one, and nothing else is checked
  uint32_t mtu = 0;          // a frame that may carry more is not sound; 0 for no limit
};

// The outer packets of a burst, or those in its tunnels. A segment that is not `absent`,
// `offloaded` or `snapped` has a right sum, if its frame is sound.
struct Layer : Packets {
  FrameSet offloaded = 0;
  FrameSet snapped = 0;
  Endings endings;  // of the Ethernet frames around them

  FrameSet ip() const noexcept { return ipv4 | ipv6; }
  void clear_sets() noexcept {
    ipv4 = ipv6 = tcp = udp = icmp = wrong_ipv4_sum = absent = may_lead_further =
        from_first_sender = 0;
    offloaded = snapped = 0;
  }
};

// The other members hold only for frames that are in `sound` or `failed`.
struct Result {
  FrameSet sound = 0;
  // Whole Ethernet frames that are well formed down to TCP or UDP, with no tunnel, in which the FCS
  // or a sum is wrong. See failures.hpp.
  FrameSet failed = 0;

  FrameSet wrong_sum = 0;  // of the outer segment
  FrameSet with_fcs = 0;   // those in which one was checked
  FrameSet arp = 0;
  FrameSet roce = 0;  // with a right ICRC
  FrameSet tunnels = 0;
  Layer outer;
  Sums sums;

  // For `tunnels` only.
  Frames tunnelled;
  Layer inner;
  uint64_t tunnel_paths[burst_size]{};  // as Walk::path(), for those that carry Ethernet
};

void check(const Frames& frames, const Known& known, Result& result) noexcept;

}  // namespace wiresum::fastpath
