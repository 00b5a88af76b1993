// OSPFv2 (RFC 2328) and OSPFv3 (RFC 5340): the packet's checksum, and each LSA's.
#pragma once

#include "framers/network/ip.hpp"
#include "framers/osi/osi_fletcher.hpp"

namespace wiresum::ospf {

inline constexpr size_t type_offset = 1;
inline constexpr size_t length_offset = 2;
inline constexpr uint32_t checksum_offset = 12;
inline constexpr size_t v2_authentication_type_offset = 15;
inline constexpr size_t v2_authentication_offset = 16;
inline constexpr size_t v2_digest_size_offset = 19;
inline constexpr size_t v2_header_size = 24;
inline constexpr size_t v3_header_size = 16;

inline constexpr size_t lsa_options_offset = 2;  // where coverage starts: routers change the age
inline constexpr size_t lsa_checksum_offset = 16;
inline constexpr size_t lsa_length_offset = 18;
inline constexpr size_t lsa_header_size = 20;

inline size_t header_size(Unit packet) noexcept {
  return packet[0] == 3 ? v3_header_size : v2_header_size;
}

// RFC 2328, D.3; RFC 7474. The packet must have `v3_header_size` bytes.
inline bool has_digest(Unit packet) noexcept {
  const uint8_t authentication = packet[v2_authentication_type_offset];
  return packet[0] != 3 && (authentication == 2 || authentication == 3);
}

inline Verdict verify(Unit packet, const PseudoHeader& ip) noexcept {
  if (const auto lack = packet.lacks(v3_header_size)) return *lack;
  const size_t length = packet.u16(length_offset);
  if (length < header_size(packet)) return Verdict::malformed(Reason::length_too_short);
  if (length > packet.size) return Verdict::malformed(Reason::length_too_long);
  const Unit covered = packet.first(length);

  if (packet[0] == 3) {
    // RFC 7166, 4.2: a sender that appends an authentication trailer may leave the sum out. An LLS
    // block, which gives its length in words, is no such trailer.
    const Unit after = packet.from(length);
    const bool is_only_lls = after.has(4) && 4U * after.u16(2) == after.size;
    if (after.size != 0 && !is_only_lls && packet.u16(checksum_offset) == 0) {
      return Verdict::absent(Reason::authenticated);
    }
    return verify_under(ip, ip_protocol::ospf, length, covered, checksum_offset);
  }
  // RFC 2328, D.4: no sum with a digest, and otherwise all but the password.
  if (has_digest(packet) && packet.u16(checksum_offset) == 0) {
    return Verdict::absent(Reason::authenticated);
  }
  if (!covered.whole()) return Verdict::unverifiable(Reason::snapped);
  Verdict verdict =
      verify_internet(covered.first(v2_authentication_offset).bytes(), checksum_offset,
                      internet_sum(covered.from(v2_header_size).bytes()));
  verdict.covered_end = covered.size;
  return verdict;
}

inline bool seal(MutableBytes packet, const PseudoHeader& ip) noexcept {
  return write_expected(verify(Unit::of(packet), ip), packet);
}

struct LsaList {
  uint32_t count = 0;
  Unit lsas;
};

// Only a Link State Update has whole LSAs. The other packets list headers, which cannot be summed.
inline LsaList lsa_list(Unit packet) noexcept {
  constexpr uint8_t link_state_update = 4;
  if (!packet.has(v3_header_size) || packet[type_offset] != link_state_update) return {};
  const Unit body = packet.first(packet.u16(length_offset)).from(header_size(packet));
  return body.has(4) ? LsaList{body.u32(0), body.from(4)} : LsaList{};
}

// RFC 2328, 12.1.7. `lsa` may go on past the LSA's own length.
inline Verdict verify_lsa(Unit lsa) noexcept {
  if (const auto lack = lsa.lacks(lsa_header_size)) return *lack;
  const size_t length = lsa.u16(lsa_length_offset);
  if (length < lsa_header_size) return Verdict::malformed(Reason::length_too_short);
  if (length > lsa.size) return Verdict::malformed(Reason::length_too_long);
  return osi_fletcher::verify(lsa.first(length), lsa_options_offset, lsa_checksum_offset);
}

inline bool seal_lsa(MutableBytes lsa) noexcept {
  return write_expected(verify_lsa(Unit::of(lsa)), lsa);
}

}  // namespace wiresum::ospf
