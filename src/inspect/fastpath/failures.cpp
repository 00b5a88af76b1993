// The dissector reads a damaged frame twice, first as if it had no FCS and then as having a wrong
// one, and works out its CRC each time. The two readings differ only where a wrong sum can be put
// down to offload. Where it cannot, one serves for both, and the syndrome is known already.
#include "inspect/fastpath/failures.hpp"

#include "framers/transport/tcp.hpp"
#include "framers/transport/udp.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum::fastpath {
namespace {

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

}  // namespace

[[gnu::flatten]] bool settle_failure(const CheckedBurst& burst, size_t n, FcsMode mode,
                                     FirstReading& reading) {
  const Result& result = burst.result;
  const uint8_t flags = burst.frames->like(n).flags;
  if ((flags & (Frame::checksum_not_ready | Frame::segmentation_offload)) != 0) return false;

  const bool is_ipv4 = has(result.outer.ipv4, n);
  const bool is_tcp = has(result.outer.tcp, n);
  const Unit frame = unit_of(*burst.frames, n);
  const Unit packet = frame.first(result.outer.end[n]).after(result.outer.network[n]);
  const Verdict header = is_ipv4 ? ipv4::verify_header(packet) : Verdict{};
  IpPayload payload = is_ipv4 ? ipv4::payload(packet) : ipv6::payload(packet);
  payload.header_is_wrong = header.status == Status::bad;
  const Check check = is_tcp ? Check::tcp : Check::udp;
  const Verdict segment = is_tcp ? tcp::verify(payload.unit, payload.pseudo)
                                 : udp::verify(payload.unit, payload.pseudo);
  if (may_be_excused(header) || may_be_excused(segment)) return false;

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
