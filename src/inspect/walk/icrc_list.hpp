// The invariant CRCs of a burst's RoCEv2 packets.
#pragma once

#include "framers/transport/roce.hpp"
#include "inspect/walk/outline.hpp"
#include "kernels/generic/bursts.hpp"

namespace wiresum::plain {

class IcrcList {
 public:
  // `packet` has a plain IP header, UDP's, the transport header and an ICRC.
  void list(size_t n, Bytes packet, bool is_v4) noexcept {
    const auto list_with = [&](size_t ip_size) {
      const size_t size = ip_size + udp::header_size + roce::transport_header_size;
      const Bytes masked = headers_[n].assign(packet.first(size), is_v4, true);
      masked_[n] = {masked.data(), masked.size()};
      rest_[n] = {&packet[size], packet.size() - size - roce::icrc_size};
    };
    return is_v4 ? list_with(ipv4::base_header_size) : list_with(ipv6::header_size);
  }

  void find_wrong_crcs(size_t count, uint8_t* flags) const noexcept {
    const Crc& crc = ethernet_crc();
    uint64_t so_far[outline_burst_size];
    crc.burst({masked_, count}, so_far);
    kernels::for_each_by_size(rest_, count, [&](size_t n) {
      const auto [data, size] = rest_[n];
      flags[n] = crc.extend(so_far[n], {data, size}) != le32(data + size);
    });
  }

 private:
  roce::MaskedHeaders headers_[outline_burst_size];
  wiresum_frame masked_[outline_burst_size];
  wiresum_frame rest_[outline_burst_size];
};

}  // namespace wiresum::plain
