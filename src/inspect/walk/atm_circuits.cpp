#include "inspect/walk/atm_circuits.hpp"

#include <algorithm>
#include <utility>

#include "framers/serial/aal34.hpp"
#include "framers/serial/aal5.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

constexpr atm::ReassemblyLimits message_limits{.circuits = 16384, .bytes = 8 << 20};
constexpr unsigned mid_shift = 54;  // in a key: above the circuit and any likely link

uint32_t link_number(const Frame& frame, const LinkFrame& link) noexcept {
  return frame.interface << 13 | uint32_t{link.port} << 1 | uint32_t{link.outbound};
}

void name_by_key(Walk& walk, uint64_t key) noexcept {
  name_circuit(walk, key >> 16 & 0xfff, key & 0xffff);
}

std::optional<atm::aal34::Segment> sound_segment(atm::Payload payload) noexcept {
  const auto segment = atm::aal34::parse(payload);
  return segment && atm::verify_crc10(payload) ? segment : std::nullopt;
}

// A random cell passes for the start of a message once in two million, which is enough for a
// circuit's first. Later, the cell before it must bear it out.
bool shows_aal34(Bytes earlier, atm::Payload payload) noexcept {
  const auto segment = sound_segment(payload);
  if (!segment) return false;
  const bool starts_a_message = atm::aal34::has_message_header(*segment);
  if (earlier.empty()) return starts_a_message;
  const auto previous = sound_segment(earlier.last<atm::payload_size>());
  return previous && (starts_a_message || (previous->mid == segment->mid &&
                                           previous->next_sequence() == segment->sequence));
}

// The first byte tells LLC from bare IP: a tunnel can put an IP header at the start of a later
// cell.
bool begins_alike(Bytes earlier, atm::Payload payload) noexcept {
  return atm::aal5::begins_a_packet(payload) &&
         (earlier[0] == payload[0] || !atm::aal5::begins_a_packet(earlier));
}

// Whether the cell cannot belong with those before it, though none of them ended a PDU.
bool starts_afresh(Bytes earlier, const atm::Header& header, atm::Payload payload) noexcept {
  return (earlier.size() == atm::payload_size && begins_alike(earlier, payload)) ||
         (header.ends_aal5_pdu() &&
          atm::aal5_verify(payload).outcome == atm::Aal5Pdu::Outcome::good);
}

// A capture may begin in the middle of a PDU, whose trailer then counts cells that never came.
bool missed_its_beginning(const atm::Aal5Pdu& pdu) noexcept {
  return atm::aal5::pdu_size_for(pdu.length) > pdu.bytes.size() &&
         !atm::aal5::begins_a_packet(pdu.bytes);
}

}  // namespace

AtmCircuits::AtmCircuits(bool nni)
    : format_(nni ? atm::Format::nni : atm::Format::uni),
      circuits_({}, [this](const Circuit& lost, atm::Loss /*why*/) { report_lost_pdu(lost); }),
      messages_(message_limits,
                [this](const Circuit& lost, atm::Loss /*why*/) { report_lost_message(lost); }) {}

void AtmCircuits::add_user_cell(Walk& walk, const LinkFrame& link, const atm::Header& header,
                                atm::Payload payload) {
  memory_ = walk.memory();
  Circuit& circuit = circuits_[atm::circuit_key(header, link_number(walk.frame(), link))];
  Notes& notes = circuit.notes;
  if (header.ends_aal5_pdu()) {
    notes.is_aal34 = false;
  } else if (!notes.is_aal34 && !circuit.saw_an_end && shows_aal34(circuit.bytes(), payload)) {
    change_to_aal34(circuit);
  }
  if (notes.is_aal34) return add_aal34_cell(walk, circuit, payload);

  // Capture cards can be set to keep only the first cell of each PDU.
  if (link.medium == Medium::atm_cell_without_hec && !notes.gave_whole_pdus &&
      starts_afresh(circuit.bytes(), header, payload)) {
    circuits_.give_up(circuit, atm::Loss::unfinished);
  }
  add_aal5_cell(walk, circuit, header.ends_aal5_pdu(), payload);
}

