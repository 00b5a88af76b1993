// IS-IS link state PDUs (ISO 10589, 9.8).
#pragma once

#include "framers/osi/osi_fletcher.hpp"

namespace wiresum::isis {

inline constexpr uint8_t protocol_id = 0x83;
inline constexpr size_t id_length_offset = 3;
inline constexpr size_t type_offset = 4;
inline constexpr size_t length_offset = 8;
inline constexpr size_t lifetime_offset = 10;
inline constexpr size_t lsp_id_offset = 12;  // where coverage starts: routers age the lifetime

inline bool is_lsp(Unit pdu) noexcept {
  if (!pdu.has(type_offset + 1)) return false;
  const unsigned type = pdu[type_offset] & 0x1fU;
  return type == 18 || type == 20;
}

inline Verdict verify(Unit lsp) noexcept {
  if (const auto lack = lsp.lacks(lsp_id_offset)) return *lack;
  const size_t stated_id = lsp[id_length_offset];
  const size_t system_id_size = stated_id == 0 ? 6 : stated_id % 255;
  const size_t checksum_offset = lsp_id_offset + system_id_size + 2 + 4;
  const size_t length = lsp.u16(length_offset);
  if (length < checksum_offset + 2) return Verdict::malformed(Reason::length_too_short);
  if (length > lsp.size) return Verdict::malformed(Reason::length_too_long);

  const Verdict verdict = osi_fletcher::verify(lsp.first(length), lsp_id_offset, checksum_offset);
  // A purge drops the body and need not sum what is left. In a live LSP, zero is an error
  // (RFC 3719, 7).
  const bool purged = lsp.u16(lifetime_offset) == 0;
  return purged && verdict.status == Status::bad ? Verdict::absent() : verdict;
}

inline bool seal(MutableBytes lsp) noexcept { return write_expected(verify(Unit::of(lsp)), lsp); }

}  // namespace wiresum::isis
