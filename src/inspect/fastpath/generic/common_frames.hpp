// Most Ethernet frames are whole, have at most one 802.1Q tag, and hold TCP or UDP in IPv4 and then
// an FCS or nothing. These are found, described and judged in one loop over the groups of a burst.
#pragma once

#include "inspect/fastpath/generic/burst_sums.hpp"
#include "inspect/fastpath/generic/ip_headers.hpp"

namespace wiresum::fastpath {
namespace {

// `Reader` is a BurstSums.
template <class Lanes, class Reader>
class CommonFrames {
 public:
  static void read_and_check(const Frames& frames, FrameSet set, FrameSet ethernet,
                             bool expects_fcs, Packets& packets, Room& room, Sums& sums) noexcept {
    return expects_fcs ? read_and_check<Tail::fcs>(frames, set, ethernet, packets, room, sums)
                       : read_and_check<Tail::none>(frames, set, ethernet, packets, room, sums);
  }

  [[gnu::flatten]] static void read_headers(const Frames& frames, FrameSet ethernet,
                                            Packets& packets, Room& room) noexcept {
    CommonFrames common(frames, ethernet, packets);
    Group::for_each(frames, [&](Group group) { common.note(group, common.read(group), false); });
    common.finish(Tail::none, room);
  }

 private:
  using Group = fastpath::Group<Lanes>;
  using Ip = IpHeaders<Lanes>;
  using Words = typename Lanes::Words;
  using Flags = typename Lanes::Flags;

  static constexpr uint32_t untagged = ethernet::header_size;
  static constexpr uint32_t tag_size = 4;

  struct Headers {
    Ip ip;
    Flags is_tcp;
    Flags is_udp;
    Words size;
    Words end;
    Words early_sum;  // of the bytes between `summed_from` and the segment
  };

  template <Tail tail>
  [[gnu::noinline, gnu::flatten]] static void read_and_check(const Frames& frames, FrameSet set,
                                                             FrameSet ethernet, Packets& packets,
                                                             Room& room, Sums& sums) noexcept {
    constexpr uint32_t tail_size = tail == Tail::fcs ? ethernet::fcs_size : 0;
    Reader reader(frames);
    const FrameSet read = reader.template read<tail, true>(set);
    CommonFrames common(frames, ethernet, packets);
    FrameSet wrong_fcs = 0, unjudged = 0, wrong_sum = 0;
    Group::for_each(frames, [&](Group group) {
      if (tail == Tail::fcs) reader.template begin<true>(group);
      const Words syndromes = tail == Tail::fcs ? reader.syndromes(group) : Words{};
      const Words rest_sum = reader.totals(group);
      group.store(sums.syndrome, syndromes);
      group.store(sums.rest_sum, rest_sum);

      // The sum that was read is the segment's, if that runs up to where the read ended.
      const Headers headers = common.read(group);
      const Ip& ip = headers.ip;
      const Words segment_sum = rest_sum - headers.early_sum;
      group.store(sums.segment_sum, segment_sum);
      const Flags is_judged = headers.end + tail_size == headers.size;
      const Flags has_right_sum = is_right_sum(segment_sum + ip.pseudo_header_sum());
      const Flags is_routine =
          ((ip.unusual | syndromes) == 0) & ip.has_right_sum & is_judged & has_right_sum &
          (headers.is_tcp | (headers.is_udp & ip.has_far_ports() & ~ip.lacks_sum()));
      if ((Lanes::bits(is_routine) & group.members(read)) == Group::all) [[likely]]
        return;
      common.note(group, headers, tail == Tail::fcs);
      group.gather(wrong_fcs, syndromes != 0);
      group.gather(unjudged, ~is_judged);
      group.gather(wrong_sum, ~has_right_sum);
    });
    common.finish(tail, room);
    sums.read = read;
    sums.shortest = reader.shortest();
    sums.tail_size = tail_size;
    sums.fcs_checked = tail == Tail::fcs ? read : 0;
    sums.right_fcs = sums.fcs_checked & ~wrong_fcs;
    sums.sum_checked = read & packets.ipv4 & ~unjudged;
    sums.right_sum = sums.sum_checked & ~wrong_sum;
  }

  CommonFrames(const Frames& frames, FrameSet ethernet, Packets& packets) noexcept
      : frames_(frames), packets_(packets), ethernet_(ethernet) {
    packets.absent = packets.may_lead_further = 0;
    if (frames.captured[0] >= untagged && (ethernet & 1) != 0)
      first_sender_ = fastpath::read<uint64_t>(frames.data[0] + ethernet::source_offset);
  }

