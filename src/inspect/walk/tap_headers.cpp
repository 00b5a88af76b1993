#include "framers/link/erf.hpp"
#include "inspect/walk/capture_headers.hpp"
#include "inspect/walk/preemption.hpp"

namespace wiresum {
namespace {

void take_multichannel_header(LinkFrame& link, erf::Content content, uint32_t header) noexcept {
  const bool is_hdlc = content == erf::Content::hdlc;
  link.port = static_cast<uint16_t>(link.port | (header & erf::connection_mask) << 2);
  if (is_hdlc && (header & erf::hdlc_abort) != 0) link.broken = Reason::aborted;
  if ((is_hdlc && (header & erf::hdlc_fcs_error) != 0) ||
      (content == erf::Content::aal5 && (header & erf::aal5_crc_error) != 0)) {
    link.mark = Mark::damaged;
  }
}

}  // namespace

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
    case erf::Content::no_packet: return take_nothing(link);
    case erf::Content::other:
      link.unread = {Numbering::erf_type, record[erf::type_offset] & 0x7fU};
      return;
  }
}

void unwrap_mpacket(LinkFrame& link) noexcept {
  using Kind = mpacket::Header::Kind;
  size_t header_size = 0;
  const bool has_header = link.unit.has(mpacket::usual_header_size);
  link.piece = mpacket::read_header(link.unit, header_size);
  link.from_tap = true;
  link.claim = FcsClaim::usual;
  take(link, Medium::ethernet, header_size);
  // No receiver would have found its start.
  if (link.piece.kind == Kind::unreadable && has_header) link.mark = Mark::damaged;
  if (link.piece.kind == Kind::handshake || link.piece.kind == Kind::continuation ||
      (link.piece.kind == Kind::start && is_preempted(link.unit))) {
    link.medium = Medium::mpacket;
  }
}

// Hilscher's header: one little-endian word, which starts with the receiver's errors.
void unwrap_netanalyzer(LinkFrame& link, bool has_preamble) noexcept {
  enum : uint32_t {
    damaged = 0x17,  // a symbol, alignment, FCS or start delimiter error
    too_long = 0x08,
    too_short = 0x20,
    is_gpio_event = 0x100,
    is_transparent = 0x200,
  };
  const uint32_t header = link.unit.has(4) ? le32(link.unit.data) : 0;
  if (header >> 28 != 0) return;                      // a fieldbus, or the device's own record
  const bool is_notice = (header >> 10 & 0x0f) == 2;  // as of an overflow
  if (is_notice || (header & is_gpio_event) != 0) return take_nothing(link);
  link.port = header >> 14 & 3;
  link.from_tap = true;
  link.claim = FcsClaim::usual;
  take(link, Medium::ethernet, 4);
  if (has_preamble || (header & is_transparent) != 0) unwrap_mpacket(link);
  if ((header & too_short) != 0) link.mark = Mark::too_short;
  if ((header & too_long) != 0) link.mark = Mark::too_long;
  if ((header & damaged) != 0) link.mark = Mark::damaged;
}

}  // namespace wiresum
