#include "inspect/walk/link_guess.hpp"

#include "framers/carried.hpp"
#include "framers/link/wlan.hpp"
#include "inspect/walk/link.hpp"

namespace wiresum {
namespace {

bool is_typed_ip(uint16_t type, Unit packet) noexcept {
  if (type == ethertype::ipv6) return ipv6::is_plausible(packet);
  return type == ethertype::ipv4 && ipv4::is_plausible(packet);
}

bool holds_ip_in_wlan(Unit frame) noexcept {
  const wlan::Control control(frame);
  const Unit body = frame.from(control.header_size());
  return control.is_data() && is_snap(body) && body.has(8) &&
         is_typed_ip(body.u16(6), body.from(8));
}

bool holds_ip_in_cooked(Unit frame, const cooked::Layout& layout) noexcept {
  return frame.has(layout.size) && frame[layout.address_length_offset] <= 8 &&
         frame[layout.packet_type_offset] <= 4 &&
         is_typed_ip(layout.protocol(frame), frame.from(layout.size));
}

}  // namespace

std::optional<LinkLabel> guess_link(Unit frame) noexcept {
  if (!frame.has(ipv4::base_header_size)) return std::nullopt;
  if (holds_ip_in_wlan(frame)) return LinkLabel{LinkType::wlan};
  if (le16(frame.data) == 0 && holds_ip_in_wlan(frame.from(le16(frame.data + 2))))
    return LinkLabel{LinkType::radiotap};
  if (ipv4::plain_size(frame) == frame.size ||
      (ipv6::is_plausible(frame) && ipv6::plain_size(frame) == frame.size && frame[1] == 0))
    return LinkLabel{LinkType::raw_ip};
  if (frame[0] == 0 && holds_ip_in_cooked(frame, cooked::version_1))
    return LinkLabel{LinkType::sll};
  if (holds_ip_in_cooked(frame, cooked::version_2)) return LinkLabel{LinkType::sll2};
  return std::nullopt;
}

std::optional<LinkLabel> guess_private_link(Unit frame) noexcept {
  constexpr uint32_t longest_header = 64;
  if (const auto label = guess_link(frame)) return label;
  for (uint32_t skip = 0; skip <= longest_header && frame.has(skip + ethernet::header_size);
       ++skip) {
    const auto [type, packet, vlan] = ethernet::payload(frame.from(skip));
    if (is_typed_ip(type, packet)) return LinkLabel{LinkType::ethernet, skip};
  }
  return std::nullopt;
}

}  // namespace wiresum
