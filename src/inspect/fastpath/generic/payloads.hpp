// Reads the bytes of a burst's frames, and judges their CRCs and sums.
//
//   1. Sort. Frames are taken in classes of size, since in the order of arrival a branch on the
//      size is mispredicted for about every other frame.
//   2. Read. Each frame comes to 16 bytes for its CRC and 16 for its sum (frame_sums.hpp). A NIC
//      has written it to memory and not to this core's cache, so while one frame is read, the one a
//      few places on in its class is fetched at the same pace. Asking for a whole burst at once
//      would only stall on the processor's few buffers for missed lines.
//   3. Judge. The last steps of both are done for a vector of frames at once.
#pragma once

#include <type_traits>

#include "inspect/fastpath/generic/frame_sums.hpp"

namespace wiresum::fastpath {
namespace {

// In place of an instruction set, for a processor that has no carry-less multiplier.
struct NoMultiplier {};

// `Isa` multiplies vectors of the width of `IsaLanes`, which may be narrower than `Lanes`.
template <class Lanes, class Isa, class IsaLanes = Lanes>
class Payloads {
 public:
  static constexpr bool multiplies = !std::is_same_v<Isa, NoMultiplier>;

  static void read_payloads(const CrcConstants& constants, const Frames& frames, FrameSet with_fcs,
                            FrameSet summed, const Packets& packets, Sums& sums) noexcept {
    Payloads payloads(frames, packets);
    const FrameSet both = multiplies ? with_fcs & summed & ~payloads.deep_segments_ : 0;
    if (both != 0) payloads.read_with_fcs<true>(constants, both);
    if (with_fcs != both) payloads.read_with_fcs<false>(constants, with_fcs ^ both);
    if (summed != both) payloads.read_segments(summed ^ both);
    sums.right_fcs = with_fcs == 0 ? 0 : payloads.judge_crcs(constants, with_fcs, sums);
    sums.right_sum = summed == 0 ? 0 : payloads.judge_sums(summed, sums);
  }

  // A tunnel's sum covers the packet inside, so that packet's own is the tunnel's less the headers
  // between them. Only a padded frame is summed again, and it is short.
  [[gnu::flatten]] static FrameSet derive_inner_sums(const Frames& inner, FrameSet set,
                                                     const Packets& packets, const uint32_t* depth,
                                                     const Sums& outer) noexcept {
    FourWords parts[burst_size];
    clear_outside(set, inner, parts);
    for_each_in(set, [&](size_t n) {
      const uint8_t* const data = inner.data[n];
      const size_t transport = packets.transport[n];
      if (packets.end[n] == inner.size[n]) [[likely]] {
        parts[n] = FourWords{outer.segment_sum[n]} -
                   sum_bytes<Lanes>(data - depth[n], (depth[n] + transport) / 2 * 2, nullptr);
      } else {
        parts[n] = sum_bytes<Lanes>(data + transport, packets.end[n] - transport, nullptr);
      }
    });
    FrameSet right = 0;
    Group::for_each(inner, [&](Group group) {
      group.gather(right,
                   is_right_sum(totals(group, parts) + group.load(packets.pseudo_header_sum)));
    });
    return set & right;
  }

 private:
  using Group = fastpath::Group<Lanes>;
  using Words = typename Lanes::Words;
  using Flags = typename Lanes::Flags;

  // How many places ahead a frame is fetched. That must be about a memory access's time, or 100 ns.
  static constexpr size_t medium_lead = 4;
  static constexpr size_t long_lead = 2;

  [[gnu::always_inline]] Payloads(const Frames& frames, const Packets& packets) noexcept
      : frames_(frames), packets_(packets) {
    const auto over = [&](const uint32_t* array, size_t limit) {
      FrameSet set = 0;
      Group::for_each(frames, [&](Group group) {
        group.gather(set, Flags(group.load(array)) > static_cast<int32_t>(limit));
      });
      return set;
    };
    over_short_ = over(frames.size, kernels::short_size);
    if (over_short_ == 0) return;
    over_small_ = over(frames.size, kernels::small_size);
    over_medium_ = over(frames.size, kernels::medium_size);
    deep_segments_ = over(packets.transport, latest_segment);
  }

  // Calls read_short(n) for the frames of up to 64 bytes, and read_longer(n, ahead) for the others.
  // Each class gets its own copy of the code, with its own branch history.
  [[gnu::always_inline]] void for_each_by_size(FrameSet set, const auto& read_short,
                                               const auto& read_longer) const noexcept {
    const FrameSet small = set & over_short_ & ~over_small_;
    const FrameSet medium = set & over_small_ & ~over_medium_;
    const FrameSet longer = set & over_medium_;
    // What no earlier frame will fetch can come while the short frames are read.
    const FrameSet medium_ahead = fetch_first(medium, medium_lead);
    const FrameSet longer_ahead = fetch_first(longer, long_lead);
    for_each_in(small,
                [&](size_t n) { __builtin_prefetch(frames_.data[n] + frames_.size[n] - 1); });
    for_each_in(set & ~over_short_, read_short);

    const auto read_class = [&](FrameSet left, FrameSet ahead, size_t largest)
        __attribute__((always_inline)) {
      for_each_in(
          left, [&](size_t n) __attribute__((always_inline)) {
            if (frames_.size[n] > largest) __builtin_unreachable();
            read_longer(n, frames_.data[ahead == 0 ? n : __builtin_ctzll(ahead)]);
            ahead &= ahead - 1;
          });
    };
    read_class(small, 0, kernels::small_size);
    read_class(medium, medium_ahead, kernels::medium_size);
    read_class(longer, longer_ahead, INT32_MAX);
  }

