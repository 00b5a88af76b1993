#include "inspect/fastpath/fast_path.hpp"

#include "inspect/fastpath/inner_packets.hpp"

namespace wiresum::fastpath {
namespace {

class BurstCheck {
 public:
  BurstCheck(const Frames& frames, const Known& known, Result& result) noexcept
      : frames_(frames), known_(known), result_(result) {
    result.failed = result.arp = result.roce = result.tunnels = 0;
  }

  void check_everything() noexcept {
    InnerPackets inner(routines_, frames_, known_, outer_, result_);
    Layer& outer = result_.outer;
    FrameSet candidates = read_frames();
    if (outer.may_lead_further != 0) candidates &= ~inner.find(outer.may_lead_further & candidates);
    // Over IPv6 a sum is required (RFC 8200, 8.1), unless RoCE's CRC stands for it.
    candidates &= ~(outer.absent & outer.ipv6 & ~result_.roce);

    const FrameSet has_sum = candidates & outer.ip() & outer_.whole() & ~outer.absent;
    const FrameSet wrong_fcs = with_wrong_fcs(candidates);
    result_.wrong_sum = with_wrong_sum(has_sum);
    const FrameSet wrong = candidates & (wrong_fcs | outer.wrong_ipv4_sum | result_.wrong_sum);
    result_.sound = candidates ^ wrong;
    // Where no FCS was checked, the dissector may find one: in the padding, or under a wrong
    // header.
    const FrameSet is_settled = result_.with_fcs | (outer_.without_room() & ~outer.wrong_ipv4_sum);
    result_.failed =
        wrong & is_settled & (outer.tcp | outer.udp) & ~(result_.tunnels | result_.roce);

    FrameSet vouched = has_sum;
    if (result_.tunnels != 0)
      vouched |= inner.check_tunnels([&](FrameSet set) { return unsent(set); });
    if (result_.roce != 0) vouched |= inner.check_roce();
    outer_.sort_by_ending(result_.sound, vouched);
  }

  void check_fcs_alone() noexcept {
    routines_.check_fcs(frames_, known_.ethernet & known_.may_have_fcs, result_.sums);
    result_.with_fcs = result_.sums.fcs_checked;
    result_.sound = where(result_.sums.right_fcs,
                          [&](size_t n) { return frames_.data[n][0] != mpacket::preamble_byte; });
    if (known_.mtu != 0) result_.sound &= ~too_long(result_.sound);
    Layer& outer = result_.outer;
    outer.clear_sets();
    outer.endings = {.right_fcs = result_.sound};
  }

 private:
  // Gives the frames that are sound if their checks are right.
  FrameSet read_frames() noexcept {
    const FrameSet all = known_.ethernet | known_.cooked_v1 | known_.cooked_v2 | known_.bare_ip;
    outer_.read_and_check(all, known_.ethernet, known_.expects_fcs, result_.sums);
    if (all != known_.ethernet) {
      outer_.follow(known_.cooked_v1,
                    [](size_t, Unit frame) { return network_in_cooked(frame, cooked::version_1); });
      outer_.follow(known_.cooked_v2,
                    [](size_t, Unit frame) { return network_in_cooked(frame, cooked::version_2); });
      outer_.take_bare_ip(known_.bare_ip);
    }
    FrameSet candidates = outer_.read_headers();
    result_.arp = outer_.arp();
    candidates &= ~(outer_.with_room_for_fcs() & outer_.whole() & ~known_.may_have_fcs);
    candidates &= ~where(candidates & known_.bare_ip,
                         [&](size_t n) { return result_.outer.end[n] < summed_from; });
    return known_.mtu == 0 ? candidates : candidates & ~too_long(candidates);
  }

  // These two make the checks that the first read did not, since it took a frame for another kind.
  FrameSet with_wrong_fcs(FrameSet candidates) noexcept {
    Sums& sums = result_.sums;
    result_.with_fcs = candidates & outer_.with_room_for_fcs() & outer_.whole();
    if ((result_.with_fcs & ~sums.fcs_checked) != 0)
      routines_.check_fcs(frames_, result_.with_fcs, sums);
    sums.right_fcs &= result_.with_fcs;
    return result_.with_fcs ^ sums.right_fcs;
  }

  FrameSet with_wrong_sum(FrameSet set) noexcept {
    const Sums& sums = result_.sums;
    Layer& outer = result_.outer;
    FrameSet wrong = set & ~sums.right_sum;
    if (const FrameSet unchecked = set & ~sums.sum_checked)
      wrong ^= routines_.check_segments(frames_, sums, frames_, unchecked, outer);
    if (wrong != 0) outer.offloaded = outer_.with_partial_sum(unsent(wrong));
    return wrong ^ outer.offloaded;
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

  const Routines& routines_ = chosen_routines();
  const Frames& frames_;
  const Known& known_;
  Result& result_;
  LayerReader outer_{routines_, frames_, result_.outer};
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
