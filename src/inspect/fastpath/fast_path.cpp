#include "inspect/fastpath/fast_path.hpp"

#include "framers/network/icmp_extension.hpp"
#include "framers/transport/tcp.hpp"
#include "framers/tunnel/udp_ports.hpp"
#include "inspect/fastpath/burst.hpp"
#include "inspect/fastpath/invariant_crc.hpp"
#include "inspect/fastpath/link_headers.hpp"
#include "inspect/walk/link_guess.hpp"

namespace wiresum::fastpath {
namespace {

// The steps that are the same for a burst's frames and for those in its tunnels. What is common is
// asked of a vector of frames, and the few that are left are taken one by one, by their framers.
class LayerReader {
 public:
  LayerReader(const Routines& routines, const Frames& frames, Layer& layer) noexcept
      : routines_(routines), frames_(frames), layer_(layer) {}

  // One of these two comes first.
  void read_and_check(FrameSet set, FrameSet ethernet, bool expects_fcs, Sums& sums) noexcept {
    routines_.read_and_check(frames_, set, ethernet, expects_fcs, layer_, room_, sums);
    follow_uncommon(ethernet);
  }
  void read_common_headers(FrameSet ethernet) noexcept {
    if (ethernet == 0) return layer_.clear_sets();
    routines_.read_common_headers(frames_, ethernet, layer_, room_);
    follow_uncommon(ethernet);
  }

  void take_bare_ip(FrameSet set) noexcept {
    for (const size_t n : Each(set)) layer_.network[n] = 0;
    ip_ |= set;
  }

  // `network_in(n, frame)` gives a Network.
  void follow(FrameSet set, const auto& network_in) noexcept {
    if (set != 0) follow_each(set, network_in);
  }

  // Gives the frames whose headers are all sound, and that end as a sound frame can.
  FrameSet read_headers() noexcept {
    FrameSet readable = room_.whole;
    if ((ip_ | arp_) != 0) readable = read_other_headers();
    layer_.absent = layer_.zero_sum;
    layer_.snapped = room_.snapped & ~layer_.absent;
    layer_.offloaded = 0;
    return readable;
  }

  FrameSet arp() const noexcept { return arp_; }
  FrameSet whole() const noexcept { return room_.whole; }
  FrameSet with_room_for_fcs() const noexcept { return room_.for_fcs & ethernet_; }

  FrameSet without_room() const noexcept { return room_.none & room_.whole & ethernet_; }

  // `vouched`: a sum covers the length of its packet.
  void sort_by_ending(FrameSet sound, FrameSet vouched) noexcept {
    const FrameSet with_room = sound & ethernet_ & room_.for_fcs;
    const FrameSet without = sound & ethernet_ & ~room_.for_fcs;
    layer_.endings = {.right_fcs = with_room & room_.whole,
                      .filled = without & room_.whole & vouched,
                      .loosely_filled = without & room_.whole & ~vouched,
                      .snapped_filled = without & room_.snapped,
                      .snapped_room = with_room & room_.snapped};
  }

  // Of those whose sum is wrong: the ones that hold what a stack leaves for its NIC to finish.
  [[gnu::noinline]] FrameSet with_partial_sum(FrameSet set) const noexcept {
    return where(set & ~layer_.icmp, [&](size_t n) {
      const bool is_tcp = has(layer_.tcp, n);
      const uint8_t* const segment = frames_.data[n] + layer_.transport[n];
      return is_partial_sum(be16(segment + (is_tcp ? tcp::checksum_offset : udp::checksum_offset)),
                            pseudo_header(n), is_tcp ? ip_protocol::tcp : ip_protocol::udp,
                            layer_.end[n] - layer_.transport[n]);
    });
  }

  Unit segment(size_t n) const noexcept {
    return unit_of(frames_, n).first(layer_.end[n]).after(layer_.transport[n]);
  }

  // In both versions the segment follows straight after the two addresses.
  PseudoHeader pseudo_header(size_t n) const noexcept {
    const uint8_t* const end = frames_.data[n] + layer_.transport[n];
    const auto of_size = [&](size_t size) {
      return PseudoHeader::between({end - 2 * size, size}, {end - size, size});
    };
    return has(layer_.ipv4, n) ? of_size(ipv4::address_size) : of_size(ipv6::address_size);
  }

  bool leads_further(size_t n) const noexcept {
    const Unit datagram = segment(n);
    return wiresum::leads_further(datagram.u16(udp::source_port_offset),
                                  datagram.u16(udp::destination_port_offset));
  }

