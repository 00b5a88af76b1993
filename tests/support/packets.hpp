// Packets built from the standards and the bit-at-a-time references, sharing nothing with the
// framers.
#pragma once

#include <functional>

#include "kernels/reference.hpp"
#include "support/hex.hpp"

namespace wiresum::test {

inline constexpr CrcModel ieee_crc{32, 0x04c11db7, 0xffffffff, true, true, 0xffffffff};
inline constexpr CrcModel x25_crc{16, 0x1021, 0xffff, true, true, 0xffff};
inline constexpr CrcModel iscsi_crc{32, 0x1edc6f41, 0xffffffff, true, true, 0xffffffff};

Buffer big(uint64_t value, size_t size);
Buffer little(uint64_t value, size_t size);
Buffer filler(size_t size, uint64_t seed = 1);
Buffer part(const Buffer& bytes, size_t begin, size_t end = SIZE_MAX);
Buffer with(Buffer bytes, size_t offset, const Buffer& patch);
Buffer flipped(Buffer bytes, size_t byte, unsigned bit = 0);

uint16_t sum_of(const Buffer& bytes);
// Fills in the zeroed field at `offset`, with the sum of `prefix` and the first `covered` bytes.
Buffer summed(const Buffer& bytes, size_t offset, const Buffer& prefix = {},
              size_t covered = SIZE_MAX);
// Finds the two check bytes by trying them all, covering the bytes from `start` on.
Buffer fletchered(Buffer bytes, size_t offset, size_t start = 0);

struct Hosts {
  Buffer source;
  Buffer destination;

  Buffer pseudo_header(uint8_t protocol, size_t length) const;
};
inline const Hosts hosts4{hex("c0000201"), hex("c0000202")};
inline const Hosts hosts6{hex("20010db8 00000000 00000000 00000001"),
                          hex("20010db8 00000000 00000000 00000002")};

// What an IP packet carries. Its bytes depend on the addresses.
struct Payload {
  uint8_t protocol;
  std::function<Buffer(const Hosts&)> bytes;
};
Payload raw(uint8_t protocol, const Buffer& bytes);
Payload under_pseudo_header(uint8_t protocol, const Buffer& bytes, size_t offset,
                            size_t covered = SIZE_MAX);
Payload udp(const Buffer& data = filler(30), uint16_t port = 2048, uint16_t source_port = 1024);
Payload tcp(const Buffer& data = filler(31));
Payload sctp(const Buffer& data = filler(20));
Payload gre(uint16_t type, const Buffer& inner);  // with a checksum
// Summed for `hosts`, whatever the header says.
Payload summed_for(const Hosts& hosts, const Payload& payload);

struct Ipv4Fields {
  Buffer options;
  uint16_t id = 1;
  uint16_t fragment = 0;
};
Buffer ip4(const Payload& payload, const Ipv4Fields& fields = {});
Buffer ip6(const Payload& payload);
// `header` is an extension header without its first byte.
Payload after_extension(uint8_t type, const Buffer& header, const Payload& payload);
// The packet that carries bytes `begin` to `end` of the payload.
Buffer fragment4(const Payload& payload, size_t begin, size_t end, uint16_t id = 1);
Buffer fragment6(const Payload& payload, size_t begin, size_t end, uint32_t id = 1);

Buffer eth(uint16_t type, const Buffer& payload, uint8_t sender = 1);
Buffer eth(const Buffer& ip_packet, uint8_t sender = 1);
Buffer llc(const Buffer& pdu);
Buffer with_crc32(const Buffer& bytes);
Buffer with_crc16(const Buffer& bytes);
Buffer with_fcs(Buffer ethernet_frame);  // padded first

}  // namespace wiresum::test
