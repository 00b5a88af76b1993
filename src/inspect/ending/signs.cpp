#include "inspect/ending/signs.hpp"

#include "framers/link/ethernet.hpp"
#include "framers/link/wlan.hpp"
#include "inspect/walk/diagnosis.hpp"

namespace wiresum {
namespace {

// Frames of one sender end alike. Radio drivers differ rather by the type of frame, and an HDLC
// line has one sender.
uint64_t sender_of(const LinkFrame& link) noexcept {
  if (link.medium == Medium::wlan) return link.unit.has(1) ? link.unit[0] & 0x0fU : 0;
  if (link.medium != Medium::ethernet || !link.unit.has(ethernet::header_size)) return 0;
  return ethernet::sender(link.unit.data);
}

PacketState state_of_packet(std::span<const WalkFinding> findings) noexcept {
  PacketState state = PacketState::unverified;
  for (const WalkFinding& finding : findings) {
    if (fails_the_run(finding.status) && finding.cause != Cause::reported) {
      return PacketState::damaged;
    }
    if (finding.status == Status::good && finding.check != Check::ipv4) state = PacketState::intact;
  }
  return state;
}

// One sum must cover a length that gives this end. If that is IPv4's, two flipped bits can fool it.
bool vouch_for(std::span<const WalkFinding> findings, size_t end) noexcept {
  bool reaches_end = false;
  bool covers_data = false;
  for (const WalkFinding& finding : findings) {
    if (finding.status != Status::good && finding.status != Status::offloaded) continue;
    const size_t reach = finding.check == Check::ipv4 ? finding.unit_size : finding.covered_end;
    reaches_end |= !finding.reassembled && finding.unit_offset + reach == end;
    covers_data |= finding.check != Check::ipv4;
  }
  return reaches_end && covers_data;
}

}  // namespace

uint32_t ethernet_room(Unit frame, size_t packet_end) noexcept {
  if (frame.size < ethernet::padded_size) {
    // It was not padded, unless a tag has been taken out since.
    const size_t room = frame.size - packet_end;
    return room == 0 || room == ethernet::fcs_size ? static_cast<uint32_t>(room)
                                                   : EndingSigns::unknown;
  }
  const auto room = static_cast<uint32_t>(frame.size - std::max(packet_end, ethernet::padded_size));
  if (room == 0 || frame.size > ethernet::padded_size + ethernet::tags_size(frame)) return room;
  // It may have been tagged after it was padded, but then its padding would be all of a kind.
  const auto is_zero = [](Unit part) {
    return std::ranges::count(part.bytes(), 0) == part.captured;
  };
  const bool ends_otherwise = is_zero(frame.first(ethernet::padded_size).from(packet_end)) &&
                              !is_zero(frame.from(ethernet::padded_size));
  return ends_otherwise ? room : EndingSigns::unknown;
}

void try_fcs(EndingSigns& signs, const LinkFrame& link) noexcept {
  if (link.allows_fcs_of(4)) signs.crc32 = verify_link_fcs(link, 4);
  if (signs.crc32.has_values() && signs.crc32.status == Status::good) {
    signs.right_size = 4;
  } else if (link.allows_fcs_of(2) && verify_link_fcs(link, 2).status == Status::good) {
    signs.right_size = 2;
  }
}

bool is_one_bit_off(const EndingSigns& signs) noexcept {
  if (signs.is_one_bit_off) return *signs.is_one_bit_off;
  if (!signs.crc32.has_values() || signs.right_size != 0) return false;
  return has_one_wrong_bit(signs.crc32);
}

EndingSigns glance_at(const LinkFrame& link) noexcept {
  EndingSigns signs{.sender = sender_of(link),
                    .size = link.unit.size,
                    .is_whole = link.unit.whole() && link.broken == Reason::none};
  if (link.medium == Medium::ethernet) {
    signs.packet_end = static_cast<uint32_t>(ethernet::stated_end(link.unit));
  } else if (link.medium == Medium::wlan && wlan::is_filled(link.unit)) {
    signs.packet_end = signs.size;
  }
  // The commonest frame of all leaves no room, and is spared the CRC.
  const bool is_hopeless = link.medium == Medium::ethernet && signs.packet_end == signs.size;
  if (signs.is_whole && link.claim != FcsClaim::excluded && !is_hopeless) try_fcs(signs, link);
  return signs;
}

void measure_room(EndingSigns& signs, const LinkFrame& link, std::span<const WalkFinding> findings,
                  size_t offset, size_t ip_end) noexcept {
  signs.packet = state_of_packet(findings);
  if (ip_end != 0) {
    signs.packet_end = static_cast<uint32_t>(std::min(ip_end - offset, Unit::max_size));
    signs.length_is_vouched = signs.packet != PacketState::damaged && vouch_for(findings, ip_end);
  }
  if (signs.packet_end != 0 && !signs.is_cut_short()) {
    signs.room = link.medium == Medium::ethernet ? ethernet_room(link.unit, signs.packet_end)
                                                 : signs.size - signs.packet_end;
  }
  // The link's history will ask, on the one thread that takes frames in order.
  if (signs.looks_damaged()) signs.is_one_bit_off = is_one_bit_off(signs);
}

bool is_right_from(uint64_t sender, Unit frame) noexcept {
  if (frame.size < ethernet::header_size + ethernet::fcs_size) return false;
  uint8_t addresses[ethernet::header_size];
  std::copy_n(frame.data, ethernet::source_offset, addresses);
  store(addresses + ethernet::source_offset, sender << 16, std::endian::big);
  const Unit rest = frame.first(frame.size - ethernet::fcs_size).from(ethernet::type_offset);
  const Crc& crc = ethernet_crc();
  return crc.extend(crc({addresses, ethernet::type_offset}), rest.bytes()) ==
         le32(rest.data + rest.size);
}

uint16_t find_trailer(Unit frame, size_t packet_end, bool widely) noexcept {
  constexpr size_t reach = 68;
  constexpr size_t shortest = ethernet::header_size + ethernet::fcs_size + 1;
  if (frame.size < shortest || (packet_end == 0 && !widely)) return 0;
  size_t first =
      packet_end != 0 ? packet_end : std::max<size_t>(frame.size, reach + shortest) - reach;
  if (!widely) first = std::max(first, ethernet::padded_size);
  const size_t last = std::min(widely ? first + reach : first, frame.size - ethernet::fcs_size - 1);
  if (first > last || frame.size - first > UINT16_MAX) return 0;

  const Crc& crc = ethernet_crc();
  // A CRC is linear in its register, so one call for each byte value gives a table that is far
  // quicker than a call for each byte.
  static const auto byte_steps = [&] {
    std::array<uint32_t, 256> steps{};
    const uint8_t zero = 0;
    for (uint32_t low = 0; low < steps.size(); ++low)
      steps[low] = static_cast<uint32_t>(crc.extend(low, {&zero, 1}));
    return steps;
  }();
  auto value = static_cast<uint32_t>(crc(frame.first(first).bytes()));
  for (size_t at = first; at <= last; ++at) {
    if (value == le32(frame.data + at)) {
      return static_cast<uint16_t>(frame.size - at - ethernet::fcs_size);
    }
    value = value >> 8 ^ byte_steps[(value ^ frame[at]) & 0xff];
  }
  return 0;
}

}  // namespace wiresum
