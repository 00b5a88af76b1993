// Follows a link's header, its tags and its labels to the packet, a frame at a time.
#pragma once

#include "framers/link/cooked.hpp"
#include "framers/link/isl.hpp"
#include "framers/link/mpacket.hpp"
#include "framers/tunnel/mpls.hpp"

namespace wiresum::fastpath {

// What lies under any tags and labels.
struct Network {
  uint16_t type = 0;  // an EtherType; 0 if there is nothing that the fast path could take
  uint32_t size = 0;  // from there to the frame's end
  uint64_t path = 0;  // as Walk::path()
};

// `payload` follows a field that has this EtherType.
inline Network network_after(uint16_t type, Unit payload) noexcept {
  const ethernet::Payload untagged = ethernet::skip_tags(type, payload);
  const uint64_t path = untagged.vlan != 0 ? longer_path(0, untagged.vlan) : 0;
  if (untagged.type != ethertype::mpls) return {untagged.type, untagged.unit.size, path};
  const Carried labelled = mpls::carried(untagged.unit);
  return {labelled.type, labelled.unit.size, longer_path(path, labelled.label)};
}

inline Network network_in_ethernet(Unit frame) noexcept {
  if (!frame.has(ethernet::header_size)) return {};
  // The dissector knows these two by their bytes, whatever stands in the EtherType's place.
  if (mpacket::left_in_size(frame) != 0 || isl::wraps_ethernet(frame)) return {};
  return network_after(frame.u16(ethernet::type_offset), frame.after(ethernet::header_size));
}

inline Network network_in_cooked(Unit frame, const cooked::Layout& layout) noexcept {
  if (!frame.has(layout.size)) return {};
  return network_after(layout.protocol(frame), frame.after(layout.size));
}

}  // namespace wiresum::fastpath
