#include "capture/streams/scrambling.hpp"

#include <algorithm>
#include <cstdlib>

#include "framers/serial/aal34.hpp"
#include "framers/serial/aal5.hpp"

namespace wiresum::capture {
namespace {

// Scores are roughly in units of ten bits of evidence, which is what a CRC-10 gives.
constexpr int certain_score = 4;

}  // namespace

void ScramblingProbe::Reading::add(const atm::Header& header, atm::Payload payload) {
  const auto pdu = reassembler.add(header, payload);
  const bool is_good_pdu = pdu && pdu->outcome == atm::Aal5Pdu::Outcome::good;
  const bool is_constant = std::ranges::equal(payload.first(47), payload.last(47));  // as when idle
  if (is_good_pdu || is_constant || atm::aal5::begins_a_packet(payload)) {
    score += certain_score;
  } else if ((header.is_management() || atm::aal34::parse(payload)) && atm::verify_crc10(payload)) {
    ++score;
  }
}

void ScramblingProbe::add(const atm::Cell& cell) {
  atm::Cell copy = cell;
  const atm::Header header = atm::parse_header(std::span(cell).first<4>());
  const auto payload = std::span(copy).last<atm::payload_size>();
  plain_.add(header, payload);
  scrambler_.descramble(payload);
  descrambled_.add(header, payload);
}

bool ScramblingProbe::is_sure() const noexcept {
  return std::abs(descrambled_.score - plain_.score) >= certain_score;
}

}  // namespace wiresum::capture
