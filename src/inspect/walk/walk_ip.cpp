// IPv4, IPv6, and the protocols that they carry.
#include <wiresum/sums.hpp>

#include "framers/tunnel/udp_ports.hpp"
#include "inspect/walk/fragments.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

// How an IP protocol is walked.
struct Protocol {
  std::optional<Check> check;  // its own
  void (*descend)(Walk&, const IpPayload&) = nullptr;
};

bool is_loopback(const Walk& walk, const IpPayload& payload) noexcept {
  constexpr uint8_t own_v6[16] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1};
  return walk.loopback || (payload.pseudo.is_v6 ? std::ranges::equal(payload.source, own_v6)
                                                : payload.source[0] == 127);
}

// TCP or UDP, where it is not simply right.
void excuse_transport(Walk& walk, Check check, const IpPayload& payload, Verdict& verdict) {
  const Unit unit = payload.unit;
  if (check == Check::udp && unit.has(udp::header_size) && unit.u16(udp::checksum_offset) == 0 &&
      verdict.status != Status::malformed &&
      may_omit_udp_checksum(unit.u16(udp::source_port_offset),
                            unit.u16(udp::destination_port_offset))) {
    verdict = Verdict::absent();
    return;
  }
  if (walk.wire() != Wire::unknown) return;

  if (verdict.status == Status::absent && payload.header_left_zero && unit.whole()) {
    verdict = udp::verify_required(unit, payload.pseudo);
  }
  if (verdict.stored == 0 && (payload.header_left_zero || is_loopback(walk, payload)))
    verdict = allow_left_zero(verdict);
  // GRO leaves a partial sum in what it has verified and merged.
  if (verdict.reason == Reason::partial_sum && walk.inbound && !is_loopback(walk, payload) &&
      payload.stated_size <= ethernet::usual_mtu) {
    walk.warn(Warning::inbound_partial_sum);
  }

  if (!may_be_merged(walk, payload, verdict)) return;
  const bool is_first = !walk.merge_suspect;
  std::optional<MergeSuspect> later;
  const MergeSuspect& suspect =
      (is_first ? walk.merge_suspect : later).emplace(check, verdict, payload);
  if (suspect.fits_a_usual_size() ||
      (is_first && walk.rulings() != nullptr && walk.rulings()->is_merged)) {
    verdict.excuse(Reason::merged);
    if (is_first) walk.merge_suspect.reset();
  }
}

Verdict verify_payload(Walk& walk, Check check, const IpPayload& payload) {
  Verdict verdict = verify_unit(check, payload.unit, payload.pseudo);
  const bool is_transport = check == Check::tcp || check == Check::udp;
  if (verdict.status != Status::good && is_transport)
    excuse_transport(walk, check, payload, verdict);
  return verdict;
}

void walk_registered(Walk& walk, Unit packet) {
  if (const auto inner = pim::registered_packet(packet)) walk_ip(walk, *inner);
}

void walk_etherip(Walk& walk, Unit packet) { walk_tunnelled_ethernet(walk, packet.from(2)); }
void walk_bare_ethernet(Walk& walk, Unit frame) { walk_tunnelled_ethernet(walk, frame); }

void walk_l2tp(Walk& walk, Unit packet) {
  walk_carried(walk, l2tp::carried_by_session(packet), {Numbering::ip_protocol, ip_protocol::l2tp});
}

// Says whether the datagram is RoCE. Its CRC covers the IP header too, so it is never fragmented.
bool walk_roce(Walk& walk, const IpPayload& payload) {
  const bool follows_header =
      payload.packet.size != 0 &&
      payload.packet[payload.pseudo.is_v6 ? ipv6::next_header_offset : ipv4::protocol_offset] ==
          ip_protocol::udp;
  if (!follows_header) return false;
  const Verdict verdict = roce::verify(payload.packet);
  if (verdict.status != Status::good && !roce::is_plausible(payload.unit)) return false;
  walk.add(Check::roce_icrc, verdict, payload.packet);
  return true;
}

void walk_udp_payload(Walk& walk, const IpPayload& payload) {
  const Unit datagram = payload.unit;
  if (!datagram.has(udp::header_size)) return;
  const ProtocolNumber port(Numbering::udp_port, datagram.u16(udp::destination_port_offset));
  if (port.number() != roce::udp_port) return walk_carried(walk, carried_by_udp(datagram), port);
  if (!walk_roce(walk, payload)) walk.pass_over(port);
}

