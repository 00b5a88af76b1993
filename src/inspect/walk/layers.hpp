// The steps of the walk. Each takes the unit that starts with its header, adds its findings and
// calls the step for what it carries.
#pragma once

#include "inspect/walk/link.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

struct Datagram;

// walk_frame.cpp
void walk_link(Walk& walk, const LinkFrame& link);
void walk_tunnelled_ethernet(Walk& walk, Unit frame, Mark mark = Mark::none,
                             FcsClaim claim = FcsClaim::unsaid);
// Adds the findings on a frame's own checks, and gives what it carries. `crc32` saves computing
// that again, if it has values.
Unit walk_ending(Walk& walk, const LinkFrame& link, const Ending& ending,
                 const Verdict& crc32 = {});

void name_ethernet(Walk& walk, Unit frame) noexcept;

// walk_media.cpp: `frame` is the link's unit without its FCS and trailer.
void walk_medium(Walk& walk, const LinkFrame& link, Unit frame);
// For a protocol that carries nothing further: its check if it has a framer, or else its name.
void walk_numbered(Walk& walk, ProtocolNumber protocol, Unit unit);

// walk_lan.cpp
void walk_ethernet(Walk& walk, Unit frame);
void walk_ethertype(Walk& walk, uint16_t type, Unit payload);
void walk_llc(Walk& walk, Unit pdu);
// Before a bridged frame ATM has 2 bytes of padding (RFC 2684) and Frame Relay none (RFC 2427).
void walk_snap(Walk& walk, Unit header, size_t bridging_padding);
void walk_wlan(Walk& walk, Unit frame, bool header_is_padded);
void walk_atm_payload(Walk& walk, Unit data);

// walk_serial.cpp
void walk_ppp(Walk& walk, Unit frame);
void walk_stuffed_ppp(Walk& walk, Unit line);
void walk_cisco_type(Walk& walk, uint16_t type, Unit payload);
void walk_cisco_hdlc(Walk& walk, Unit frame);
void walk_frame_relay(Walk& walk, Unit frame);
void walk_lapb(Walk& walk, Unit frame);
void walk_lapd(Walk& walk, Unit frame);
void walk_some_hdlc(Walk& walk, Unit frame);

// walk_ip.cpp
void walk_ip(Walk& walk, Unit packet);   // of either version
bool walk_if_ip(Walk& walk, Unit data);  // where nothing says that it is IP
void walk_ipv4(Walk& walk, Unit packet);
void walk_ipv6(Walk& walk, Unit packet);
bool may_be_merged(const Walk& walk, const IpPayload& payload, const Verdict& verdict) noexcept;
void walk_datagram(Walk& walk, const Datagram& datagram);
// Reports a datagram that will never be whole.
void abandon_datagram(Walk& walk, const Datagram& datagram);

// walk_tunnels.cpp
void walk_carried(Walk& walk, const Carried& carried, ProtocolNumber carrier);
void walk_mpls(Walk& walk, Unit stack);
void walk_gre_payload(Walk& walk, Unit packet);

// walk_messages.cpp: what the application sent, to which the user's own check applies.
void walk_message(Walk& walk, Unit message);
// Of a TCP segment or a UDP datagram in which nothing else was found. `sum` is the finding on it.
void walk_transport_data(Walk& walk, WalkFinding sum, const IpPayload& payload);

// walk_osi.cpp
void walk_osi(Walk& walk, Unit pdu);
void walk_tp4(Walk& walk, Unit data);
void walk_ospf_body(Walk& walk, Unit packet);

}  // namespace wiresum
