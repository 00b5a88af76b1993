// Takes off what a capture puts in front of a frame, and says what is left.
#pragma once

#include "framers/frame.hpp"
#include "framers/link/cooked.hpp"
#include "framers/link/mpacket.hpp"
#include "framers/protocol_number.hpp"

namespace wiresum {

enum class Medium : uint8_t {
  // These may end in an FCS.
  ethernet,
  wlan,
  wpan,
  ppp,
  cisco_hdlc,
  frame_relay,
  lapb,
  lapd,
  mtp2,
  some_hdlc,  // one of the six before it
  // These do not.
  atm_cell,              // 53 bytes
  atm_cell_without_hec,  // 52 bytes
  aal5_pdu,              // 4 header bytes, then the PDU with its trailer
  atm_payload,
  sll,
  sll2,
  loopback,
  fddi,
  token_ring,
  switch_port,  // Ethernet with four bytes of a switch chip's after the addresses
  mpacket,      // a piece of a preempted frame, or the handshake that allows them
  ip,
  no_packet,
  unknown,
};

constexpr bool may_have_fcs(Medium medium) noexcept { return medium <= Medium::some_hdlc; }
constexpr bool is_hdlc(Medium medium) noexcept {
  return medium >= Medium::ppp && medium <= Medium::some_hdlc;
}

constexpr bool is_atm_with_header(Medium medium) noexcept {
  return medium >= Medium::atm_cell && medium <= Medium::aal5_pdu;
}

// Of the header that Linux's "any" device and BSD's loopback put in place of the link's; else 0.
constexpr size_t cooked_header_size(Medium medium) noexcept {
  if (medium == Medium::sll) return cooked::version_1.size;
  if (medium == Medium::sll2) return cooked::version_2.size;
  return medium == Medium::loopback ? 4 : 0;
}

// What is said about the FCS. The frames can outvote all but the last two.
enum class FcsClaim : uint8_t {
  unsaid,
  denied,    // by the file or the radio header
  usual,     // the format has one, though some equipment strips it
  declared,  // by the file, the port, the radio header or the tunnel
  certain,   // by the user, or as on a raw line
  excluded,  // by the user
};

// What the capturing hardware thought of a frame.
enum class Mark : uint8_t { none, too_short, too_long, damaged };

struct LinkFrame {
  Unit unit;
  Medium medium = Medium::unknown;
  FcsClaim claim = FcsClaim::unsaid;
  uint8_t claimed_size = 0;  // of the FCS; 0 if its width is not given
  Mark mark = Mark::none;
  Reason broken = Reason::none;  // `aborted` or `misaligned`, which leave no FCS to verify
  bool outbound = false;
  bool from_tap = false;          // so it has been on a wire
  bool header_is_padded = false;  // 802.11
  uint16_t port = 0;              // a tap's port and connection, within the frame's interface
  mpacket::Header piece;
  ProtocolNumber unread;  // what it is, if its medium is `unknown`, or `no_packet` for want of IP

  // Zeros alone are the right CRC of nothing, so an FCS needs a byte to cover.
  bool allows_fcs_of(uint8_t size) const noexcept {
    const bool width_is_given =
        !is_hdlc(medium) || (claim == FcsClaim::certain && claimed_size != 0);
    return unit.size > size && (!width_is_given || size == claimed_size);
  }
};

// Nothing says whether such a frame has kept its FCS, unless `claim` does.
inline LinkFrame tunnelled_ethernet(Unit frame, Mark mark = Mark::none,
                                    FcsClaim claim = FcsClaim::unsaid) noexcept {
  return {frame, Medium::ethernet, claim, ethernet::fcs_size, mark};
}

// The same for any link type.
LinkFrame tunnelled_frame(LinkType type, Unit frame) noexcept;

// `hdlc_fcs_size` is 2 or 4 bytes, or 0 if the user has not said.
LinkFrame unwrap(const Frame& frame, FcsMode mode = FcsMode::automatic,
                 uint8_t hdlc_fcs_size = 0) noexcept;
bool is_readable(LinkType link) noexcept;

// The verdict on an FCS of that size at the frame's end.
Verdict verify_link_fcs(const LinkFrame& link, size_t fcs_size) noexcept;

}  // namespace wiresum
