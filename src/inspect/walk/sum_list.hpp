// The TCP and UDP sums of a burst, listed so that one call to a kernel computes them all.
#pragma once

#include "framers/tunnel/udp_ports.hpp"
#include "inspect/walk/plain_headers.hpp"

namespace wiresum::plain {

// Every place below the count that is summed must have been listed or left out.
class SumList {
 public:
  void list(size_t i, const Segment& segment) noexcept {
    const size_t addresses_size = 2 * address_size(segment.is_v4);
    const bool is_tcp =
        segment.outcome == Outcome::tcp_good || segment.outcome == Outcome::tcp_snapped;
    const bool is_summed =
        segment.outcome == Outcome::tcp_good || segment.outcome == Outcome::udp_good;
    // The protocol and the length come to neither +0 nor FFFF, so only one sum of the rest is
    // right.
    const size_t rest_of_pseudo_header =
        (is_tcp ? ip_protocol::tcp : ip_protocol::udp) + segment.size;
    summed_[i] = {segment.source(), is_summed ? addresses_size + segment.size : 0};
    wanted_[i] = static_cast<uint16_t>(is_summed ? ~rest_of_pseudo_header : 0);
    ports_[i] = is_tcp ? 0 : load<uint32_t>(segment.data, std::endian::native);
  }

  void leave_out(size_t i) noexcept {
    summed_[i] = {};
    wanted_[i] = 0;
    ports_[i] = 0;
  }

  // These two set a flag for each place, unless they say that none would be set.
  bool find_tunnels(size_t count, uint8_t* flags) const noexcept {
    const auto port = [&](size_t i) {
      return be16(reinterpret_cast<const uint8_t*>(ports_) + 2 * i);
    };
    uint16_t any = 0;
    for (size_t i = 0; i < 2 * count; ++i) any |= may_lead_further(port(i));
    if (any == 0) return false;
    for (size_t i = 0; i < count; ++i) flags[i] = leads_further(port(2 * i), port(2 * i + 1));
    return true;
  }
  bool find_wrong_sums(size_t count, uint8_t* flags) noexcept {
    uint16_t sums[outline_burst_size];
    internet_sum_burst({summed_, count}, sums);
    uint8_t any = 0;
    for (size_t i = 0; i < count; ++i) {
      flags[i] = sums[i] != wanted_[i];
      any |= flags[i];
    }
    return any != 0;
  }

  // What becomes of `outcome` now that its sum is wrong: offloaded, or else none.
  Outcome excuse(size_t i, bool is_v4, Outcome outcome) const noexcept {
    const bool is_tcp = outcome == Outcome::tcp_good;
    const uint16_t stored =
        be16(segment(i, is_v4) + (is_tcp ? tcp::checksum_offset : udp::checksum_offset));
    const size_t size = summed_[i].size - 2 * address_size(is_v4);
    if (!is_partial_sum(stored, pseudo_header(i, is_v4),
                        is_tcp ? ip_protocol::tcp : ip_protocol::udp, size))
      return Outcome::none;
    return is_tcp ? Outcome::tcp_offloaded : Outcome::udp_offloaded;
  }

  const uint8_t* segment(size_t i, bool is_v4) const noexcept {
    return source(i) + 2 * address_size(is_v4);
  }

  PseudoHeader pseudo_header(size_t i, bool is_v4) const noexcept {
    const auto of_size = [&](size_t size) {
      return PseudoHeader::between({source(i), size}, {source(i) + size, size});
    };
    return is_v4 ? of_size(ipv4::address_size) : of_size(ipv6::address_size);
  }

 private:
  static constexpr size_t address_size(bool is_v4) noexcept {
    return is_v4 ? ipv4::address_size : ipv6::address_size;
  }
  const uint8_t* source(size_t i) const noexcept {
    return static_cast<const uint8_t*>(summed_[i].data);
  }

  wiresum_frame summed_[outline_burst_size];  // the addresses and the segment
  uint16_t wanted_[outline_burst_size];
  uint32_t ports_[outline_burst_size];  // of UDP
};

}  // namespace wiresum::plain
