#include "inspect/walk/outline.hpp"

#include "inspect/walk/icrc_list.hpp"
#include "inspect/walk/sum_list.hpp"

namespace wiresum {
namespace {

// A bit for each frame of a burst that is not empty.
uint64_t set_of_all(size_t count) noexcept { return UINT64_MAX >> (outline_burst_size - count); }

class Burst {
 public:
  Burst(std::span<const Frame> frames, const InspectorSettings& options, Outline* outlines,
        TunnelledFrame* tunnelled) noexcept
      : frames_(frames), options_(options), outlines_(outlines), tunnelled_(tunnelled) {}

  void parse() noexcept {
    for (size_t i = 0; i < frames_.size();) {
      // Only a link that puts nothing before its frames leaves this byte in place.
      static constexpr uint8_t lone_byte = 0;
      Frame probe = frames_[i];
      probe.data = &lone_byte;
      probe.size = probe.wire_size = 1;
      const LinkFrame link = unwrap(probe, options_.fcs);
      const bool is_ordinary =
          link.unit.size == 1 && link.mark == Mark::none && (probe.flags & Frame::unselected) == 0;
      i = parse_run(i, is_ordinary ? link.medium : Medium::unknown, link.claim);
    }
    uint8_t is_tunnel[size];
    if (options_.fcs_only || !outer_.find_tunnels(frames_.size(), is_tunnel)) return;
    for (size_t i = 0; i < frames_.size(); ++i) {
      if (is_tunnel[i] != 0 && !parse_tunnel(i)) leave_out(i);
    }
  }

  BurstOutline sum_and_judge() noexcept {
    const size_t count = frames_.size();
    if (has_fcs_) judge_fcs();
    uint8_t is_wrong[size];
    if (!options_.fcs_only && outer_.find_wrong_sums(count, is_wrong)) {
      for (uint64_t left = set_of(is_wrong, count); left != 0; left &= left - 1) {
        const size_t i = std::countr_zero(left);
        outlines_[i].outer = outer_.excuse(i, outlines_[i].outer_is_v4, outlines_[i].outer);
        if (outlines_[i].outer == Outcome::none || !may_be_unsent(i)) leave_out(i);
      }
    }
    if (tunnels_ != 0) judge_tunnels();
    if (roce_packets_ != 0) judge_roce();
    for (size_t i = 0; options_.observe_unusual && i < count; ++i) {
      if (outlines_[i].outer > Outcome::udp_good || outlines_[i].inside != Inside::nothing)
        leave_out(i);
    }
    return {left_out_, left_out_ == 0 && tunnels_ == 0 ? kind_ : BurstKind::mixed};
  }

 private:
  static constexpr size_t size = outline_burst_size;

  // So that a loop over them has no branch to mispredict.
  static uint64_t set_of(const uint8_t* flags, size_t count) noexcept {
    uint64_t set = 0;
    while (count-- != 0) set = 2 * set + flags[count];
    return set;
  }

  // Its sums stay listed, if they were.
  void leave_out(size_t i) noexcept {
    outlines_[i].ending = PlainEnding::not_plain;
    left_out_ |= uint64_t{1} << i;
  }

  // Takes the frames from `i` on that share its circumstances, and gives the index after them.
  size_t parse_run(size_t i, Medium medium, FcsClaim claim) noexcept {
    if (options_.fcs_only) {
      // An undeclared FCS is left to the walk, which learns from where the packet ends.
      const bool is_stated = claim == FcsClaim::declared || claim == FcsClaim::certain;
      return list_fcs_alone(i, medium == Medium::ethernet && is_stated);
    }
    switch (medium) {
      case Medium::ethernet: return parse_ethernet(i, claim != FcsClaim::excluded);
      case Medium::sll: return parse_run<Medium::sll>(i, false);
      case Medium::sll2: return parse_run<Medium::sll2>(i, false);
      case Medium::ip: return parse_run<Medium::ip>(i, false);
      default: return for_each_in_run(i, 0, [](size_t, const Frame&) { return false; });
    }
  }

  // Gives the index of the first frame from `i` on that has other circumstances, may be a giant, or
  // is not plain by `parse`.
  template <typename Parse>
  size_t parse_while_plain(size_t i, uint64_t circumstances, size_t header_size,
                           Parse parse) noexcept {
    constexpr size_t longest_summed = 0xff00;  // so that a length and a protocol need no carry
    const size_t longest =
        options_.mtu == 0 ? longest_summed : std::min(longest_summed, options_.mtu + header_size);
    const Frame* const end = frames_.data() + frames_.size();
    for (const Frame* frame = frames_.data() + i; frame != end; ++i, ++frame) {
      if (circumstances_of(*frame) != circumstances || frame->wire_size > longest ||
          frame->size < header_size || !parse(i, *frame)) [[unlikely]]
        break;
    }
    return i;
  }