 private:
  void follow_uncommon(FrameSet ethernet) noexcept {
    ethernet_ = ethernet;
    follow(ethernet ^ layer_.ipv4, [&](size_t, Unit frame) { return network_in_ethernet(frame); });
  }

  // The type must agree with the version, which is all that the vector routines go by.
  static bool is_ip(uint16_t type, Unit packet) noexcept {
    return packet.has(1) && type == (packet[0] >> 4 == 6 ? ethertype::ipv6 : ethertype::ipv4);
  }

  [[gnu::noinline]] FrameSet read_other_headers() noexcept {
    routines_.read_ip_headers(frames_, ip_, layer_);
    routines_.measure_room(frames_, (ip_ & layer_.ip()) | arp_, layer_, room_);
    const FrameSet fitting = ~ethernet_ | room_.for_fcs | room_.none | zero_padded();
    return fitting & (room_.whole | (room_.snapped & ~arp_)) & ~with_icmp_extension();
  }

  [[gnu::noinline, gnu::flatten]] void follow_each(FrameSet set, const auto& network_in) noexcept {
    FrameSet ip = 0;
    for (const size_t n : Each(set)) {
      const Unit frame = unit_of(frames_, n);
      const Network network = network_in(n, frame);
      layer_.network[n] = frame.size - network.size;
      const Unit packet = frame.from(frame.size - network.size);
      if (is_ip(network.type, packet)) [[likely]] {
        ip |= just(n);
      } else if (network.type == ethertype::arp) {
        take_arp(n, frame, packet);
      }
    }
    ip_ |= ip;
  }

  // A frame with nothing to check is suspected of being no Ethernet frame at all.
  [[gnu::noinline]] void take_arp(size_t n, Unit frame, Unit packet) noexcept {
    const size_t size = ethernet::arp_size(packet);
    if (size == 0 || !packet.has(size)) return;
    layer_.end[n] = static_cast<uint32_t>(layer_.network[n] + size);
    const bool may_have_fcs = frame.size == ethernet::sealed_size(layer_.end[n]);
    if (has(ethernet_, n) && guess_link(frame.first(frame.size - (may_have_fcs ? 4 : 0)))) return;
    arp_ |= just(n);
  }

  // Padding could end in a runt's FCS, unless it is zero.
  FrameSet zero_padded() const noexcept {
    constexpr size_t last_word = ethernet::padded_size - ethernet::fcs_size;
    return where(room_.for_padding & room_.whole & ethernet_, [&](size_t n) {
      return layer_.end[n] > last_word || le32(frames_.data[n] + last_word) == 0;
    });
  }

  FrameSet with_icmp_extension() const noexcept {
    return where(layer_.icmp, [&](size_t n) {
      return icmp_extension::find(segment(n), has(layer_.ipv6, n)).size != 0;
    });
  }

  const Routines& routines_;
  const Frames& frames_;
  Layer& layer_;
  FrameSet ethernet_ = 0;
  FrameSet ip_ = 0;  // by their link's word, apart from the common frames
  FrameSet arp_ = 0;
  Room room_;
};

class BurstCheck {
 public:
  BurstCheck(const Frames& frames, const Known& known, Result& result) noexcept
      : frames_(frames), known_(known), result_(result) {
    result.failed = result.arp = result.roce = result.tunnels = 0;
  }

  void check_everything() noexcept {
    Layer& outer = result_.outer;
    read_frames();
    FrameSet candidates = outer_.read_headers();
    result_.arp = outer_.arp();
    const FrameSet with_room = outer_.with_room_for_fcs() & outer_.whole();
    candidates &= ~(with_room & ~known_.may_have_fcs);
    candidates &=
        ~where(candidates & known_.bare_ip, [&](size_t n) { return outer.end[n] < summed_from; });
    if (known_.mtu != 0) candidates &= ~too_long(candidates);
    if (outer.may_lead_further != 0)
      candidates &= ~look_inside(outer.may_lead_further & candidates);
    // Over IPv6 a sum is required (RFC 8200, 8.1), unless RoCE's CRC stands for it.
    candidates &= ~(outer.absent & outer.ipv6 & ~result_.roce);

    Sums& sums = result_.sums;
    result_.with_fcs = candidates & with_room;
    if ((result_.with_fcs & ~sums.fcs_checked) != 0)
      routines_.check_fcs(frames_, result_.with_fcs, sums);
    sums.right_fcs &= result_.with_fcs;

    const FrameSet has_sum = candidates & outer.ip() & outer_.whole() & ~outer.absent;
    const FrameSet wrong_fcs = result_.with_fcs ^ sums.right_fcs;
    FrameSet wrong_sum = has_sum & ~sums.right_sum;
    if (const FrameSet unchecked = has_sum & ~sums.sum_checked)
      wrong_sum ^= routines_.check_segments(frames_, sums, frames_, unchecked, outer);
    if (wrong_sum != 0) wrong_sum ^= outer.offloaded = outer_.with_partial_sum(unsent(wrong_sum));
    const FrameSet wrong = wrong_sum | outer.wrong_ipv4_sum | wrong_fcs;
    result_.wrong_sum = wrong_sum;
    result_.sound = candidates & ~wrong;
    // Where no FCS was checked, the dissector may find one: in the padding, or under a wrong
    // header.
    const FrameSet is_settled = result_.with_fcs | (outer_.without_room() & ~outer.wrong_ipv4_sum);
    result_.failed = wrong & candidates & is_settled & (outer.tcp | outer.udp) &
                     ~(result_.tunnels | result_.roce);

    FrameSet vouched = has_sum;
    if (result_.tunnels != 0) vouched |= check_tunnels();
    if (result_.roce != 0) vouched |= check_roce();
    outer_.sort_by_ending(result_.sound, vouched);
  }

