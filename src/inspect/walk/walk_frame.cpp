// A frame's own checks: its FCS, its size, and what the capturing hardware thought of it.
#include <utility>

#include "framers/link/ethernet.hpp"
#include "framers/link/modem_text.hpp"
#include "framers/link/wlan.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

// The check by which a receiver knows such a frame to be damaged.
Check link_check(Medium medium) noexcept {
  if (medium == Medium::wlan) return Check::wlan_fcs;
  if (medium == Medium::wpan) return Check::wpan_fcs;
  if (is_hdlc(medium)) return Check::hdlc_fcs;
  if (medium == Medium::aal5_pdu || medium == Medium::atm_payload) return Check::aal5_crc;
  return is_atm_with_header(medium) ? Check::atm_hec : Check::eth_fcs;
}

// With any damage to them undone, if the frame's FCS locates it.
void name_addresses(Walk& walk, const LinkFrame& link, size_t fcs_size,
                    std::span<const WalkFinding> fcs) noexcept {
  std::array<uint8_t, wlan::transmitter_offset + 6> restored{};
  Unit frame = link.unit;
  const size_t start = walk.offset_of(frame);
  if (!fcs.empty() && is_located(fcs.back().cause) && fcs.back().byte - start < restored.size() &&
      frame.has(restored.size())) {
    std::copy_n(frame.data, restored.size(), restored.begin());
    fcs.back().for_each_flip([&](size_t byte, unsigned bit) {
      if (byte - start < restored.size()) restored[byte - start] ^= static_cast<uint8_t>(1 << bit);
    });
    frame = Unit::of(restored);
  }
  if (link.medium == Medium::ethernet) {
    name_ethernet(walk, frame);
  } else if (link.medium == Medium::wlan && link.unit.has(restored.size() + fcs_size)) {
    walk.name_link(Address::Kind::mac, frame.bytes().subspan(wlan::transmitter_offset, 6),
                   frame.bytes().subspan(wlan::receiver_offset, 6));
  }
}

// The CRC passed over the padding, so a bit before it is that much nearer the start.
void locate_around_padding(WalkFinding& finding, const LinkFrame& link) noexcept {
  const fcs::Gap gap = wlan::header_padding(link.unit, wlan::fcs_size);
  if (finding.byte < finding.unit_offset + gap.size) {
    finding.cause = Cause::none;
  } else if (finding.byte < finding.unit_offset + gap.offset + gap.size) {
    finding.byte -= static_cast<uint32_t>(gap.size);
  }
}

void add_fcs(Walk& walk, const LinkFrame& link, Verdict verdict, Mistakes mistakes = {}) {
  const size_t index = walk.findings().size();
  if (verdict.status != Status::bad) mistakes = {};
  if (mistakes) verdict.cause = mistakes.cause();
  walk.pass_a_wire();
  walk.add(link_check(link.medium), verdict, link.unit);
  for (WalkFinding& finding : walk.findings().subspan(index)) {
    finding.mistakes = mistakes;
    if (link.header_is_padded && finding.cause == Cause::single_bit) {
      locate_around_padding(finding, link);
    }
  }
}

// The mark is a finding of its own only where no failed check has said as much.
void take_mark(Walk& walk, const LinkFrame& link, size_t first_finding) {
  if (link.mark == Mark::too_short) walk.warn(Warning::runt);
  if (link.mark == Mark::too_long) walk.warn(Warning::giant);
  if (link.mark != Mark::damaged) return;
  const Check check = link_check(link.medium);
  walk.pass_a_wire();
  for (WalkFinding& finding : walk.findings().subspan(first_finding)) {
    if (finding.check != check || finding.status == Status::good) continue;
    if (finding.status == Status::unverifiable) {
      static_cast<Verdict&>(finding) = Verdict::bad(Cause::reported);
    }
    if (fails_the_run(finding.status)) return;
  }
  walk.add(check, Verdict::bad(Cause::reported));
}

bool can_descend(const LinkFrame& link, const Ending& ending) noexcept {
  return link.broken == Reason::none && link.unit.size >= ending.size();
}

// Takes the frame to have an FCS only if it is right, and notes what else it shows.
void read_first(Walk& walk, const LinkFrame& link) {
  if (!walk.in_frame()) walk.memory();  // the inspector must rule on it as it comes
  const size_t index = walk.sightings.size();
  const uint32_t offset = walk.offset_of(link.unit);
  EndingSigns signs = glance_at(link);
  walk.sightings.emplace_back();  // its place is before those inside it
  const uint64_t path = walk.path();
  const Ending ending{.fcs_size = signs.right_size};
  const Unit frame = walk_ending(walk, link, ending, signs.crc32);

  const size_t first_finding = walk.findings().size();
  const size_t outer_end = std::exchange(walk.packet_end, 0);
  const bool is_done = walk.fcs_only && signs.right_size != 0;
  if (!is_done && can_descend(link, ending)) walk_medium(walk, link, frame);
  measure_room(signs, link, walk.findings().subspan(first_finding), offset, walk.packet_end);
  Sighting& sighting = walk.sightings[index];
  sighting.link = link;
  sighting.offset = offset;
  sighting.in_frame = walk.in_frame();
  sighting.path = path;
  sighting.taken_size = signs.right_size;
  sighting.signs = signs;

  // To the frame around it, this one's padding and FCS are no trailer.
  if (walk.packet_end != 0) {
    const size_t padded_end = offset + std::min<size_t>(link.unit.size, ethernet::padded_size);
    walk.packet_end =
        signs.right_size != 0 ? offset + link.unit.size : std::max(walk.packet_end, padded_end);
  }
  if (outer_end != 0) walk.packet_end = outer_end;
}

