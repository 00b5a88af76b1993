#include "support/packets.hpp"

#include <algorithm>

#include "base/random.hpp"

namespace wiresum::test {

Buffer little(uint64_t value, size_t size) {
  Buffer bytes(size);
  for (uint8_t& byte : bytes) {
    byte = static_cast<uint8_t>(value);
    value >>= 8;
  }
  return bytes;
}

Buffer big(uint64_t value, size_t size) {
  const Buffer bytes = little(value, size);
  return {bytes.rbegin(), bytes.rend()};
}

Buffer filler(size_t size, uint64_t seed) {
  Buffer bytes(size);
  Random(seed).fill(bytes);
  return bytes;
}

Buffer part(const Buffer& bytes, size_t begin, size_t end) {
  return {bytes.data() + begin, bytes.data() + std::min(end, bytes.size())};
}

Buffer with(Buffer bytes, size_t offset, const Buffer& patch) {
  for (const uint8_t byte : patch) bytes.at(offset++) = byte;
  return bytes;
}

Buffer flipped(Buffer bytes, size_t byte, unsigned bit) {
  bytes.at(byte) ^= static_cast<uint8_t>(1 << bit);
  return bytes;
}

uint16_t sum_of(const Buffer& bytes) { return reference::internet_sum_of_prefixes(bytes).back(); }

Buffer summed(const Buffer& bytes, size_t offset, const Buffer& prefix, size_t covered) {
  return with(bytes, offset, big(0xffffU - sum_of(prefix + part(bytes, 0, covered)), 2));
}

Buffer fletchered(Buffer bytes, size_t offset, size_t start) {
  const auto sums = [&] { return reference::fletcher_of_prefixes(part(bytes, start)).back(); };
  bytes[offset] = bytes[offset + 1] = 0;
  const unsigned c0 = sums().c0;
  for (unsigned x = 1; x <= 255; ++x) {
    bytes[offset] = static_cast<uint8_t>(x);
    bytes[offset + 1] = static_cast<uint8_t>(255 - (c0 + x) % 255);
    if (sums() == Fletcher{}) break;
  }
  return bytes;
}

Buffer Hosts::pseudo_header(uint8_t protocol, size_t length) const {
  return source + destination + big(length, 4) + big(protocol, 4);
}

Payload raw(uint8_t protocol, const Buffer& bytes) {
  return {protocol, [bytes](const Hosts&) { return bytes; }};
}

Payload under_pseudo_header(uint8_t protocol, const Buffer& bytes, size_t offset, size_t covered) {
  return {protocol, [=](const Hosts& hosts) {
            const Buffer unit =
                summed(bytes, offset, hosts.pseudo_header(protocol, bytes.size()), covered);
            const bool zero_means_none = protocol == 17 && unit[6] == 0 && unit[7] == 0;
            return zero_means_none ? with(unit, 6, hex("ffff")) : unit;
          }};
}

Payload udp(const Buffer& data, uint16_t port, uint16_t source_port) {
  return under_pseudo_header(
      17, big(source_port, 2) + big(port, 2) + big(8 + data.size(), 2) + big(0, 2) + data, 6);
}

Payload tcp(const Buffer& data) {
  return under_pseudo_header(6, hex("0400 0800 00000001 00000002 5010 2000 0000 0000") + data, 16);
}

Payload sctp(const Buffer& data) {
  const Buffer packet = hex("0400 0800 00000001 00000000 0003") + big(16 + data.size(), 2) +
                        hex("00000001 0000 0000 00000000") + data;
  return raw(132, with(packet, 8, little(reference::crc(iscsi_crc, packet), 4)));
}

Payload gre(uint16_t type, const Buffer& inner) {
  return raw(47, summed(hex("8000") + big(type, 2) + big(0, 4) + inner, 4));
}

Payload summed_for(const Hosts& hosts, const Payload& payload) {
  return raw(payload.protocol, payload.bytes(hosts));
}

Buffer ip4(const Payload& payload, const Ipv4Fields& fields) {
  const Buffer bytes = payload.bytes(hosts4);
  const size_t header_size = 20 + fields.options.size();
  return summed(big(0x40 + header_size / 4, 1) + hex("00") + big(header_size + bytes.size(), 2) +
                    big(fields.id, 2) + big(fields.fragment, 2) + hex("40") +
                    big(payload.protocol, 1) + hex("0000") + hosts4.source + hosts4.destination +
                    fields.options,
                10) +
         bytes;
}

Buffer ip6(const Payload& payload) {
  const Buffer bytes = payload.bytes(hosts6);
  return hex("60000000") + big(bytes.size(), 2) + big(payload.protocol, 1) + hex("40") +
         hosts6.source + hosts6.destination + bytes;
}

Payload after_extension(uint8_t type, const Buffer& header, const Payload& payload) {
  return {type, [=](const Hosts& hosts) {
            return big(payload.protocol, 1) + header + payload.bytes(hosts);
          }};
}

Buffer fragment4(const Payload& payload, size_t begin, size_t end, uint16_t id) {
  const Buffer whole = payload.bytes(hosts4);
  const auto place = static_cast<uint16_t>(begin / 8 | (end < whole.size() ? 0x2000 : 0));
  return ip4(raw(payload.protocol, part(whole, begin, end)), {.id = id, .fragment = place});
}

Buffer fragment6(const Payload& payload, size_t begin, size_t end, uint32_t id) {
  const Buffer whole = payload.bytes(hosts6);
  const Buffer header = hex("00") + big(begin | (end < whole.size() ? 1 : 0), 2) + big(id, 4);
  return ip6(after_extension(44, header, raw(payload.protocol, part(whole, begin, end))));
}

Buffer eth(uint16_t type, const Buffer& payload, uint8_t sender) {
  return hex("0200000000ff 0200000000") + big(sender, 1) + big(type, 2) + payload;
}

Buffer eth(const Buffer& ip_packet, uint8_t sender) {
  return eth(ip_packet.at(0) >> 4 == 6 ? 0x86dd : 0x0800, ip_packet, sender);
}

Buffer llc(const Buffer& pdu) { return eth(static_cast<uint16_t>(pdu.size()), pdu); }
Buffer with_crc32(const Buffer& bytes) {
  return bytes + little(reference::crc(ieee_crc, bytes), 4);
}
Buffer with_crc16(const Buffer& bytes) { return bytes + little(reference::crc(x25_crc, bytes), 2); }

Buffer with_fcs(Buffer ethernet_frame) {
  ethernet_frame.resize(std::max<size_t>(ethernet_frame.size(), 60));
  return with_crc32(ethernet_frame);
}

}  // namespace wiresum::test