  void check_fcs_alone() noexcept {
    FrameSet candidates = where(known_.ethernet & known_.may_have_fcs, [&](size_t n) {
      const Unit frame = unit_of(frames_, n);
      return frame.whole() && frame.size >= ethernet::sealed_size(0) &&
             frame[0] != mpacket::preamble_byte;
    });
    result_.with_fcs = candidates;
    if (known_.mtu != 0) candidates &= ~too_long(candidates);
    routines_.check_fcs(frames_, candidates, result_.sums);
    result_.sound = result_.sums.right_fcs;
    Layer& outer = result_.outer;
    outer.clear_sets();
    outer.endings = {.right_fcs = result_.sound};
  }

 private:
  void read_frames() noexcept {
    const FrameSet all = known_.ethernet | known_.cooked_v1 | known_.cooked_v2 | known_.bare_ip;
    outer_.read_and_check(all, known_.ethernet, known_.expects_fcs, result_.sums);
    if (all == known_.ethernet) return;
    outer_.follow(known_.cooked_v1,
                  [](size_t, Unit frame) { return network_in_cooked(frame, cooked::version_1); });
    outer_.follow(known_.cooked_v2,
                  [](size_t, Unit frame) { return network_in_cooked(frame, cooked::version_2); });
    outer_.take_bare_ip(known_.bare_ip);
  }

  // Tags and an FCS do not count against the MTU.
  [[gnu::noinline]] FrameSet too_long(FrameSet set) const noexcept {
    const FrameSet with_fcs = known_.fcs_only ? set : outer_.with_room_for_fcs() & outer_.whole();
    return where(set, [&](size_t n) {
      const Unit frame = unit_of(frames_, n);
      if (frame.size <= known_.mtu) return false;
      size_t uncounted = has(with_fcs, n) ? ethernet::fcs_size : 0;
      if (has(known_.ethernet, n)) uncounted += ethernet::header_size + ethernet::tags_size(frame);
      if (has(known_.cooked_v1, n)) uncounted += cooked::version_1.size;
      if (has(known_.cooked_v2, n)) uncounted += cooked::version_2.size;
      return frame.size > known_.mtu + uncounted;
    });
  }

  // A sum may be unfinished, with no warning, in a frame that has not been on a wire.
  FrameSet unsent(FrameSet set) const noexcept {
    const auto unsent_by = [&](FrameSet cooked, const cooked::Layout& layout) {
      return where(set & cooked, [&](size_t n) {
        const Unit header = unit_of(frames_, n);
        return !layout.is_inbound(header) || layout.is_loopback(header);
      });
    };
    return (set & (known_.ethernet | known_.bare_ip) & ~result_.with_fcs & ~known_.received) |
           unsent_by(known_.cooked_v1, cooked::version_1) |
           unsent_by(known_.cooked_v2, cooked::version_2);
  }

  // Finds the tunnels and the RoCE packets. Gives the datagrams that may hold something else.
  [[gnu::noinline]] FrameSet look_inside(FrameSet set) noexcept {
    result_.tunnelled.count = frames_.count;
    take_common_tunnels(set & result_.outer.ipv4 & outer_.whole());
    return where(set & ~result_.tunnels, [&](size_t n) { return !take_by_framer(n); });
  }

  [[gnu::flatten]] void take_common_tunnels(FrameSet set) noexcept {
    CommonTunnels& found = common_tunnels_;
    routines_.find_common_tunnels(frames_, set, result_.outer, result_.sums, found,
                                  result_.tunnelled);
    for (const size_t n : Each(found.vxlan))
      note_path(n, found.address_sum[n], swap_bytes(found.identifier[n]));
    result_.tunnels = found.vxlan | found.gtp;
    bridged_ = found.vxlan;
  }