std::optional<Ending> ruling_on(Walk& walk, const LinkFrame& link) {
  Rulings* rulings = walk.rulings();
  if (rulings == nullptr) return std::nullopt;
  const uint32_t offset = walk.offset_of(link.unit);
  if (!walk.in_frame()) {
    if (walk.memory() == nullptr) return std::nullopt;
    Ending& ending = rulings->endings.emplace_back(walk.memory()->judge_ending(link, walk.path()));
    ending.offset = offset;
    ending.reassembled = true;
    return ending;
  }
  for (const Ending& ending : rulings->endings) {
    if (ending.offset == offset && !ending.reassembled) return ending;
  }
  return std::nullopt;
}

}  // namespace

Unit walk_ending(Walk& walk, const LinkFrame& link, const Ending& ending, const Verdict& crc32) {
  const size_t first_finding = walk.findings().size();
  if (ending.fcs_size != 0) {
    const bool is_known = ending.fcs_size == 4 && crc32.has_values();
    add_fcs(walk, link, is_known ? crc32 : verify_link_fcs(link, ending.fcs_size),
            ending.trailer == 0 ? ending.mistakes : Mistakes());
  }
  LinkFrame on_the_wire = link;
  if (ending.trailer != 0) {
    on_the_wire.unit = link.unit.first(link.unit.size - ending.trailer);
    add_fcs(walk, on_the_wire, verify_link_fcs(on_the_wire, ethernet::fcs_size), ending.mistakes);
  }
  name_addresses(walk, link, ending.fcs_size, walk.findings().subspan(first_finding));
  if (ending.fcs_is_missing) add_fcs(walk, link, Verdict::bad(Cause::missing));
  if (walk.depth() == 0 && ending.size() == 0 && !ending.fcs_is_missing) walk.skip(Reason::no_fcs);
  if (link.medium == Medium::ethernet && ending.size() != 0 &&
      on_the_wire.unit.size < ethernet::padded_size + ethernet::fcs_size) {
    walk.warn(Warning::runt);
  }
  take_mark(walk, link, first_finding);
  const Unit frame =
      link.unit.first(link.unit.size - std::min<size_t>(link.unit.size, ending.size()));
  return ending.is_sliced ? frame.unfinished() : frame;
}

void name_ethernet(Walk& walk, Unit frame) noexcept {
  if (!frame.has(ethernet::type_offset)) return;
  walk.name_link(Address::Kind::mac,
                 frame.bytes().subspan(ethernet::source_offset, ethernet::address_size),
                 frame.bytes().first(ethernet::address_size));
  // Linux's loopback device has frames whose addresses are all zero.
  walk.loopback |= (le64(frame.data) | le32(frame.data + 8)) == 0;
}

void walk_link(Walk& walk, const LinkFrame& link) {
  if (link.from_tap) walk.pass_a_wire();
  if (link.medium == Medium::unknown && walk.payload_check == nullptr)
    walk.warn(Warning::unread_link);
  if (link.medium == Medium::ppp && is_modem_text(link.unit.bytes())) {
    return walk.skip(Reason::modem_text);
  }
  if (!may_have_fcs(link.medium)) {
    const bool is_piece = link.medium == Medium::mpacket;
    const bool has_own_check = is_piece || is_atm_with_header(link.medium);
    if (!has_own_check && link.medium != Medium::no_packet) take_mark(walk, link, 0);
    if ((!walk.fcs_only || is_piece) && link.broken == Reason::none)
      walk_medium(walk, link, link.unit);
    if (has_own_check) take_mark(walk, link, 0);
  } else if (const auto ending = ruling_on(walk, link)) {
    const Unit frame = walk_ending(walk, link, *ending);
    if (!walk.fcs_only && can_descend(link, *ending)) walk_medium(walk, link, frame);
  } else {
    read_first(walk, link);
  }
}

void walk_tunnelled_ethernet(Walk& walk, Unit frame, Mark mark, FcsClaim claim) {
  walk.nested([&] { walk_link(walk, tunnelled_ethernet(frame, mark, claim)); });
}

}  // namespace wiresum
