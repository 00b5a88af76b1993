// One sound frame for each protocol and each way of carrying one.
#pragma once

#include <string>

#include "framers/frame.hpp"
#include "support/packets.hpp"

namespace wiresum::test {

struct Specimen {
  std::string name;
  Buffer frame;
  std::string verdicts;  // the checks it has, as the inspector's tests write them
  LinkType link = LinkType::ethernet;
};
const std::vector<Specimen>& specimens();

inline const Buffer snap_ip = hex("aaaa03 000000 0800");
Buffer wlan_data(const Buffer& body, uint8_t subtype = 0x08, const Buffer& qos = {});
Buffer radio_header(uint8_t flags);
Buffer erf_record(uint8_t type, const Buffer& prefix, const Buffer& frame);
Buffer ospf_update(const Buffer& lsa);
Buffer router_lsa(uint32_t sequence);
// Sends `data` in one RoCEv2 packet, with no UDP checksum unless asked for.
Buffer roce(const Buffer& data, bool is_v6 = false, bool has_udp_sum = false);
Buffer fcoe(const Buffer& data);  // what follows the EtherType
Buffer with_wpan_fcs(const Buffer& frame);
inline const Buffer preamble = hex("55555555 555555d5");
// The mPackets of a frame, which has no FCS yet, when it is cut at these offsets.
std::vector<Buffer> preempted(const Buffer& frame, const std::vector<size_t>& cuts,
                              unsigned frame_count = 0);

}  // namespace wiresum::test
