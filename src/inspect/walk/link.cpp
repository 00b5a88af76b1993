#include "inspect/walk/link.hpp"

#include "framers/link/erf.hpp"
#include "framers/link/wlan.hpp"

namespace wiresum {
namespace {

void take(LinkFrame& link, Medium medium, size_t header_size = 0) noexcept {
  link.medium = medium;
  link.unit = link.unit.from(header_size);
}

void take_after_direction(LinkFrame& link, Medium medium) noexcept {
  link.outbound = link.unit.has(1) && link.unit[0] != 0;
  take(link, medium, 1);
}

void declare(LinkFrame& link, uint8_t fcs_size) noexcept {
  link.claim = fcs_size == 0 ? FcsClaim::denied : FcsClaim::declared;
  link.claimed_size = fcs_size;
}

// A radio header speaks for each frame, and so overrides the file.
void take_radio_flags(LinkFrame& link, bool ends_in_fcs, bool is_damaged) noexcept {
  declare(link, ends_in_fcs ? wlan::fcs_size : 0);
  if (is_damaged) link.mark = Mark::damaged;
}

// A radio also records what it heard of soundings, which hold no frame.
void take_after_radio_header(LinkFrame& link, size_t header_size) noexcept {
  take(link, header_size == link.unit.size ? Medium::no_packet : Medium::wlan, header_size);
}

// radiotap.org: Flags is the second field, after the presence words and the aligned TSFT.
void unwrap_radiotap(LinkFrame& link) noexcept {
  enum : uint32_t { has_tsft = 1, has_flags = 2, another_word = 1U << 31 };
  enum : uint8_t { ends_in_fcs = 0x10, padded = 0x20, failed_fcs = 0x40 };
  if (!link.unit.has(8)) return take(link, Medium::wlan, link.unit.size);
  const Unit header = link.unit.first(le16(link.unit.data + 2));
  const uint32_t present = le32(link.unit.data + 4);
  size_t at = 8;
  while (header.has(at + 4) && (le32(header.data + at - 4) & another_word) != 0) at += 4;
  if ((present & has_tsft) != 0) at = round_up(at, 8) + 8;
  const uint8_t flags = (present & has_flags) != 0 && header.has(at + 1) ? header[at] : 0;
  if ((present & has_flags) != 0) {
    take_radio_flags(link, (flags & ends_in_fcs) != 0, (flags & failed_fcs) != 0);
  }
  link.header_is_padded = (flags & padded) != 0;
  take_after_radio_header(link, header.size);
}

// CACE's Per-Packet Information header.
void unwrap_ppi(LinkFrame& link) noexcept {
  enum : uint8_t { ends_in_fcs = 0x01, failed_fcs = 0x04 };
  constexpr uint16_t wlan_common = 2;
  constexpr size_t common_flags_offset = 4 + 8;
  if (!link.unit.has(8)) return;
  const Unit header = link.unit.first(le16(link.unit.data + 2));
  const bool aligned = (link.unit[1] & 1) != 0;
  const auto inner = static_cast<LinkType>(le32(link.unit.data + 4));
  if (inner == LinkType::ethernet) return take(link, Medium::ethernet, header.size);
  if (inner != LinkType::wlan) return;
  for (Unit field = header.from(8); field.has(common_flags_offset + 1);) {
    if (le16(field.data) == wlan_common) {
      const uint8_t flags = field[common_flags_offset];
      take_radio_flags(link, (flags & ends_in_fcs) != 0, (flags & failed_fcs) != 0);
    }
    field = field.from(round_up(4U + le16(field.data + 2), aligned ? 4 : 1));
  }
  take_after_radio_header(link, header.size);
}

// The same link type is used for the Prism header and for the AVS header, which gives its length.
void unwrap_prism(LinkFrame& link) noexcept {
  const bool is_avs = link.unit.has(8) && link.unit.u32(0) >> 4 == 0x8021100;
  take(link, Medium::wlan, is_avs ? link.unit.u32(4) : 144);
}

void unwrap_juniper(LinkFrame& link) noexcept {
  enum : uint8_t { no_link_header = 0x02, has_extensions = 0x80 };
  if (!link.unit.has(6) || link.unit.u32(0) >> 8 != 0x4d4743) return;
  const uint8_t flags = link.unit[3];
  if ((flags & no_link_header) != 0) return;
  take(link, Medium::ethernet, (flags & has_extensions) != 0 ? 6 + link.unit.u16(4) : 4);
}

void take_multichannel_header(LinkFrame& link, erf::Content content, uint32_t header) noexcept {
  const bool is_hdlc = content == erf::Content::hdlc;
  link.port = static_cast<uint16_t>(link.port | (header & erf::connection_mask) << 2);
  if (is_hdlc && (header & erf::hdlc_abort) != 0) link.broken = Reason::aborted;
  if ((is_hdlc && (header & erf::hdlc_fcs_error) != 0) ||
      (content == erf::Content::aal5 && (header & erf::aal5_crc_error) != 0)) {
    link.mark = Mark::damaged;
  }
}

void unwrap_erf(LinkFrame& link) noexcept {
  const Unit record = link.unit;
  if (!record.has(erf::header_size)) return;
  const erf::Layout layout = erf::layout(record[erf::type_offset]);
  const Unit body = erf::body(record);
  const Unit rest = body.from(layout.prefix_size);
  // The record may be padded past the frame's end, or stop short of it.
  const size_t wire_size = record.u16(erf::wire_length_offset);
  link.unit = {rest.data, std::min<size_t>(rest.captured, wire_size), wire_size};
  link.port = record[erf::flags_offset] & erf::port_mask;
  link.from_tap = true;
  if ((record[erf::flags_offset] & erf::receive_error) != 0) link.mark = Mark::damaged;
  if (layout.multichannel && body.has(4))
    take_multichannel_header(link, layout.content, body.u32(0));
  switch (layout.content) {
    case erf::Content::ethernet:
      if (link.claim == FcsClaim::unsaid) link.claim = FcsClaim::usual;
      return take(link, Medium::ethernet);
    case erf::Content::hdlc: return take(link, Medium::some_hdlc);
    case erf::Content::atm_cell:
      link.unit = Unit{rest.data, std::min<size_t>(rest.captured, 52), 52};
      return take(link, Medium::atm_cell_without_hec);
    case erf::Content::aal5: return take(link, Medium::aal5_pdu);
    case erf::Content::ip: return take(link, Medium::ip);
    case erf::Content::no_packet: return take(link, Medium::no_packet);
    case erf::Content::other: return;
  }
}

void unwrap_as(LinkType type, LinkFrame& link) noexcept {
  switch (type) {
    case LinkType::ethernet: return take(link, Medium::ethernet);
    case LinkType::juniper_ethernet: return unwrap_juniper(link);
    case LinkType::erf: return unwrap_erf(link);
    case LinkType::wlan: return take(link, Medium::wlan);
    case LinkType::radiotap: return unwrap_radiotap(link);
    case LinkType::ppi: return unwrap_ppi(link);
    case LinkType::prism: return unwrap_prism(link);
    case LinkType::ppp:
    case LinkType::ppp_hdlc: return take(link, Medium::ppp);
    case LinkType::ppp_with_direction: return take_after_direction(link, Medium::ppp);
    case LinkType::cisco_hdlc: return take(link, Medium::cisco_hdlc);
    case LinkType::cisco_hdlc_with_direction: return take_after_direction(link, Medium::cisco_hdlc);
    case LinkType::frame_relay: return take(link, Medium::frame_relay);
    case LinkType::frame_relay_with_direction:
      return take_after_direction(link, Medium::frame_relay);
    case LinkType::lapb_with_direction: return take_after_direction(link, Medium::lapb);
    case LinkType::lapd: return take(link, Medium::lapd);
    case LinkType::mtp2: return take(link, Medium::mtp2);
    case LinkType::mtp2_with_header: return take(link, Medium::mtp2, 4);
    case LinkType::hdlc_line: link.claim = FcsClaim::certain; return take(link, Medium::some_hdlc);
    case LinkType::atm_cell: return take(link, Medium::atm_cell);
    case LinkType::sun_atm: return take(link, Medium::atm_payload, 4);
    case LinkType::atm_rfc1483:
    case LinkType::atm_clip:
    case LinkType::atm_clip_old: return take(link, Medium::atm_payload);
    case LinkType::sll: return take(link, Medium::sll);
    case LinkType::sll2: return take(link, Medium::sll2);
    case LinkType::null:
    case LinkType::loop: return take(link, Medium::loopback);
    case LinkType::raw_ip:
    case LinkType::raw_ip_old:
    case LinkType::raw_ip_openbsd:
    case LinkType::ipv4:
    case LinkType::ipv6: return take(link, Medium::ip);
  }
}

void take_flags(const Frame& frame, LinkFrame& link) noexcept {
  link.outbound = (frame.flags & Frame::outbound) != 0;
  if (!frame.is_from_raw_stream()) {
    if ((frame.flags & Frame::marked_short) != 0) link.mark = Mark::too_short;
    if ((frame.flags & Frame::marked_long) != 0) link.mark = Mark::too_long;
    if ((frame.flags & Frame::marked_damaged) != 0) link.mark = Mark::damaged;
  } else if (frame.link == LinkType::hdlc_line) {
    if ((frame.flags & Frame::misaligned) != 0) link.broken = Reason::misaligned;
    if ((frame.flags & Frame::aborted) != 0) link.broken = Reason::aborted;
  }
}

void settle_claim(LinkFrame& link, FcsMode mode, uint8_t hdlc_fcs_size) noexcept {
  // A size that this medium's FCS cannot have declares nothing.
  const bool hdlc = is_hdlc(link.medium);
  if (link.claim == FcsClaim::declared && link.claimed_size != 4 &&
      (link.claimed_size != 2 || !hdlc)) {
    link.claim = FcsClaim::unsaid;
    link.claimed_size = 0;
  }
  if (!hdlc || hdlc_fcs_size != 0) link.claimed_size = hdlc ? hdlc_fcs_size : 4;
  if (mode == FcsMode::present || (hdlc && hdlc_fcs_size != 0)) link.claim = FcsClaim::certain;
  if (mode == FcsMode::absent) link.claim = FcsClaim::excluded;
}

}  // namespace

bool is_readable(LinkType link) noexcept {
  const bool depends_on_frame =
      link == LinkType::erf || link == LinkType::ppi || link == LinkType::juniper_ethernet;
  return depends_on_frame || unwrap({.link = link}).medium != Medium::unknown;
}

LinkFrame unwrap(const Frame& frame, FcsMode mode, uint8_t hdlc_fcs_size) noexcept {
  const size_t size = std::min<size_t>(std::max(frame.size, frame.wire_size), Unit::max_size);
  LinkFrame link{.unit = {frame.data, std::min<size_t>(frame.size, size), size}};
  if (frame.declared_fcs != Frame::fcs_unknown) declare(link, frame.declared_fcs);
  take_flags(frame, link);
  unwrap_as(frame.link, link);
  settle_claim(link, mode, hdlc_fcs_size);
  return link;
}

Verdict verify_link_fcs(const LinkFrame& link, size_t fcs_size) noexcept {
  if (link.broken == Reason::aborted) return Verdict::unverifiable(link.broken);
  if (link.broken != Reason::none) return Verdict::malformed(link.broken);
  if (link.medium == Medium::wlan) return wlan::verify(link.unit, link.header_is_padded);
  return fcs::verify(link.unit, fcs_size);
}

}  // namespace wiresum
