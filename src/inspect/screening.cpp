#include "inspect/screening.hpp"

#include <wiresum/sums.hpp>

#include "framers/ethernet.hpp"
#include "framers/ipv4.hpp"
#include "framers/ipv6.hpp"
#include "framers/tcp.hpp"
#include "framers/udp.hpp"
#include "inspect/tunnel_ports.hpp"

namespace wiresum {
namespace {

using namespace plain;

// The frames of one burst whose headers are plain, and what is left to verify in each.
struct Pending {
  wiresum_frame sealed[burst_size];  // the frame, if it should end in an FCS; else empty
  wiresum_frame summed[burst_size];  // the addresses, which end the IP header, and what follows
  uint16_t pseudo[burst_size];       // the pseudo-header's protocol and length
  uint8_t ports[burst_size][4];
  uint8_t bits[burst_size];

  void leave_out(size_t i) noexcept {
    sealed[i] = summed[i] = {};
    pseudo[i] = bits[i] = 0;
    std::fill_n(ports[i], 4, 0);
  }
};

// A ones' complement sum is right if it is a multiple of FFFF, in either byte order (RFC 1071, 2).
bool header_sums_right(const uint8_t* header) noexcept {
  uint64_t sum = 0;
  for (size_t at = 0; at < ipv4::base_header_size; at += 4)
    sum += load<uint32_t>(header + at, std::endian::native);
  return sum % 0xffff == 0;
}

// The bit for the transport unit, or 0. `length` is at least a UDP header's.
uint8_t transport_bit(uint8_t protocol, const uint8_t* unit, size_t length) noexcept {
  if (protocol == ip_protocol::udp) [[likely]] {
    const bool is_usual =
        be16(unit + udp::length_offset) == length && be16(unit + udp::checksum_offset) != 0;
    return is_usual ? is_udp : 0;
  }
  return protocol == ip_protocol::tcp && length >= tcp::header_size ? is_tcp : 0;
}

// Whether the packet is plain. `start` is a constant, so each use compiles to straight code.
template <size_t start, bool is_v4>
[[gnu::always_inline]] inline bool take_packet(const Frame& frame, uint8_t stated_fcs,
                                               Pending& pending, size_t i) noexcept {
  constexpr size_t header = is_v4 ? ipv4::base_header_size : ipv6::header_size;
  constexpr size_t addresses = is_v4 ? ipv4::source_offset : ipv6::source_offset;
  const uint8_t* ip = frame.data + start;
  const size_t size = frame.size;
  const size_t length =
      is_v4 ? be16(ip + ipv4::length_offset) - header : be16(ip + ipv6::length_offset);
  const size_t end = start + header + length;
  if (end < start + header + udp::header_size) return false;
  // Each of these also shows that the packet ends within the frame.
  const bool ends_in_fcs = stated_fcs != 0 && size == ethernet::sealed_size(end);
  // The last bytes of a padded frame could be a runt's FCS, unless they are zero.
  const bool has_no_room = size == end || (size == ethernet::padded_size && end < size &&
                                           (end > size - 4 || le32(frame.data + size - 4) == 0));
  if (!ends_in_fcs &&
      !(stated_fcs == 0 ? end <= size : stated_fcs == Frame::fcs_unknown && has_no_room))
    return false;
  if constexpr (is_v4) {
    constexpr uint16_t fragmented = ipv4::more_fragments | ipv4::fragment_position;
    if ((le16(ip + ipv4::fragment_offset) & swap_bytes(fragmented)) != 0 || !header_sums_right(ip))
      return false;
  }
  const uint8_t protocol = ip[is_v4 ? ipv4::protocol_offset : ipv6::next_header_offset];
  const uint8_t transport = transport_bit(protocol, ip + header, length);
  if (transport == 0) return false;

  pending.sealed[i] = {frame.data, ends_in_fcs ? size : 0};
  pending.summed[i] = {ip + addresses, header - addresses + length};
  std::memcpy(pending.ports[i], ip + header, 4);
  pending.pseudo[i] = static_cast<uint16_t>(length + protocol);
  pending.bits[i] = is_plain | transport | (ends_in_fcs ? has_fcs : 0) | (is_v4 ? is_ipv4 : 0);
  return true;
}

template <size_t start = ethernet::header_size>
[[gnu::always_inline]] inline bool take_frame(const Frame& frame, uint8_t stated_fcs,
                                              Pending& pending, size_t i) noexcept {
  // The EtherType, the IP version and IPv4's header length, in one load.
  const uint32_t lead = le32(frame.data + start - 2) & 0xffffff;
  if (lead == (0x45 << 16 | swap_bytes(ethertype::ipv4))) [[likely]] {
    return take_packet<start, true>(frame, stated_fcs, pending, i);
  }
  if ((lead & 0xf0ffff) == (0x60 << 16 | swap_bytes(ethertype::ipv6)))
    return take_packet<start, false>(frame, stated_fcs, pending, i);
  if constexpr (start == ethernet::header_size) {
    constexpr size_t tagged = start + ethernet::tag_size(ethertype::vlan);
    if ((lead & 0xffff) == swap_bytes(ethertype::vlan))
      return take_frame<tagged>(frame, stated_fcs, pending, i);
  }
  return false;
}

bool may_be_plain(const Frame& frame) noexcept {
  return frame.link == LinkType::ethernet &&
         (frame.flags & (Frame::unselected | Frame::marked_short | Frame::marked_long |
                         Frame::marked_damaged)) == 0;
}

bool is_whole(const Frame& frame, size_t longest) noexcept {
  constexpr size_t shortest = ethernet::header_size + ipv4::base_header_size + udp::header_size;
  return frame.size == frame.wire_size && frame.size - shortest <= longest - shortest;
}

// A frame that may be a giant takes the walk.
size_t longest_plain(const InspectorOptions& options) noexcept {
  constexpr size_t longest = 0xff00;  // so that the pseudo-header's part needs no carry
  return options.mtu == 0 ? longest
                          : std::min<size_t>(longest, options.mtu + ethernet::header_size);
}

// The size of the FCS where the user or the capture gives it.
uint8_t stated_fcs(const Frame& frame, FcsMode mode) noexcept {
  if (mode == FcsMode::automatic)
    return frame.declared_fcs == 0 ? Frame::fcs_unknown : frame.declared_fcs;
  return mode == FcsMode::present ? ethernet::fcs_size : 0;
}

void screen_fcs_alone(std::span<const Frame> frames, const InspectorOptions& options,
                      Screening* out) noexcept {
  const FcsMode mode = options.fcs;
  const size_t longest = longest_plain(options);
  wiresum_frame sealed[burst_size];
  uint8_t good[burst_size];
  for (size_t i = 0; i < frames.size(); ++i) {
    // An undeclared FCS takes the walk, which learns from where the packet ends.
    const bool wanted = may_be_plain(frames[i]) && is_whole(frames[i], longest) &&
                        frames[i].size >= ethernet::sealed_size(0) &&
                        stated_fcs(frames[i], mode) == ethernet::fcs_size;
    sealed[i] = {frames[i].data, wanted ? frames[i].size : 0};
  }
  ethernet_crc().verify_burst({sealed, frames.size()}, good);
  for (size_t i = 0; i < frames.size(); ++i) out[i].bits = good[i] * (is_plain | has_fcs);
}

// Takes the frames from `i` on that share its circumstances, and returns the index after them.
template <uint8_t stated>
[[gnu::noinline]] size_t take_run(std::span<const Frame> frames, size_t i, size_t longest,
                                  Pending& pending) noexcept {
  const uint64_t circumstances = frames[i].circumstances();
  for (; i < frames.size() && frames[i].circumstances() == circumstances; ++i) {
    if (!is_whole(frames[i], longest) || !take_frame(frames[i], stated, pending, i)) [[unlikely]]
      pending.leave_out(i);
  }
  return i;
}

void screen_burst(std::span<const Frame> frames, const InspectorOptions& options,
                  Screening* out) noexcept {
  const FcsMode mode = options.fcs;
  const size_t longest = longest_plain(options);
  Pending pending;
  const size_t count = frames.size();
  for (size_t i = 0; i < count;) {
    switch (may_be_plain(frames[i]) ? stated_fcs(frames[i], mode) : 1) {
      case 0: i = take_run<0>(frames, i, longest, pending); break;
      case ethernet::fcs_size: i = take_run<ethernet::fcs_size>(frames, i, longest, pending); break;
      case Frame::fcs_unknown: i = take_run<Frame::fcs_unknown>(frames, i, longest, pending); break;
      default: pending.leave_out(i++);
    }
  }
  uint8_t any_bits = 0;
  for (size_t i = 0; i < count; ++i) any_bits |= pending.bits[i];

  uint8_t good[burst_size] = {};
  uint16_t sums[burst_size] = {};
  if ((any_bits & has_fcs) != 0) ethernet_crc().verify_burst({pending.sealed, count}, good);
  if (any_bits != 0) internet_sum_burst({pending.summed, count}, sums);
  for (size_t i = 0; i < count; ++i) {
    // The pseudo-header's part is neither +0 nor FFFF, so the ones' complement sum is FFFF only if
    // the plain sum is.
    const uint8_t sum_right = (sums[i] ^ pending.pseudo[i]) == 0xffff;
    const uint8_t fcs_right = good[i] | ((pending.bits[i] & has_fcs) == 0);
    const uint8_t is_tunnel = ((pending.bits[i] & is_udp) != 0) &
                              is_tunnel_port(be16(pending.ports[i] + udp::source_port_offset),
                                             be16(pending.ports[i] + udp::destination_port_offset));
    out[i].bits = static_cast<uint8_t>(pending.bits[i] * (sum_right & fcs_right & ~is_tunnel));
  }
}

}  // namespace

void screen(std::span<const Frame> frames, const InspectorOptions& options,
            Screening* screenings) noexcept {
  if (options.observe_all || options.payload_check) {
    std::fill_n(screenings, frames.size(), Screening{});
    return;
  }
  for (size_t at = 0; at < frames.size(); at += burst_size) {
    const auto burst = frames.subspan(at, std::min(burst_size, frames.size() - at));
    if (options.fcs_only) {
      screen_fcs_alone(burst, options, screenings + at);
    } else {
      screen_burst(burst, options, screenings + at);
    }
  }
}

}  // namespace wiresum
