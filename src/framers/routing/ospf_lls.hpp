// The link-local signalling block that may follow an OSPF Hello or Database Description (RFC 5613).
// OSPF's own length and checksum leave it out.
#pragma once

#include "framers/routing/ospf.hpp"

namespace wiresum::ospf_lls {

inline constexpr uint32_t checksum_offset = 0;
inline constexpr size_t words_offset = 2;
inline constexpr size_t header_size = 4;

// `block` may go on past its own length.
inline Verdict verify(Unit block) noexcept {
  if (const auto lack = block.lacks(header_size)) return *lack;
  const size_t length = size_t{4} * block.u16(words_offset);
  if (length > block.size) return Verdict::malformed(Reason::length_too_long);
  return verify_whole(block.first(length), header_size, checksum_offset);
}

// 2.1: the L bit of the packet's options.
inline bool is_announced(Unit packet) noexcept {
  enum : uint8_t { hello = 1, database_description = 2 };
  const uint8_t type = packet[ospf::type_offset];
  if (type != hello && type != database_description) return false;
  const size_t at = ospf::header_size(packet) + (type == hello ? 6 : 2);
  return packet.has(at + 1) && (packet[at] & (packet[0] == 3 ? 0x02 : 0x10)) != 0;
}

// Empty if the OSPF packet has none.
inline Unit find(Unit packet) noexcept {
  if (!packet.has(ospf::v2_header_size) || !is_announced(packet)) return {};
  const size_t digest_size = ospf::has_digest(packet) ? packet[ospf::v2_digest_size_offset] : 0;
  return packet.from(packet.u16(ospf::length_offset) + digest_size);
}

// 2.2, and RFC 7166, 4.2: under a digest the checksum is left zero.
inline Verdict verify_in(Unit packet, Unit block) noexcept {
  const Verdict verdict = verify(block);
  if (verdict.status != Status::bad || verdict.stored != 0) return verdict;
  const bool has_trailer = packet[0] == 3 && block.size > verdict.covered_end;
  return ospf::has_digest(packet) || has_trailer ? Verdict::absent(Reason::authenticated) : verdict;
}

}  // namespace wiresum::ospf_lls