  template <typename Parse>
  size_t for_each_in_run(size_t i, size_t header_size, Parse parse) noexcept {
    const uint64_t circumstances = circumstances_of(frames_[i]);
    for (;; ++i) {
      i = parse_while_plain(i, circumstances, header_size, parse);
      if (i == frames_.size() || circumstances_of(frames_[i]) != circumstances) return i;
      outlines_[i] = {};
      sealed_[i] = {};
      outer_.leave_out(i);
      leave_out(i);
    }
  }

  size_t list_fcs_alone(size_t first, bool has_fcs) noexcept {
    has_fcs_ |= has_fcs;
    Outline* const outlines = outlines_;
    return for_each_in_run(first, ethernet::header_size, [&](size_t i, const Frame& frame) {
      outlines[i] = {PlainEnding::right_fcs};
      sealed_[i] = {frame.data, frame.size};
      return has_fcs && frame.size == frame.wire_size && frame.size >= ethernet::sealed_size(0) &&
             frame.data[0] != mpacket::preamble_byte;
    });
  }

  // The commonest frames have loops of their own, in which every value stays in a register.
  size_t parse_ethernet(size_t first, bool may_have_fcs) noexcept {
    size_t i = may_have_fcs ? parse_usual<true>(first) : first;
    const bool has_fcs = i != first;
    if (!has_fcs) i = parse_usual<false>(first);
    has_fcs_ |= has_fcs;
    if (i - first == frames_.size())
      kind_ = has_fcs ? BurstKind::usual_with_fcs : BurstKind::usual_without_fcs;
    const bool goes_on =
        i != frames_.size() && circumstances_of(frames_[i]) == circumstances_of(frames_[first]);
    return goes_on ? parse_run<Medium::ethernet>(i, may_have_fcs) : i;
  }

  template <bool has_fcs>
  [[gnu::noinline, gnu::flatten]] size_t parse_usual(size_t first) noexcept {
    const auto parse = [this, outlines = outlines_](size_t i, const Frame& frame) {
      const Unit unit = Unit::of(frame.bytes());
      return frame.size == frame.wire_size && unit.u16(ethernet::type_offset) == ethertype::ipv4 &&
             list_frame<Medium::ethernet>(i, unit, outlines[i],
                                          [](bool is_there) { return is_there == has_fcs; });
    };
    return parse_while_plain(first, circumstances_of(frames_[first]), ethernet::header_size, parse);
  }

  template <Medium medium>
  [[gnu::noinline, gnu::flatten]] size_t parse_run(size_t first, bool may_have_fcs) noexcept {
    const auto parse = [&, outlines = outlines_](size_t i, Unit frame) {
      return list_frame<medium>(i, frame, outlines[i], [&](bool has_fcs) {
        if (has_fcs && may_have_fcs) has_fcs_ = true;
        return !has_fcs || may_have_fcs;
      });
    };
    return for_each_in_run(first, plain::header_size(medium), [&](size_t i, const Frame& frame) {
      if (frame.size == frame.wire_size) [[likely]]
        return parse(i, Unit::of(frame.bytes()));
      return frame.size < frame.wire_size && parse(i, {frame.data, frame.size, frame.wire_size});
    });
  }

  // Lists a frame's sums, if it is plain. `accepts` is told whether it has room for an FCS.
  template <Medium medium, typename Accepts>
  bool list_frame(size_t i, Unit frame, Outline& outline, Accepts accepts) noexcept {
    if (medium == Medium::ethernet && frame[0] == mpacket::preamble_byte) [[unlikely]]
      return false;
    return plain::follow_frame<medium>(frame, [&](const plain::Segment& segment) {
      const PlainEnding ending =
          medium == Medium::ethernet ? plain::ending_of(frame, segment) : PlainEnding::none;
      const bool has_fcs = ending == PlainEnding::right_fcs;
      const auto source_offset = static_cast<size_t>(segment.source() - frame.data);
      if (ending == PlainEnding::not_plain || source_offset > UINT8_MAX || !accepts(has_fcs))
        return false;
      outline = {.ending = ending,
                 .outer_is_v4 = segment.is_v4,
                 .outer = segment.outcome,
                 .source_offset = static_cast<uint8_t>(source_offset)};
      paths_[i] = segment.path;
      sealed_[i] = {frame.data, has_fcs ? frame.size : 0};
      outer_.list(i, segment);
      return true;
    });
  }

