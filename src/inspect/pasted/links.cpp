#include "inspect/pasted/links.hpp"

#include <wiresum/hdlc.hpp>

#include "codes/spelling.hpp"
#include "framers/link/atm_checks.hpp"
#include "framers/link/ethernet.hpp"
#include "framers/network/ipv4.hpp"
#include "framers/network/ipv6.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

constexpr uint8_t hdlc_flag = 0x7e;

bool is_right(Bytes frame, size_t fcs_size) noexcept {
  return frame.size() > fcs_size && fcs::verify(Unit::of(frame), fcs_size).status == Status::good;
}

// 55 .. 55 D5, or AA .. AA AB as textbooks write the bits. XGMII puts FB for the first byte.
size_t preamble_size(Bytes typed) noexcept {
  constexpr uint8_t xgmii_start = 0xfb;
  for (const auto& [filler, delimiter] : {std::pair{0x55, 0xd5}, std::pair{0xaa, 0xab}}) {
    size_t at = typed[0] == xgmii_start ? 1 : 0;
    while (at < typed.size() && typed[at] == filler) ++at;
    if (at + ethernet::header_size >= typed.size() || typed[at] != delimiter) continue;
    // A short one could be the start of an address.
    if (at >= 3 || is_right(typed.subspan(at + 1), ethernet::fcs_size)) return at + 1;
  }
  return 0;
}

// XGMII ends a frame with FD, and fills the word with idles.
Bytes without_terminator(Bytes frame) noexcept {
  Bytes rest = frame;
  while (!rest.empty() && rest.back() == 0x07) rest = rest.first(rest.size() - 1);
  const bool has_one = !rest.empty() && rest.back() == 0xfd && !is_right(frame, ethernet::fcs_size);
  return has_one ? rest.first(rest.size() - 1) : frame;
}

bool is_bare_header(Unit packet) noexcept {
  return packet.has(ipv4::base_header_size) && packet[0] >> 4 == 4 &&
         packet.size == (packet[0] & 0x0fU) * 4;
}

bool has_known_type(Unit frame) noexcept {
  if (!frame.has(ethernet::header_size + 1)) return false;
  const auto [type, payload, vlan] = ethernet::payload(frame);
  if (type <= ethertype::longest_length)
    return payload.has(2) && payload[0] == payload[1] && type > 2 && type <= payload.size;
  return type == ethertype::ipv4 || type == ethertype::ipv6 || type == ethertype::arp ||
         type >> 8 == 0x88 || type >> 8 == 0x89;
}

// PPP, Cisco HDLC, or AX.25's two call signs, which are ASCII shifted left.
bool has_hdlc_header(Unit frame) noexcept {
  if (frame.has(4) && (frame.u16(0) == 0xff03 || (frame.u16(0) & 0x7fff) == 0x0f00)) return true;
  const auto is_call_sign = [&](size_t at) {
    return std::ranges::all_of(frame.bytes().subspan(at, 6), [](uint8_t byte) {
      return byte % 2 == 0 && byte / 2 >= ' ' && byte / 2 <= 'Z';
    });
  };
  return frame.has(15) && is_call_sign(0) && is_call_sign(7);
}

// The strongest signs come first.
PastedLink link_of(Bytes bytes) {
  const Unit unit = Unit::of(bytes);
  const bool is_cell_sized = bytes.size() == atm::cell_size || bytes.size() == atm::header_size;
  if (ipv4::verify_header(unit).status == Status::good) return PastedLink::ip;
  if (has_known_type(unit) && ethernet::stated_end(unit) != 0 && !has_hdlc_header(unit)) {
    return PastedLink::ethernet;
  }
  if (is_right(bytes, 2) || (has_hdlc_header(unit) && !has_known_type(unit)))
    return PastedLink::hdlc;
  if (is_right(bytes, 4)) {
    return has_known_type(unit) || bytes.size() >= ethernet::sealed_size(0) ? PastedLink::ethernet
                                                                            : PastedLink::hdlc;
  }
  if (is_cell_sized && atm::verify_hec(unit).status == Status::good) return PastedLink::atm;
  if (ipv4::is_plausible(unit) || ipv6::is_plausible(unit) || is_bare_header(unit))
    return PastedLink::ip;
  if (has_known_type(unit) || bytes.size() >= ethernet::padded_size) return PastedLink::ethernet;
  if (bytes.size() == atm::cell_size) return PastedLink::atm;
  refuse("these ", bytes.size(),
         " bytes are not plainly Ethernet, HDLC, ATM or IP: give --link, or "
         "try `wiresum identify` on several");
}

// IPv4's length is believed even under a wrong sum, since its author is still debugging.
bool is_filled_by_ipv4(Unit frame) noexcept {
  if (!frame.has(ethernet::header_size)) return false;
  const auto [type, payload, vlan] = ethernet::payload(frame);
  return type == ethertype::ipv4 && payload.has(ipv4::base_header_size) &&
         payload.u16(ipv4::length_offset) == payload.size;
}

