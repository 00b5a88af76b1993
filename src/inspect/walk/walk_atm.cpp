// What one cell or one whole AAL5 PDU says by itself.
#include <algorithm>

#include "framers/link/atm_checks.hpp"
#include "inspect/walk/atm_circuits.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

constexpr size_t header_without_hec = atm::header_size - 1;

AtmCircuits* circuits_of(Walk& walk) noexcept {
  return walk.memory() == nullptr ? nullptr : &walk.memory()->atm;
}

atm::Header read_header(Walk& walk, Bytes bytes) noexcept {
  const AtmCircuits* circuits = circuits_of(walk);
  const atm::Header header =
      atm::parse_header(bytes.first<header_without_hec>(),
                        circuits == nullptr ? atm::Format::uni : circuits->format());
  name_circuit(walk, header.vpi, header.vci);
  return header;
}

// Mends `header` if it can. False if a receiver would discard the cell.
bool walk_hec(Walk& walk, Unit cell, std::span<uint8_t, atm::header_size> header) {
  using Action = atm::HecResult::Action;
  Verdict verdict = atm::verify_hec(cell);
  AtmCircuits* circuits = circuits_of(walk);
  const atm::HecResult result =
      circuits == nullptr ? atm::correct_header(header) : circuits->receiver().receive(header);
  if (result.action == Action::corrected) verdict.status = Status::corrected;
  walk.add(Check::atm_hec, verdict, cell);
  walk.findings().back().byte = result.byte;
  walk.findings().back().bit = result.bit;
  return result.action != Action::discarded;
}

void walk_management(Walk& walk, Unit payload) {
  if (!payload.has(atm::payload_size)) {
    return walk.add(Check::oam_crc, *payload.lacks(atm::payload_size));
  }
  walk_crc10(walk, Check::oam_crc, payload.bytes().first<atm::payload_size>(),
             payload_is_unsure(walk));
}

// Writers of ERF differ on whether the wire length counts the cell header.
Unit aal5_pdu_of_record(const Frame& frame, Unit unit) noexcept {
  const Unit pdu = unit.from(header_without_hec);
  if (unit.size % atm::payload_size != 0) return pdu;
  const auto recorded = static_cast<size_t>(frame.data + frame.size - pdu.data);
  return {pdu.data, std::min<size_t>(recorded, unit.size), unit.size};
}

}  // namespace

void name_circuit(Walk& walk, uint16_t vpi, uint16_t vci) noexcept {
  std::array<uint8_t, 4> address{};
  put_be32(address.data(), uint32_t{vpi} << 16 | vci);
  walk.name_link(Address::Kind::atm_circuit, address);
}

bool walk_crc10(Walk& walk, Check check, atm::Payload payload, bool is_unsure) {
  const Verdict verdict = atm::verify_crc10_field(Unit::of(payload));
  const bool good = verdict.status == Status::good;
  walk.add(check, good || !is_unsure ? verdict : Verdict::unverifiable(Reason::missed_beginning),
           Unit::of(payload));
  return good;
}

void walk_aal5(Walk& walk, const atm::Aal5Pdu& pdu) {
  const Verdict verdict = atm::verdict_on(pdu);
  walk.add(Check::aal5_crc, verdict, Unit::of(pdu.bytes));
  if (verdict.has_values() && !pdu.data.empty()) walk_atm_payload(walk, Unit::of(pdu.data));
}

void walk_atm_cell(Walk& walk, const LinkFrame& link) {
  const bool has_hec = link.medium == Medium::atm_cell;
  const size_t header_size = has_hec ? atm::header_size : header_without_hec;
  if (!link.unit.has(header_size)) return walk.skip_short(link.unit);
  AtmCircuits* circuits = circuits_of(walk);
  if (circuits != nullptr && (walk.frame().flags & Frame::after_a_gap) != 0)
    circuits->finish(*walk.memory());

  std::array<uint8_t, atm::header_size> bytes{};
  std::copy_n(link.unit.data, header_size, bytes.begin());
  // A discarded cell's header does not say whose it was.
  if (has_hec && !walk_hec(walk, link.unit, bytes)) return;
  const atm::Header header = read_header(walk, bytes);
  const Unit payload = link.unit.from(header_size);
  if (header.is_filler()) return;
  if (header.is_management()) return walk_management(walk, payload);
  if (!payload.has(atm::payload_size)) return walk.skip_short(payload);
  if (!header.is_user_data() || circuits == nullptr) return walk.skip(Reason::unknown_protocol);
  circuits->add_user_cell(walk, link, header, payload.bytes().first<atm::payload_size>());
}

void walk_aal5_pdu(Walk& walk, const LinkFrame& link) {
  if (!link.unit.has(header_without_hec)) return walk.skip_short(link.unit);
  const atm::Header header = read_header(walk, link.unit.bytes());
  const Unit pdu = aal5_pdu_of_record(walk.frame(), link.unit);
  if (header.is_management() && pdu.size == atm::payload_size) return walk_management(walk, pdu);
  if (pdu.whole()) return walk_aal5(walk, atm::aal5_verify(pdu.bytes()));
  walk.add(Check::aal5_crc, Verdict::unverifiable(Reason::snapped));
  walk_atm_payload(walk, pdu);
}

}  // namespace wiresum
