// RDMA over Converged Ethernet: the invariant CRC of InfiniBand (IBTA volume 1, 7.8.1; annexes A16
// and A17). It is Ethernet's CRC-32, from the network header on, with ones in place of whatever a
// router may change.
#pragma once

#include <array>

#include "framers/network/ipv4.hpp"
#include "framers/network/ipv6.hpp"
#include "framers/transport/udp.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum::roce {

inline constexpr uint16_t udp_port = 4791;
inline constexpr uint8_t next_header_of_version_1 = 0x1b;  // in a header that is laid out as IPv6's
inline constexpr size_t transport_header_size = 12;
inline constexpr size_t congestion_offset = 4;  // in that header
inline constexpr size_t icrc_size = 4;

// The CRC's input up to the end of the transport header. Eight bytes of ones stand for InfiniBand's
// link header. The first four clear the CRC's register, so zeros after them change nothing: they
// bring the usual headers to 64 bytes, which the kernels are quickest at.
class MaskedHeaders {
 public:
  // `headers` ends with the transport header. The result lies in this object.
  Bytes assign(Bytes headers, bool is_v4, bool has_udp) noexcept {
    const size_t lead = is_v4 ? longest_lead : 8;
    std::fill_n(bytes_.begin(), lead, 0);
    put_be32(bytes_.data(), UINT32_MAX);
    put_be32(&bytes_[lead - 4], UINT32_MAX);
    uint8_t* const network = &bytes_[lead];
    std::memcpy(network, headers.data(), headers.size());
    if (is_v4) {
      network[1] = network[8] = 0xff;  // type of service, time to live
      put_be16(network + ipv4::checksum_offset, 0xffff);
    } else {
      put_be32(network, be32(headers.data()) | 0x0fffffff);  // traffic class, flow label
      network[7] = 0xff;                                     // hop limit
    }
    uint8_t* const transport = network + headers.size() - transport_header_size;
    if (has_udp) put_be16(transport - udp::header_size + udp::checksum_offset, 0xffff);
    transport[congestion_offset] = 0xff;
    return {bytes_.data(), lead + headers.size()};
  }

 private:
  static constexpr size_t longest_lead = 24;
  static constexpr size_t longest_ipv4_header = 60;

  alignas(64) std::array<uint8_t, longest_lead + longest_ipv4_header + udp::header_size +
                                      transport_header_size> bytes_;
};

// `packet` starts with its IP or version 1 header, and may go on past its length.
inline Verdict verify(Unit packet) noexcept {
  if (const auto lack = packet.lacks(ipv4::base_header_size)) return *lack;
  const bool is_v4 = packet[0] >> 4 == 4;
  const bool has_udp = is_v4 || packet[ipv6::next_header_offset] != next_header_of_version_1;
  const size_t network_size = is_v4 ? ipv4::header_size(packet) : ipv6::header_size;
  const size_t headers_size =
      network_size + (has_udp ? udp::header_size : 0) + transport_header_size;
  const size_t length =
      is_v4 ? ipv4::total_length(packet) : ipv6::header_size + packet.u16(ipv6::length_offset);
  if (network_size < ipv4::base_header_size || length < headers_size + icrc_size)
    return Verdict::malformed(Reason::length_too_short);
  if (const auto lack = packet.lacks(length)) return *lack;

  const Bytes covered = packet.bytes().first(length - icrc_size);
  MaskedHeaders masked;
  const Bytes headers = masked.assign(covered.first(headers_size), is_v4, has_udp);
  const Crc& crc = ethernet_crc();
  Verdict verdict = compare({static_cast<uint32_t>(covered.size()), 32, std::endian::little},
                            packet.data, crc.extend(crc(headers), covered.subspan(headers_size)));
  verdict.covered_end = static_cast<uint32_t>(length);
  return verdict;
}

inline bool seal(MutableBytes packet) noexcept {
  return write_expected(verify(Unit::of(packet)), packet);
}

// Any program may be given this port. A wrong ICRC counts only where one of two things shows the
// datagram to be RoCE: the default partition key, or clear reserved bits and no UDP checksum.
inline bool is_plausible(Unit datagram) noexcept {
  const Unit header = datagram.from(udp::header_size);
  if (!header.has(transport_header_size) || header.size % 4 != 0) return false;
  const bool has_default_key = (header.u16(2) & 0x7fff) == 0x7fff;
  const bool reserved_are_clear =
      ((header[1] & 0x0f) | (header[4] & 0x3f) | (header[8] & 0x7f)) == 0;
  return has_default_key || (reserved_are_clear && datagram.u16(udp::checksum_offset) == 0);
}

}  // namespace wiresum::roce