void find_fcs(PastedFrame& pasted) {
  const Frame frame = pasted.frame();
  const LinkFrame link = unwrap(frame);
  Walk walk;
  walk.start(frame);
  walk_link(walk, link);
  const EndingSigns& signs = walk.sightings.at(0).signs;
  if (signs.right_size != 0 || Mistakes::find(link, 4, {})) {
    pasted.has_fcs = true;
  } else if (pasted.link == PastedLink::hdlc) {
    pasted.has_fcs = signs.room >= 2;
    pasted.may_lack_fcs = signs.room == EndingSigns::unknown;
  } else if (signs.packet_end != 0) {
    // The last four bytes of sixty are padding, if they are zero.
    const bool is_unpadded =
        signs.packet_end + ethernet::fcs_size == signs.size &&
        (signs.size != ethernet::padded_size || le32(frame.data + signs.packet_end) != 0);
    pasted.has_fcs = is_unpadded || signs.size >= ethernet::sealed_size(signs.packet_end);
  } else if (!is_filled_by_ipv4(link.unit)) {
    pasted.may_lack_fcs = pasted.has_fcs =
        signs.size >= ethernet::sealed_size(0) ||
        (!pasted.removed.empty() && signs.size != ethernet::padded_size);
  }
}

PastedFrame complete(Bytes bytes, PastedLink link, std::string removed,
                     const PastedOptions& options) {
  PastedFrame pasted{link == PastedLink::automatic ? link_of(bytes) : link,
                     {bytes.begin(), bytes.end()},
                     std::move(removed),
                     static_cast<uint32_t>(bytes.size())};
  const Unit unit = Unit::of(bytes);
  if (pasted.link == PastedLink::atm && bytes.size() != atm::cell_size &&
      bytes.size() != atm::header_size) {
    refuse("an ATM cell has 53 bytes, or its header 5, and this has ", bytes.size());
  }
  if (pasted.link == PastedLink::atm) pasted.size = atm::cell_size;
  if (pasted.link == PastedLink::ip && is_bare_header(unit)) {
    pasted.size = std::max<uint32_t>(pasted.size, unit.u16(ipv4::length_offset));
  }
  if (pasted.link != PastedLink::ethernet && pasted.link != PastedLink::hdlc) return pasted;
  pasted.has_fcs = options.fcs == FcsMode::present;
  if (options.fcs == FcsMode::automatic) find_fcs(pasted);
  return pasted;
}

// What lies between flags is unstuffed, unless it is right as it stands.
std::vector<PastedFrame> take_flagged(Bytes line, const PastedOptions& options) {
  Bytes inside = line;
  while (!inside.empty() && inside.front() == hdlc_flag) inside = inside.subspan(1);
  if (!inside.empty()) inside = inside.first(inside.size() - 1);
  if (is_right(inside, 2) || is_right(inside, 4))
    return {complete(inside, PastedLink::hdlc, "its flags", options)};

  std::vector<PastedFrame> frames;
  hdlc::Deframer deframer(hdlc::Stuffing::octets, {.max_frame_size = line.size() + 4});
  while (const auto received = deframer.next(line)) {
    if (received->outcome == hdlc::Outcome::aborted) refuse("7d 7e aborts the frame before it");
    const bool was_stuffed = std::ranges::count(inside, 0x7d) != 0;
    frames.push_back(complete(received->bytes, PastedLink::hdlc,
                              was_stuffed ? "its flags and escapes" : "its flags", options));
  }
  if (frames.empty()) refuse("there is nothing between these flags");
  return frames;
}

}  // namespace

Frame PastedFrame::frame() const noexcept {
  constexpr LinkType types[] = {LinkType::ethernet, LinkType::ethernet, LinkType::hdlc_line,
                                LinkType::atm_cell, LinkType::raw_ip};
  return {.data = bytes.data(),
          .size = static_cast<uint32_t>(bytes.size()),
          .wire_size = size,
          .link = types[static_cast<size_t>(link)]};
}

std::vector<PastedFrame> take_pasted(Bytes typed, const PastedOptions& options) {
  const auto may_be = [&](PastedLink link) {
    return options.link == link || options.link == PastedLink::automatic;
  };
  if (const size_t size = may_be(PastedLink::ethernet) ? preamble_size(typed) : 0) {
    const Bytes frame =
        typed[0] == 0xfb ? without_terminator(typed.subspan(size)) : typed.subspan(size);
    return {complete(frame, PastedLink::ethernet,
                     "a preamble of " + std::to_string(size) + " bytes", options)};
  }
  const bool is_flagged =
      typed.size() > 2 && typed.front() == hdlc_flag && typed.back() == hdlc_flag;
  if (may_be(PastedLink::hdlc) && is_flagged && !is_right(typed, 4))
    return take_flagged(typed, options);
  return {complete(typed, options.link, "", options)};
}

}  // namespace wiresum
