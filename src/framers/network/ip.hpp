// What an IPv4 or IPv6 header hands to the layer above it.
#pragma once

#include "framers/internet.hpp"

namespace wiresum::ip_protocol {

inline constexpr uint8_t hop_by_hop = 0;
inline constexpr uint8_t icmp = 1;
inline constexpr uint8_t igmp = 2;
inline constexpr uint8_t ipv4 = 4;
inline constexpr uint8_t tcp = 6;
inline constexpr uint8_t udp = 17;
inline constexpr uint8_t tp4 = 29;
inline constexpr uint8_t dccp = 33;
inline constexpr uint8_t ipv6 = 41;
inline constexpr uint8_t routing = 43;
inline constexpr uint8_t fragment = 44;
inline constexpr uint8_t rsvp = 46;
inline constexpr uint8_t gre = 47;
inline constexpr uint8_t esp = 50;
inline constexpr uint8_t ah = 51;
inline constexpr uint8_t nhrp = 54;
inline constexpr uint8_t icmpv6 = 58;
inline constexpr uint8_t no_next_header = 59;
inline constexpr uint8_t destination_options = 60;
inline constexpr uint8_t eigrp = 88;
inline constexpr uint8_t ospf = 89;
inline constexpr uint8_t etherip = 97;
inline constexpr uint8_t pim = 103;
inline constexpr uint8_t vrrp = 112;
inline constexpr uint8_t l2tp = 115;
inline constexpr uint8_t sctp = 132;
inline constexpr uint8_t rsvp_end_to_end = 134;
inline constexpr uint8_t mobility = 135;
inline constexpr uint8_t udplite = 136;
inline constexpr uint8_t mpls = 137;
inline constexpr uint8_t ethernet = 143;

}  // namespace wiresum::ip_protocol

namespace wiresum {

struct IpPayload {
  struct Fragment {
    uint32_t id = 0;
    uint32_t offset = 0;
    bool more = false;
  };

  Unit unit;
  Unit packet;  // from its IP header on; empty if it was reassembled or has extension headers
  uint8_t protocol = 0;
  Bytes source;  // as the pseudo-header has them
  Bytes destination;
  PseudoHeader pseudo;
  Fragment fragment;
  uint32_t stated_size = 0;       // of the whole packet, which may be more than there is
  bool segmented = false;         // a segmentation-offload frame: its length field is zero
  bool header_left_zero = false;  // IPv4's checksum was left to the NIC
  bool header_is_wrong = false;   // or is simply bad
  Reason problem = Reason::none;  // why `unit` cannot be trusted

  bool is_fragment() const noexcept { return fragment.offset != 0 || fragment.more; }
};

// Whether a packet of that length leaves no more of `bytes` than padding or a trailer would take.
inline bool nearly_fills(Unit bytes, size_t length) noexcept {
  return length <= bytes.size && bytes.size - length <= 32;
}

// RFC 4302, 2.2. `header` must have two bytes.
inline size_t authentication_header_size(Unit header) noexcept { return (header[1] + 2U) * 4; }

}  // namespace wiresum