void walk_icmp_extension(Walk& walk, const IpPayload& payload) {
  const Unit structure =
      icmp_extension::find(payload.unit, payload.protocol == ip_protocol::icmpv6);
  if (structure.size != 0)
    walk.add(Check::icmp_extension, icmp_extension::verify(structure), structure);
}

template <auto step>
void into(Walk& walk, const IpPayload& payload) {
  step(walk, payload.unit);
}

constexpr std::array<Protocol, 256> protocols = [] {
  std::array<Protocol, 256> table{};
  for (size_t row = 0; row < framer_count; ++row) {
    const auto numbers = framers[row].numbers;  // a copy, or GCC 12 takes it for changed
    for (const ProtocolNumber number : numbers) {
      if (number && number.numbering() == Numbering::ip_protocol)
        table[number.number()].check = static_cast<Check>(row);
    }
  }
  table[ip_protocol::udp].descend = walk_udp_payload;
  table[ip_protocol::icmp].descend = walk_icmp_extension;
  table[ip_protocol::icmpv6].descend = walk_icmp_extension;
  table[ip_protocol::gre].descend = into<walk_gre_payload>;
  table[ip_protocol::pim].descend = into<walk_registered>;
  table[ip_protocol::ospf].descend = into<walk_ospf_body>;
  table[ip_protocol::tp4].descend = into<walk_tp4>;
  table[ip_protocol::ipv4].descend = into<walk_ipv4>;
  table[ip_protocol::ipv6].descend = into<walk_ipv6>;
  table[ip_protocol::mpls].descend = into<walk_mpls>;
  table[ip_protocol::l2tp].descend = into<walk_l2tp>;
  table[ip_protocol::etherip].descend = into<walk_etherip>;
  table[ip_protocol::ethernet].descend = into<walk_bare_ethernet>;
  return table;
}();

// For a payload that cannot be summed: a finding on its own check, if it has one.
void give_up(Walk& walk, uint8_t number, const Verdict& verdict) {
  if (const auto check = protocols[number].check) return walk.add(*check, verdict);
  walk.skip(verdict.reason);
}

// With "local checksum offload", Linux sums a tunnel packet as it will be once the NIC has
// finished the sum inside it.
void allow_local_offload(std::span<WalkFinding> findings) noexcept {
  WalkFinding& outer = findings.front();
  for (const WalkFinding& inner : findings.subspan(1)) {
    if (inner.reason == Reason::partial_sum &&
        outer.stored % 0xffff == internet_update(static_cast<uint16_t>(outer.expected),
                                                 static_cast<uint16_t>(inner.stored),
                                                 static_cast<uint16_t>(inner.expected)) %
                                     0xffffU) {
      outer.excuse(Reason::inner_offload);
    }
  }
}

void walk_protocol(Walk& walk, const Protocol& protocol, const IpPayload& payload) {
  const size_t index = walk.findings().size();
  if (protocol.check) {
    const Verdict verdict = verify_payload(walk, *protocol.check, payload);
    walk.add(*protocol.check, verdict, payload.unit);
    if (verdict.status == Status::malformed) return;
  }
  if (protocol.descend != nullptr) {
    walk.pass(payload.pseudo.address_sum);
    protocol.descend(walk, payload);
  }
  const auto added = walk.findings().subspan(index);
  if (added.size() == 1 && (protocol.check == Check::tcp || protocol.check == Check::udp)) {
    walk_transport_data(walk, added[0], payload);
  } else if (protocol.check && added.size() > 1 && added[0].status == Status::bad) {
    allow_local_offload(added);
  }
}

void walk_fragment(Walk& walk, const IpPayload& payload) {
  if (payload.fragment.offset + payload.unit.size > FragmentTable::longest_datagram) {
    return give_up(walk, payload.protocol, Verdict::malformed(Reason::length_too_long));
  }
  walk.fragment_mark = walk.path();
  for (const uint64_t part : std::initializer_list<uint64_t>{
           payload.pseudo.address_sum, payload.protocol, payload.fragment.id,
           payload.fragment.offset, payload.fragment.more, payload.unit.size}) {
    walk.fragment_mark = longer_path(walk.fragment_mark + 1, part);
  }
  if (walk.memory() == nullptr) return;
  if (const Datagram* datagram = walk.memory()->fragments.add(walk, payload)) {
    walk.reassembled(datagram->bytes.data(), datagram->wire,
                     [&] { walk_datagram(walk, *datagram); });
  }
}