  [[gnu::flatten]] bool parse_tunnel(size_t i) noexcept {
    const Frame& outer_frame = frames_[i];
    const bool is_v4 = outlines_[i].outer_is_v4;
    const uint8_t* const datagram = outer_.segment(i, is_v4);
    const size_t length = be16(datagram + udp::length_offset);
    const bool is_whole = outer_frame.size == outer_frame.wire_size;
    if (be16(datagram + udp::destination_port_offset) == roce::udp_port)
      return is_whole && list_roce(i, {datagram, length});
    if (is_whole) [[likely]]
      return parse_tunnel(i, Unit::of({datagram, length}));
    return parse_tunnel(
        i, {datagram, static_cast<size_t>(outer_frame.data + outer_frame.size - datagram), length});
  }

  bool parse_tunnel(size_t i, Unit datagram) noexcept {
    const Carried carried = carried_by_udp<common_tunnel_count>(datagram);
    const Unit frame = carried.unit;
    const auto take = [&](const plain::Segment& segment) {
      if (frame.whole() != datagram.whole()) return false;
      inner_.list(tunnels_, segment);
      frame_of_tunnel_[tunnels_++] = static_cast<uint8_t>(i);
      Outline& outline = outlines_[i];
      outline.inner = segment.outcome;
      outline.inner_source_distance =
          static_cast<uint16_t>(segment.source() - frames_[i].data - outline.source_offset);
      outline.inside = segment.is_v4 ? Inside::ipv4_packet : Inside::ipv6_packet;
      // The sum inside vouches for the length of a tunnel that has none.
      if (outline.ending == PlainEnding::loosely_filled && segment.outcome != Outcome::udp_absent)
        outline.ending = PlainEnding::filled;
      return true;
    };
    if (carried.type != ethertype::bridged_ethernet) {
      tunnelled_[i].frame.ending = PlainEnding::none;
      return plain::follow(carried.type, frame, take);
    }
    return frame.has(ethernet::header_size) &&
           plain::follow_frame<Medium::ethernet>(frame, [&](const plain::Segment& segment) {
             const PlainEnding ending = plain::ending_of(frame, segment);
             const uint64_t ends = longer_path(
                 paths_[i], outer_.pseudo_header(i, outlines_[i].outer_is_v4).address_sum);
             tunnelled_[i] = {longer_path(ends, carried.label),
                              {ethernet::sender(frame.data), frame.size, ending}};
             return leaves_no_room(ending) && take(segment);
           });
  }

  bool list_roce(size_t i, Bytes datagram) noexcept {
    constexpr size_t headers_size = udp::header_size + roce::transport_header_size;
    if (datagram.size() < headers_size + roce::icrc_size) return false;
    Outline& outline = outlines_[i];
    const size_t ip_size = outline.outer_is_v4 ? ipv4::base_header_size : ipv6::header_size;
    const size_t n = roce_packets_++;
    frame_of_roce_[n] = static_cast<uint8_t>(i);
    roce_.list(n, {datagram.data() - ip_size, ip_size + datagram.size()}, outline.outer_is_v4);
    outline.inside = Inside::roce;
    if (outline.ending == PlainEnding::loosely_filled) outline.ending = PlainEnding::filled;
    return true;
  }

  void judge_roce() noexcept {
    uint8_t is_wrong[size];
    roce_.find_wrong_crcs(roce_packets_, is_wrong);
    for (size_t n = 0; n < roce_packets_; ++n) {
      if (is_wrong[n] != 0) leave_out(frame_of_roce_[n]);
    }
  }

  void judge_fcs() noexcept {
    const size_t count = frames_.size();
    uint8_t is_right[size];
    if (ethernet_crc().verify_burst({sealed_, count}, is_right) == count) return;
    for (uint64_t left = set_of_all(count) ^ set_of(is_right, count); left != 0; left &= left - 1) {
      const size_t i = std::countr_zero(left);
      if (sealed_[i].size != 0) leave_out(i);
    }
  }

  void judge_tunnels() noexcept {
    uint8_t is_wrong[size];
    uint8_t goes_deeper[size];
    inner_.find_wrong_sums(tunnels_, is_wrong);
    const bool any_goes_deeper = inner_.find_tunnels(tunnels_, goes_deeper);
    for (size_t n = 0; n < tunnels_; ++n) {
      const size_t i = frame_of_tunnel_[n];
      if (any_goes_deeper && goes_deeper[n] != 0) leave_out(i);
      if (is_wrong[n] == 0) continue;
      outlines_[i].inner =
          inner_.excuse(n, outlines_[i].inside == Inside::ipv4_packet, outlines_[i].inner);
      if (outlines_[i].inner == Outcome::none || !may_be_unsent(i)) leave_out(i);
    }
  }

