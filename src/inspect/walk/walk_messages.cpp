// What an application sends, and the check that the user has described for it.
#include "codes/payload_check.hpp"
#include "framers/transport/tcp.hpp"
#include "framers/transport/udp.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {

void walk_message(Walk& walk, Unit message) {
  walk.payload = message;
  const PayloadCheck* check = walk.payload_check;
  if (check == nullptr || message.size == 0) return;
  if (!message.whole()) return walk.add(users_check, Verdict::unverifiable(Reason::snapped));
  const auto reading = check->read(message.bytes());
  if (!reading) return walk.add(users_check, Verdict::malformed(Reason::length_too_short));
  if (!reading->has_trailer)
    return walk.add(users_check, Verdict::malformed(Reason::wrong_trailer));

  // The usual diagnosis knows only the framers' codes.
  const size_t index = walk.findings().size();
  const auto offset = static_cast<uint32_t>(reading->offset);
  walk.add(users_check,
           {.covered_end = offset,
            .field = {offset, static_cast<uint8_t>(8 * check->field_size()), check->layout().order},
            .stored = static_cast<uint32_t>(reading->stored),
            .expected = static_cast<uint32_t>(reading->expected)},
           message);
  for (WalkFinding& finding : walk.findings().subspan(index)) {
    finding.stored_high = static_cast<uint32_t>(reading->stored >> 32);
    finding.expected_high = static_cast<uint32_t>(reading->expected >> 32);
    if (!reading->is_good()) finding.status = Status::bad;
  }
}

void walk_transport_data(Walk& walk, WalkFinding sum, const IpPayload& payload) {
  const Unit unit = payload.unit;
  const bool is_tcp = sum.check == Check::tcp;
  if (sum.reason == Reason::merged || sum.reason == Reason::segmentation) {
    // It holds any number of messages.
    if (walk.payload_check != nullptr) walk.add(users_check, Verdict::unverifiable(sum.reason));
  } else if (!unit.has(is_tcp ? tcp::header_size : udp::header_size)) {
    walk_message(walk, unit.from(unit.captured));
  } else if (is_tcp) {
    walk_message(walk, unit.from(tcp::stated_header_size(unit)));
  } else {
    walk_message(walk, unit.first(udp::length(unit, payload.pseudo)).from(udp::header_size));
  }
}

}  // namespace wiresum