void walk_payload(Walk& walk, IpPayload& payload) {
  while (payload.protocol == ip_protocol::ah && !payload.is_fragment()) {
    const Unit header = payload.unit;
    if (!header.has(2) || !header.has(authentication_header_size(header))) {
      return walk.skip_short(header);
    }
    payload.protocol = header[0];
    payload.unit = header.from(authentication_header_size(header));
  }
  if (payload.problem == Reason::snapped) {
    return give_up(walk, payload.protocol, Verdict::unverifiable(Reason::snapped));
  }
  if (payload.problem != Reason::none) {
    return give_up(walk, payload.protocol, Verdict::malformed(payload.problem));
  }
  if (payload.protocol == ip_protocol::esp) return walk.skip(Reason::encrypted);
  if (payload.is_fragment()) return walk_fragment(walk, payload);
  const Protocol& protocol = protocols[payload.protocol];
  if (!protocol.check && protocol.descend == nullptr)
    return walk.pass_over({Numbering::ip_protocol, payload.protocol});
  walk.segmented |= payload.segmented;
  walk.nested([&] { walk_protocol(walk, protocol, payload); });
}

void note_end(Walk& walk, Unit packet, const IpPayload& payload) noexcept {
  if (payload.stated_size == 0 || !walk.in_frame()) return;
  walk.packet_end = std::max(walk.packet_end, size_t{walk.offset_of(packet)} + payload.stated_size);
}

}  // namespace

// A receiver merges only sound packets, and gives the whole a right IP header and UDP length.
bool may_be_merged(const Walk& walk, const IpPayload& payload, const Verdict& verdict) noexcept {
  const bool was_sent = (walk.frame().flags & Frame::outbound) != 0;
  return verdict.status == Status::bad && verdict.stored != 0 && !was_sent && walk.in_frame() &&
         !payload.header_is_wrong && verdict.covered_end == payload.unit.size;
}

void walk_ipv4(Walk& walk, Unit packet) {
  const Verdict verdict = ipv4::verify_header(packet);
  if (packet.has(ipv4::base_header_size)) {
    walk.name_network(packet.bytes().subspan(ipv4::source_offset, ipv4::address_size),
                      packet.bytes().subspan(ipv4::destination_offset, ipv4::address_size));
  }
  if (!verdict.has_values()) return walk.add(Check::ipv4, verdict);
  walk.add(Check::ipv4, verdict, packet.first(ipv4::total_length(packet)));
  IpPayload payload = ipv4::payload(packet);
  payload.header_left_zero = verdict.reason == Reason::left_zero;
  payload.header_is_wrong = verdict.status == Status::bad;
  if (payload.header_is_wrong) {
    // A wrong checksum explains a wrong length, and a zero one then excuses nothing.
    payload.segmented = false;
  } else {
    note_end(walk, packet, payload);
    if (payload.problem != Reason::none) walk.add(Check::ipv4, Verdict::malformed(payload.problem));
  }
  if (payload.problem == Reason::none) walk_payload(walk, payload);
}

void walk_ipv6(Walk& walk, Unit packet) {
  if (packet.has(ipv6::header_size)) {
    walk.name_network(packet.bytes().subspan(ipv6::source_offset, ipv6::address_size),
                      packet.bytes().subspan(ipv6::destination_offset, ipv6::address_size));
  }
  IpPayload payload = ipv6::payload(packet);
  note_end(walk, packet, payload);
  walk_payload(walk, payload);
}

void walk_ip(Walk& walk, Unit packet) {
  if (!packet.has(1)) return walk.skip_short(packet);
  return packet[0] >> 4 == 6 ? walk_ipv6(walk, packet) : walk_ipv4(walk, packet);
}

bool walk_if_ip(Walk& walk, Unit data) {
  const bool is_ip = ip_type_of(data) != 0;
  if (is_ip) walk_ip(walk, data);
  return is_ip;
}

void walk_datagram(Walk& walk, const Datagram& datagram) {
  if (datagram.conflicting) return abandon_datagram(walk, datagram);
  IpPayload payload = datagram.payload();
  if (payload.pseudo.is_v6) ipv6::skip_extension_headers(payload);
  walk.nested([&] { walk_payload(walk, payload); });
}

void abandon_datagram(Walk& walk, const Datagram& datagram) {
  walk.name_network(datagram.key.source.view(), datagram.key.destination.view());
  give_up(walk, datagram.protocol,
          Verdict::unverifiable(datagram.conflicting ? Reason::conflicting_fragments
                                                     : Reason::lost_fragment));
}

}  // namespace wiresum