void AtmCircuits::add_aal5_cell(Walk& walk, Circuit& circuit, bool is_last, atm::Payload payload) {
  circuits_.append(circuit, payload);
  Notes& notes = circuit.notes;
  const size_t index = circuit.size / atm::payload_size - 1;
  if (index < notes.origins.size()) notes.origins[index] = walk.origin();
  if (index == 0) notes.starts_unsure = payload_is_unsure(walk);
  if (!is_last) return;

  const bool is_first = !circuit.saw_an_end;
  const atm::Aal5Pdu pdu = atm::aal5_verify(circuit.take());
  notes.gave_whole_pdus |= index > 0 && pdu.outcome == atm::Aal5Pdu::Outcome::good;
  if (pdu.outcome == atm::Aal5Pdu::Outcome::bad_crc && is_first &&
      (notes.starts_unsure || missed_its_beginning(pdu))) {
    return walk.add(Check::aal5_crc, Verdict::unverifiable(Reason::missed_beginning));
  }
  walk.reassembled(pdu.bytes.data(), Wire::unknown, [&] { walk_aal5(walk, pdu); });
}

// The cells that were kept as the beginning of an AAL5 PDU get their findings late.
void AtmCircuits::change_to_aal34(Circuit& circuit) {
  Notes& notes = circuit.notes;
  const Bytes earlier = circuit.take();
  const size_t count = earlier.size() / atm::payload_size;
  for (size_t i = 0; i < std::min(count, notes.origins.size()); ++i) {
    const atm::Payload payload = earlier.subspan(i * atm::payload_size).first<atm::payload_size>();
    memory_->revisit(notes.origins[i], [&](Walk& walk) {
      name_by_key(walk, circuit.key);
      walk.reassembled(payload.data(), Wire::unknown, [&] {
        walk_crc10(walk, Check::aal34_crc, payload, i == 0 && notes.starts_unsure);
      });
      if (i + 1 == notes.origins.size() && count > i + 1) walk.skip(Reason::unfinished_pdu);
    });
  }
  notes.is_aal34 = true;
}

void AtmCircuits::add_aal34_cell(Walk& walk, const Circuit& circuit, atm::Payload payload) {
  if (!walk_crc10(walk, Check::aal34_crc, payload, false)) return;
  const auto segment = atm::aal34::parse(payload);
  if (!segment) return walk.skip(Reason::unknown_protocol);

  Circuit& message = messages_[circuit.key ^ uint64_t{segment->mid} << mid_shift];
  const bool continues = !segment->begins && !segment->data.empty() && message.size > 0 &&
                         segment->sequence == message.notes.next_sequence;
  if (!continues) {
    messages_.give_up(message, atm::Loss::unfinished);
    if (!segment->begins) return walk.skip(Reason::missed_beginning);
    message.notes.origins[0] = walk.origin();
  }
  messages_.append(message, segment->data);
  message.notes.next_sequence = segment->next_sequence();
  if (!segment->ends) return;

  const Bytes whole = message.take();
  const auto data = atm::aal34::message_data(whole);
  if (!data) return walk.skip(Reason::unfinished_pdu);
  walk.reassembled(whole.data(), Wire::good_fcs, [&] { walk_atm_payload(walk, Unit::of(*data)); });
}

// Whatever lies wholly in the first cell, such as an IPv4 header, can still be verified. A walk
// without memory does that, since a fragment must not enter reassembly from a frame that is past.
void AtmCircuits::report_lost_pdu(const Circuit& circuit) {
  const Unit first_cell = Unit::of(circuit.bytes().first(atm::payload_size));
  memory_->revisit(circuit.notes.origins[0], [&](Walk& walk) {
    name_by_key(walk, circuit.key);
    walk.add(Check::aal5_crc, Verdict::unverifiable(Reason::unfinished_pdu));
    if (circuit.notes.starts_unsure || !atm::aal5::begins_a_packet(first_cell.bytes())) return;

    if (!lone_walk_) lone_walk_ = std::make_unique<Walk>();
    lone_walk_->start(walk.frame());
    lone_walk_->reassembled(first_cell.data, Wire::unknown,
                            [&] { walk_atm_payload(*lone_walk_, first_cell.unfinished()); });
    const Endpoints& ip = lone_walk_->network();
    walk.name_network(ip.source.view(), ip.destination.view());
    walk.reassembled(first_cell.data, Wire::unknown, [&] {
      for (WalkFinding& finding : lone_walk_->findings()) {
        if (finding.reason == Reason::snapped) finding.reason = Reason::unfinished_pdu;
        walk.add(finding.check, finding, first_cell);
      }
    });
  });
}

// Each of its cells has had a finding. What it carried gets none.
void AtmCircuits::report_lost_message(const Circuit& message) {
  memory_->revisit(message.notes.origins[0], [](Walk& walk) { walk.skip(Reason::unfinished_pdu); });
}

void AtmCircuits::finish(WalkMemory& memory) {
  memory_ = &memory;
  circuits_.clear();
  messages_.clear();
}

}  // namespace wiresum
