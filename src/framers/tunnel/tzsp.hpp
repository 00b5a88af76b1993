// The TaZmen Sniffer Protocol, in which routers and access points send on the frames they capture.
#pragma once

#include "framers/carried.hpp"
#include "framers/frame.hpp"

namespace wiresum::tzsp {

constexpr std::optional<LinkType> link_of(uint16_t encapsulation) noexcept {
  switch (encapsulation) {
    case 1: return LinkType::ethernet;
    case 2: return LinkType::token_ring;
    case 4: return LinkType::ppp;
    case 5: return LinkType::fddi;
    case 7: return LinkType::raw_ip;
    case 18: return LinkType::wlan;
    case 119:
    case 127: return LinkType::prism;
    case 126: return LinkType::radiotap;
    default: return std::nullopt;
  }
}

inline Carried carried(Unit packet) noexcept {
  enum Tag : uint8_t { padding = 0, end = 1, original_length = 41 };
  const auto link = link_of(packet.u16(2));
  const bool is_a_frame = packet[0] == 1 && packet[1] <= 1;  // received, or to be sent
  if (!is_a_frame || !link) return {};
  size_t size = 0;
  Unit tags = packet.from(4);
  while (tags.has(2) && tags[0] != end) {
    if (tags[0] == original_length && tags[1] == 2 && tags.has(4)) size = tags.u16(2);
    tags = tags.from(tags[0] == padding ? 1 : 2U + tags[1]);
  }
  if (!tags.has(2)) return Carried::cut_short(tags);
  const Unit frame = tags.from(1);
  return {.unit = {frame.data, frame.captured, std::max<size_t>(frame.size, size)},
          .type = static_cast<uint16_t>(*link),
          .numbering = Numbering::link_type};
}

}  // namespace wiresum::tzsp
