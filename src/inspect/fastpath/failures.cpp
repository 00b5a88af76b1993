#include "inspect/fastpath/failures.hpp"

#include "framers/transport/tcp.hpp"
#include "framers/transport/udp.hpp"
#include "inspect/walk/diagnosis.hpp"
#include "inspect/walk/layers.hpp"
#include "inspect/walk/syndromes.hpp"

namespace wiresum::fastpath {
namespace {

bool is_left_to_nic(const Frame& frame) noexcept {
  return (frame.flags & (Frame::checksum_not_ready | Frame::segmentation_offload)) != 0;
}

bool may_be_excused(const Verdict& sum) noexcept {
  return sum.status == Status::offloaded || (sum.status == Status::bad && sum.stored == 0);
}

Verdict fcs_with(uint32_t syndrome, Unit frame) noexcept {
  const auto covered = static_cast<uint32_t>(frame.size - ethernet::fcs_size);
  const uint32_t stored = le32(frame.data + covered);
  return {.status = syndrome == 0 ? Status::good : Status::bad,
          .covered_end = covered,
          .field = {covered, 8 * ethernet::fcs_size, std::endian::little},
          .stored = stored,
          .expected = stored ^ syndrome};
}

// The checks on the packet in a failed frame.
struct PacketChecks {
  PacketChecks(const CheckedBurst& burst, size_t n) noexcept
      : is_ipv4(has(burst.result.outer.ipv4, n)),
        check(has(burst.result.outer.tcp, n) ? Check::tcp : Check::udp),
        packet(unit_of(*burst.frames, n)
                   .first(burst.result.outer.end[n])
                   .after(burst.result.outer.network[n])),
        payload(is_ipv4 ? ipv4::payload(packet) : ipv6::payload(packet)) {
    payload.header_is_wrong = has(burst.result.outer.wrong_ipv4_sum, n);
  }

  Verdict header() const noexcept { return is_ipv4 ? ipv4::verify_header(packet) : Verdict{}; }
  Verdict segment() const noexcept {
    return check == Check::tcp ? tcp::verify(payload.unit, payload.pseudo)
                               : udp::verify(payload.unit, payload.pseudo);
  }

  bool is_ipv4;
  Check check;
  Unit packet;
  IpPayload payload;
};

bool is_merely_wrong(const Verdict& sum, Check check) noexcept {
  WalkFinding finding{sum, check};
  diagnose(finding, 0, false);
  return sum.status == Status::bad && finding.cause == Cause::none;
}

}  // namespace

[[gnu::flatten]] void find_line_errors(CheckedBurst& burst) noexcept {
  const Result& result = burst.result;
  const Burst& frames = *burst.frames;
  const FrameSet wrong_fcs = result.failed & result.with_fcs & ~result.sums.right_fcs;
  for (const size_t n : Each(wrong_fcs))
    fetch_place_of_bit(result.sums.syndrome[n], frames.size[n]);

  FrameSet found = wrong_fcs;
  for (const size_t n : Each(wrong_fcs & (result.wrong_sum | result.outer.wrong_ipv4_sum))) {
    const PacketChecks packet(burst, n);
    if ((packet.payload.header_is_wrong && !is_merely_wrong(packet.header(), Check::ipv4)) ||
        (has(result.wrong_sum, n) && !is_merely_wrong(packet.segment(), packet.check)))
      found ^= just(n);
  }
  burst.line_errors = where(found, [&](size_t n) {
    const size_t bits = 8 * size_t{frames.size[n]};
    const size_t distance =
        find_bit_by_ethernet(result.sums.syndrome[n], frames.size[n]).value_or(bits);
    burst.flipped_bits[n] = static_cast<uint32_t>(bits - 1 - distance);
    return distance < bits && !is_left_to_nic(frames.like(n));
  });
}

// The dissector reads a damaged frame twice, first as if it had no FCS and then as having a wrong
// one, and works out its CRC each time. The two readings differ only where a wrong sum can be put
// down to offload. Where it cannot, one serves for both, and the syndrome is known already.
[[gnu::flatten]] bool settle_failure(const CheckedBurst& burst, size_t n, FcsMode mode,
                                     FirstReading& reading) {
  const Result& result = burst.result;
  const Unit frame = unit_of(*burst.frames, n);
  const PacketChecks checks(burst, n);
  const auto& [is_ipv4, check, packet, payload] = checks;
  const Verdict header = checks.header();
  const Verdict segment = checks.segment();
  if (is_left_to_nic(burst.frames->like(n)) || may_be_excused(header) || may_be_excused(segment))
    return false;

  Walk& walk = reading.start(burst.frames->frame(n), mode);
  const uint8_t fcs_size = has(result.with_fcs, n) ? ethernet::fcs_size : 0;
  const bool has_right_fcs = has(result.sums.right_fcs, n);
  if (!has_right_fcs && may_be_merged(walk, payload, segment) &&
      walk.merge_suspect.emplace(check, segment, payload).fits_a_usual_size())
    return false;

  Sighting& sighting = walk.sightings.emplace_back();
  sighting.link = reading.link;
  sighting.taken_size = fcs_size;
  EndingSigns& signs = sighting.signs;
  signs.sender = ethernet::sender(frame.data);
  signs.size = frame.size;
  signs.is_whole = true;
  signs.right_size = has_right_fcs ? fcs_size : 0;
  if (fcs_size != 0) signs.crc32 = fcs_with(result.sums.syndrome[n], frame);

  walk_ending(walk, reading.link, {.fcs_size = fcs_size}, signs.crc32);
  const size_t first_inside = walk.findings().size();
  if (fcs_size != 0 && !has_right_fcs)
    signs.is_one_bit_off = walk.findings().front().cause == Cause::single_bit;
  walk.name_network(payload.source, payload.destination);
  if (is_ipv4) walk.add(Check::ipv4, header, packet);
  walk.add(check, segment, payload.unit);
  walk_transport_data(walk, walk.findings().back(), payload);
  measure_room(signs, reading.link, walk.findings().subspan(first_inside), 0,
               payload.header_is_wrong ? 0 : result.outer.end[n]);
  return true;
}

}  // namespace wiresum::fastpath