  // Asks for the first few frames of a set, and gives the others.
  FrameSet fetch_first(FrameSet set, size_t count) const noexcept {
    constexpr size_t most_bytes = 1536;  // the processor's own prefetcher follows a jumbo frame
    for (; set != 0 && count != 0; set &= set - 1, --count) {
      const size_t n = __builtin_ctzll(set);
      for (size_t at = cache_line; at < frames_.size[n] && at < most_bytes; at += cache_line)
        __builtin_prefetch(frames_.data[n] + at);
    }
    return set;
  }

  template <bool with_sum>
  [[gnu::noinline, gnu::flatten]] void read_with_fcs(const CrcConstants& constants,
                                                     FrameSet set) noexcept {
    const Frames& frames = frames_;
    const Packets& packets = packets_;
    if constexpr (multiplies) {
      using OneFrame = FrameSums<Isa, IsaLanes, with_sum>;
      const auto keep = [&](size_t n, Unreduced unreduced) {
        crcs_[n] = unreduced.crc;
        if (with_sum) sums_[n] = unreduced.sum;
      };
      for_each_by_size(
          set,
          [&](size_t n) {
            keep(n, OneFrame::of_shortest(constants, frames.data[n], packets.transport[n],
                                          packets.end[n]));
          },
          [&](size_t n, const uint8_t* ahead) {
            keep(n, OneFrame::of_longer(constants, frames.data[n], frames.size[n],
                                        packets.transport[n], ahead));
          });
    } else {
      for_each_in(set, [&](size_t n) {
        crcs_[n] = FourWords{0, 0, ~syndrome_by_kernel(frames.data[n], frames.size[n])};
      });
    }
  }

  [[gnu::noinline, gnu::flatten]] void read_segments(FrameSet set) noexcept {
    const Frames& frames = frames_;
    const Packets& packets = packets_;
    const auto read_segment = [&](size_t n, auto ahead) {
      const size_t transport = packets.transport[n];
      sums_[n] = sum_bytes<Lanes>(frames.data[n] + transport, packets.end[n] - transport, ahead);
    };
    for_each_by_size(
        set, [&](size_t n) { read_segment(n, nullptr); }, read_segment);
  }

  [[gnu::flatten]] FrameSet judge_crcs(const CrcConstants& constants, FrameSet set,
                                       Sums& sums) noexcept {
    clear_outside(set, frames_, crcs_);
    FrameSet right = 0;
    Group::for_each(frames_, [&](Group group) {
      // A reduced block has the register in its third word.
      const Words syndromes = ~reduced(constants, group).third;
      group.store(sums.syndrome, syndromes);
      group.gather(right, syndromes == 0);
    });
    return set & right;
  }

  typename Group::Columns reduced(const CrcConstants& constants, Group group) noexcept {
    const auto at = [&](size_t n) { return &crcs_[n]; };
    if constexpr (multiplies) {
      const auto reduce = [&](auto blocks) {
        using Poly = kernels::Polynomials<Isa, true>;
        return decltype(blocks)(Poly::reduce(constants, typename Isa::Vector(blocks)));
      };
      if constexpr (std::is_same_v<Lanes, IsaLanes>) {
        return group.columns(at, reduce);
      } else {
        for (size_t n = group.start; n < group.start + Lanes::count; ++n)
          crcs_[n] = reduce(crcs_[n]);
      }
    }
    return group.columns(at);
  }

  [[gnu::flatten]] FrameSet judge_sums(FrameSet set, Sums& sums) noexcept {
    clear_outside(set, frames_, sums_);
    FrameSet right = 0;
    Group::for_each(frames_, [&](Group group) {
      const Words segment_sums = totals(group, sums_);
      group.store(sums.segment_sum, segment_sums);
      group.gather(right, is_right_sum(segment_sums + group.load(packets_.pseudo_header_sum)));
    });
    return set & right;
  }

  static Words totals(Group group, const FourWords* parts) noexcept {
    const auto [a, b, c, d] = group.columns([&](size_t n) { return &parts[n]; });
    return (a + b) + (c + d);
  }

  // A group reads all its places, wanted or not.
  static void clear_outside(FrameSet set, const Frames& frames, FourWords* places) noexcept {
    const size_t unused = (burst_size - frames.count) / Lanes::count * Lanes::count;
    for_each_in(~set & ~FrameSet{0} >> unused, [&](size_t n) { places[n] = FourWords{}; });
  }

  const Frames& frames_;
  const Packets& packets_;
  FrameSet over_short_ = 0;
  FrameSet over_small_ = 0;
  FrameSet over_medium_ = 0;
  FrameSet deep_segments_ = 0;
  FourWords crcs_[burst_size];
  FourWords sums_[burst_size];
};

}  // namespace
}  // namespace wiresum::fastpath