  // False if it must be left to the dissector.
  [[gnu::flatten]] bool take_by_framer(size_t n) noexcept {
    const Unit datagram = outer_.segment(n);
    if (datagram.u16(udp::destination_port_offset) == roce::udp_port) {
      result_.roce |= just(n);
      return datagram.whole() && datagram.size >= shortest_roce_datagram;
    }
    const Carried carried = carried_by_udp<common_tunnel_count>(datagram);
    if (carried.type == 0 || carried.unit.whole() != datagram.whole())
      return !outer_.leads_further(n);
    result_.tunnels |= just(n);
    result_.tunnelled.data[n] = carried.unit.data;
    result_.tunnelled.captured[n] = carried.unit.captured;
    result_.tunnelled.size[n] = carried.unit.size;
    inner_types_[n] = carried.type;
    if (carried.type == ethertype::bridged_ethernet) {
      bridged_ |= just(n);
      note_path(n, outer_.pseudo_header(n).address_sum, carried.label);
    }
    return true;
  }

  void note_path(size_t n, uint32_t address_sum, uint32_t label) noexcept {
    const bool is_untagged = result_.outer.network[n] <= ethernet::header_size;
    result_.tunnel_paths[n] =
        longer_path(longer_path(is_untagged ? 0 : outer_path(n), address_sum), label);
  }

  [[gnu::noinline]] uint64_t outer_path(size_t n) const noexcept {
    const Unit frame = unit_of(frames_, n);
    if (has(known_.ethernet, n)) return network_in_ethernet(frame).path;
    return network_in_cooked(frame,
                             has(known_.cooked_v1, n) ? cooked::version_1 : cooked::version_2)
        .path;
  }

  // These two give the frames in which the check inside vouches for the length.
  [[gnu::noinline]] FrameSet check_tunnels() noexcept {
    Layer& inner = result_.inner;
    const FrameSet tunnels = result_.tunnels & result_.sound;
    LayerReader reader(routines_, result_.tunnelled, inner);
    reader.read_common_headers(tunnels & bridged_);
    reader.take_bare_ip(tunnels & common_tunnels_.gtp);
    reader.follow(tunnels & ~(bridged_ | common_tunnels_.gtp),
                  [&](size_t n, Unit packet) { return network_after(inner_types_[n], packet); });
    FrameSet sound = reader.read_headers();
    sound &= inner.ip() & ~inner.wrong_ipv4_sum & ~reader.with_room_for_fcs() &
             ~(inner.absent & inner.ipv6);
    sound &=
        ~where(sound & inner.may_lead_further, [&](size_t n) { return reader.leads_further(n); });

    const FrameSet summed = sound & reader.whole() & ~inner.absent;
    FrameSet wrong =
        summed & ~(result_.sums.sum_checked &
                   routines_.check_common_tunnels(common_tunnels_, result_.tunnelled, inner));
    if (wrong != 0)
      wrong ^= routines_.check_segments(frames_, result_.sums, result_.tunnelled, wrong, inner);
    if (wrong != 0) inner.offloaded = reader.with_partial_sum(unsent(wrong));
    sound &= ~wrong | inner.offloaded;
    reader.sort_by_ending(sound, summed);
    result_.sound &= sound | ~tunnels;
    return summed;
  }

  [[gnu::noinline]] FrameSet check_roce() noexcept {
    const Layer& outer = result_.outer;
    const FrameSet right = where(result_.roce & result_.sound, [&](size_t n) {
      return has_right_icrc(routines_, unit_of(frames_, n), outer.network[n], outer.end[n],
                            has(result_.with_fcs, n));
    });
    result_.sound &= right | ~result_.roce;
    return right;
  }

  const Routines& routines_ = chosen_routines();
  const Frames& frames_;
  const Known& known_;
  Result& result_;
  LayerReader outer_{routines_, frames_, result_.outer};

  // For the tunnels.
  FrameSet bridged_ = 0;  // they carry Ethernet
  CommonTunnels common_tunnels_;
  uint16_t inner_types_[burst_size];  // of the others
};

}  // namespace

void check(const Frames& frames, const Known& known, Result& result) noexcept {
  // The vector routines take words as a little-endian processor loads them.
  if constexpr (std::endian::native != std::endian::little) {
    result.sound = result.failed = 0;
    return;
  }
  BurstCheck burst(frames, known, result);
  return known.fcs_only ? burst.check_fcs_alone() : burst.check_everything();
}

}  // namespace wiresum::fastpath
