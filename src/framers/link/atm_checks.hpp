// The verdicts on ATM's three check fields: I.432.1, 7.3.2; I.610, 10.1; I.363.5, 9.2.1.
#pragma once

#include "framers/serial/aal5.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum::atm {

inline Verdict verify_hec(Unit header) noexcept {
  constexpr size_t covered = header_size - 1;
  if (const auto lack = header.lacks(header_size)) return *lack;
  return compare({covered, 8}, header.data, hec(header.bytes().first<covered>()));
}

// Of an OAM or AAL3/4 cell's payload.
inline Verdict verify_crc10_field(Unit payload) noexcept {
  constexpr Field field{payload_size - 2, 10};
  if (const auto lack = payload.lacks(payload_size)) return *lack;
  std::array<uint8_t, payload_size> sealed;
  std::copy_n(payload.data, payload_size, sealed.begin());
  seal_crc10(sealed);
  return compare(field, payload.data, field.read(sealed.data()));
}

inline Verdict verdict_on(const Aal5Pdu& pdu) noexcept {
  using Outcome = Aal5Pdu::Outcome;
  if (pdu.outcome == Outcome::aborted) return Verdict::unverifiable(Reason::aborted);
  if (pdu.outcome == Outcome::bad_length) {
    const bool claims_more = aal5::pdu_size_for(pdu.length) > pdu.bytes.size();
    return Verdict::malformed(claims_more ? Reason::length_too_long : Reason::length_too_short);
  }
  const Bytes covered = aal5::covered_by_crc(pdu.bytes);
  const Field field{static_cast<uint32_t>(covered.size()), 32};
  const bool good = pdu.outcome == Outcome::good;
  return compare(field, covered.data(), good ? field.read(covered.data()) : aal5_crc()(covered));
}

inline Verdict verify_aal5_crc(Unit pdu) noexcept { return verdict_on(aal5_verify(pdu.bytes())); }

inline bool seal_aal5_crc(MutableBytes pdu) noexcept {
  return !aal5_verify(pdu).data.empty() && write_expected(verify_aal5_crc(Unit::of(pdu)), pdu);
}

}  // namespace wiresum::atm