  // A sum may be unfinished, with no warning, in a frame that has not been on a wire.
  bool may_be_unsent(size_t i) const noexcept {
    const Frame& frame = frames_[i];
    if (frame.link != LinkType::sll && frame.link != LinkType::sll2) {
      return sealed_[i].size == 0 && (frame.flags & Frame::inbound) == 0;
    }
    const cooked::Layout& layout = plain::cooked_layout(frame.link == LinkType::sll);
    const Unit header = Unit::of(frame.bytes());
    return !layout.is_inbound(header) || layout.is_loopback(header);
  }

  std::span<const Frame> frames_;
  const InspectorSettings& options_;
  Outline* outlines_;
  TunnelledFrame* tunnelled_;
  uint64_t left_out_ = 0;
  bool has_fcs_ = false;
  BurstKind kind_ = BurstKind::mixed;  // by its outer headers

  // For each frame.
  uint64_t paths_[size];
  wiresum_frame sealed_[size];  // empty unless it should end in an FCS
  plain::SumList outer_;

  // For each tunnel.
  size_t tunnels_ = 0;
  uint8_t frame_of_tunnel_[size];
  plain::SumList inner_;

  // For each RoCE packet.
  size_t roce_packets_ = 0;
  uint8_t frame_of_roce_[size];
  plain::IcrcList roce_;
};

}  // namespace

BurstOutline outline(std::span<const Frame> burst, const InspectorSettings& options,
                     Outline* outlines, TunnelledFrame* tunnelled) noexcept {
  if (options.observe_all || options.payload_check) {
    std::fill_n(outlines, burst.size(), Outline{});
    return {set_of_all(burst.size())};
  }
  Burst stages(burst, options, outlines, tunnelled);
  stages.parse();
  return stages.sum_and_judge();
}

OutlineCounts OutlineCounts::of_run(std::span<const Frame> frames,
                                    const Outline* outlines) noexcept {
  const uint64_t circumstances = circumstances_of(frames[0]);
  // Not the result's own members, which the compiler would keep in memory.
  size_t size = 0;
  uint64_t bytes = 0;
  uint64_t ipv4_headers = 0;
  SmallCounts<PlainEnding> endings;
  SmallCounts<Outcome> outer;
  unsigned any_inside = 0;
#pragma GCC unroll 4
  for (; size < frames.size(); ++size) {
    const Outline& outline = outlines[size];
    if (!outline.is_plain() || circumstances_of(frames[size]) != circumstances) [[unlikely]]
      break;
    bytes += frames[size].size;
    ipv4_headers += outline.outer_is_v4;
    endings.add(outline.ending);
    outer.add(outline.outer);
    any_inside |= static_cast<unsigned>(outline.inside);
  }
  SmallCounts<Inside> inside;
  SmallCounts<Outcome> inner;
  for (size_t i = 0; any_inside != 0 && i < size; ++i) {
    inside.add(outlines[i].inside);
    inner.add(outlines[i].inner);
  }
  return {size, bytes, ipv4_headers, endings, outer, inside, inner};
}

void OutlineCounts::add_to(Tally& tally, bool link_has_fcs) const noexcept {
  const auto count = [&](Check check, Status status, Reason reason, uint64_t findings) {
    tally.statuses[check][status] += findings;
    if (reason != Reason::none) tally.reasons[check][reason] += findings;
  };
  const auto of = [&](Outcome outcome) { return outer[outcome] + inner[outcome]; };
  const uint64_t right_fcs = endings[PlainEnding::right_fcs];
  const uint64_t snapped_fcs = link_has_fcs ? endings[PlainEnding::snapped_room] : 0;
  tally.frames += frames;
  tally.bytes += bytes;
  tally.skipped[Reason::no_fcs] += frames - endings[PlainEnding::none] - right_fcs - snapped_fcs;
  count(Check::eth_fcs, Status::good, Reason::none, right_fcs);
  count(Check::eth_fcs, Status::unverifiable, Reason::snapped, snapped_fcs);
  count(Check::ipv4, Status::good, Reason::none, ipv4_headers + inside[Inside::ipv4_packet]);
  count(Check::roce_icrc, Status::good, Reason::none, inside[Inside::roce]);
  count(Check::tcp, Status::good, Reason::none, of(Outcome::tcp_good));
  count(Check::udp, Status::good, Reason::none, of(Outcome::udp_good));
  count(Check::tcp, Status::offloaded, Reason::partial_sum, of(Outcome::tcp_offloaded));
  count(Check::udp, Status::offloaded, Reason::partial_sum, of(Outcome::udp_offloaded));
  count(Check::tcp, Status::unverifiable, Reason::snapped, of(Outcome::tcp_snapped));
  count(Check::udp, Status::unverifiable, Reason::snapped, of(Outcome::udp_snapped));
  count(Check::udp, Status::absent, Reason::not_sent, of(Outcome::udp_absent));
}

}  // namespace wiresum