  [[gnu::always_inline]] Headers read(Group group) noexcept {
    const Words size = group.load(frames_.size);
    const unsigned readable =
        group.members(ethernet_) &
        Lanes::bits((group.load(frames_.captured) == size) &
                    is_over(size, untagged + ipv4::base_header_size + udp::header_size - 1));
    typename Group::Columns link;  // bytes 6 to 17: the source address, the type, and any tag
    typename Group::Pair packet;
    group.with_zeros_unless(
        readable, [&](size_t n) { return frames_.data[n]; },
        [&](const auto& at) {
          link = group.columns([&](size_t n) { return at(n) + ethernet::source_offset; });
          packet = group.pair(at, untagged, untagged + ipv4::source_offset);
        });
    group.gather(same_sender_, (link.first == static_cast<uint32_t>(first_sender_)) &
                                   (link.second == static_cast<uint32_t>(first_sender_ >> 32)));

    // The sum was read from the last two bytes of the destination address, or with a tag from the
    // last two of the source address.
    static_assert(summed_from == untagged + ipv4::destination_offset + 2);
    Words type = link.second >> 16;
    Words network = Words{} + untagged;
    Words early_sum = packet.back.second >> 16;
    group.store(packets_.network, network);
    if (const Flags is_tagged = type == __builtin_bswap16(ethertype::vlan);
        Lanes::bits(is_tagged) != 0) [[unlikely]] {
      type = is_tagged ? link.third >> 16 : type;
      network += Words(is_tagged) & tag_size;
      group.store(packets_.network, network);
      packet = group.in_packets(frames_, readable, packets_, 0, ipv4::source_offset);
      early_sum =
          is_tagged ? (packet.back.first >> 16) + add_halves(packet.back.second) : early_sum;
    }

    Ip ip = Ip::of_ipv4(packet);
    // A preamble that was left in would put an odd byte here, which no source address starts with.
    ip.unusual |= (link.first & 1) | (type ^ __builtin_bswap16(ethertype::ipv4));
    const Words transport = network + ipv4::base_header_size;
    const Headers headers{ip,   ip.carries_tcp(),      ip.carries_udp(),
                          size, transport + ip.length, early_sum};
    group.gather(tcp_, headers.is_tcp);
    group.store(packets_.transport, transport);
    group.store(packets_.end, headers.end);
    group.store(packets_.ipv4_source, packet.front.fourth);
    group.store(packets_.pseudo_header_sum, ip.pseudo_header_sum());
    return headers;
  }

  // A group that is not noted is taken to hold only sound frames, which end as expected.
  [[gnu::always_inline]] void note(Group group, const Headers& headers, bool expects_fcs) noexcept {
    const Flags has_fcs_room = headers.size == sealed_sizes(headers.end);
    const Flags is_common = (headers.ip.unusual == 0) & (headers.is_tcp | headers.is_udp) &
                            (has_fcs_room | (headers.size == headers.end));
    group.gather(uncommon_, ~is_common);
    group.gather(wrong_ipv4_sum_, ~headers.ip.has_right_sum);
    group.gather(unexpected_room_, expects_fcs ? ~has_fcs_room : has_fcs_room);
    headers.ip.note_udp(group, is_common & headers.is_udp, packets_);
  }

  void finish(Tail expected, Room& room) noexcept {
    const FrameSet common = ethernet_ & ~uncommon_;
    packets_.ipv4 = common;
    packets_.ipv6 = packets_.icmp = 0;
    packets_.tcp = common & tcp_;
    packets_.udp = common & ~tcp_;
    packets_.wrong_ipv4_sum = common & wrong_ipv4_sum_;
    packets_.from_first_sender = common & same_sender_;
    const FrameSet for_fcs = expected == Tail::fcs ? ~unexpected_room_ : unexpected_room_;
    room = {.for_fcs = common & for_fcs, .none = common & ~for_fcs, .whole = common};
  }

  const Frames& frames_;
  Packets& packets_;
  FrameSet ethernet_;
  uint64_t first_sender_ = 0;  // and the type after it
  FrameSet tcp_ = 0;
  FrameSet same_sender_ = 0;
  FrameSet uncommon_ = 0;
  FrameSet wrong_ipv4_sum_ = 0;
  FrameSet unexpected_room_ = 0;
};

}  // namespace
}  // namespace wiresum::fastpath
