// What a burst's UDP datagrams carry that has a check of its own: a tunnelled packet, or RoCE.
#pragma once

#include "inspect/fastpath/invariant_crc.hpp"
#include "inspect/fastpath/layer_reader.hpp"

namespace wiresum::fastpath {

class InnerPackets {
 public:
  InnerPackets(const Routines& routines, const Frames& frames, const Known& known,
               const LayerReader& outer, Result& result) noexcept
      : routines_(routines), frames_(frames), known_(known), outer_(outer), result_(result) {}

  // Finds the tunnels and the RoCE packets. Gives the datagrams that may hold something else.
  [[gnu::noinline]] FrameSet find(FrameSet set) noexcept {
    result_.tunnelled.count = frames_.count;
    take_common_tunnels(set & result_.outer.ipv4 & outer_.whole());
    return where(set & ~result_.tunnels, [&](size_t n) { return !take_by_framer(n); });
  }

  // These two give the frames in which the check inside vouches for the length, and take those
  // in which it is wrong out of the sound ones. `unsent(set)` gives those that may be offloaded.
  [[gnu::noinline]] FrameSet check_tunnels(const auto& unsent) noexcept {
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

 private:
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

  const Routines& routines_;
  const Frames& frames_;
  const Known& known_;
  const LayerReader& outer_;
  Result& result_;

  // Of the tunnels.
  FrameSet bridged_ = 0;  // they carry Ethernet
  CommonTunnels common_tunnels_;
  uint16_t inner_types_[burst_size];  // of the others
};

}  // namespace wiresum::fastpath
