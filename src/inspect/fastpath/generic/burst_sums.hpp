// Reads the bytes of a burst's frames, before anything is known of their headers.
//
//   1. Sort. Frames are taken in classes of size, since in the order of arrival a branch on the
//      size is mispredicted for about every other frame.
//   2. Read. Each frame comes to 16 bytes for its CRC and 16 for its sum (frame_sums.hpp). A NIC
//      has written it to memory and not to this core's cache, so while one frame is read, the one a
//      few places on in its class is fetched at the same pace. Asking for a whole burst at once
//      would only stall on the processor's few buffers for missed lines.
//   3. Reduce. The last steps of both are done for a vector of frames at once.
#pragma once

#include "inspect/fastpath/generic/frame_sums.hpp"

namespace wiresum::fastpath {
namespace {

// In place of an instruction set, for a processor that has no carry-less multiplier.
struct NoMultiplier {};

// What frames are taken to end in.
enum class Tail : uint8_t { none, fcs };

// `Isa` multiplies vectors of the width of `IsaLanes`, which may be narrower than `Lanes`.
template <class Lanes, class Isa, class IsaLanes = Lanes>
class BurstSums {
 public:
  using Group = fastpath::Group<Lanes>;
  using Words = typename Lanes::Words;
  static constexpr bool multiplies = !std::is_same_v<Isa, NoMultiplier>;

  explicit BurstSums(const Frames& frames) noexcept : frames_(frames) {}

  // Steps 1 and 2. Gives the frames that it read: those that are whole, and long enough.
  template <Tail tail, bool with_sum>
  [[gnu::always_inline]] FrameSet read(FrameSet set) noexcept {
    constexpr size_t shortest = tail == Tail::fcs ? kernels::short_size : summed_from + 1;
    FrameSet readable = 0, over_short = 0;
    Group::for_each(frames_, [&](Group group) {
      const Words size = group.load(frames_.size);
      group.gather(readable, (group.load(frames_.captured) == size) & is_over(size, shortest - 1));
      group.gather(over_short, is_over(size, kernels::short_size));
    });
    set &= readable;
    shortest_ = set & ~over_short;
    const FrameSet places = Group::places(frames_);
    is_flood_ = tail == Tail::fcs && multiplies && shortest_ == places;
    if (is_flood_) return set;
    // A group reads all its places, wanted or not.
    for_each_in(places & ~set, [&](size_t n) { crcs_[n] = sums_[n] = FourWords{}; });
    if ((set & over_short) == 0) {
      read_short<tail, with_sum>(set);
    } else {
      read_by_size<tail, with_sum>(shortest_, set & over_short);
    }
    return set;
  }

  FrameSet shortest() const noexcept { return shortest_; }

  // Step 3 for a group begins with this. A flood of the shortest frames has no need of sorting, and
  // is read only now: its multiplications then overlap with the work on the group before.
  template <bool with_sum>
  [[gnu::always_inline]] void begin(Group group) noexcept {
    if constexpr (multiplies) {
      if (!is_flood_) return;
      const ShortestFrames<Isa, IsaLanes> shortest;
#pragma GCC unroll 8
      for (size_t lane = 0; lane < Lanes::count; ++lane)
        keep<with_sum>(group.start + lane, shortest.read(frames_.data[group.start + lane]));
    }
  }

  [[gnu::always_inline]] Words syndromes(Group group) noexcept {
    const auto at = [&](size_t n) { return &crcs_[n]; };
    if constexpr (std::is_same_v<Lanes, IsaLanes> && multiplies) {
      return ~group.columns(at, reduce_crc<Isa, Words>).third;
    } else if constexpr (multiplies) {
      for (size_t n = group.start; n < group.start + Lanes::count; ++n)
        crcs_[n] = reduce_crc<Isa>(crcs_[n]);
    }
    return ~group.columns(at).third;
  }
  [[gnu::always_inline]] Words totals(Group group) const noexcept { return group.totals(sums_); }

  // As Routines::check_fcs.
  [[gnu::flatten]] static void check_fcs(const Frames& frames, FrameSet set, Sums& sums) noexcept {
    BurstSums reader(frames);
    set = reader.read<Tail::fcs, false>(set);
    FrameSet right = 0;
    Group::for_each(frames, [&](Group group) {
      reader.begin<false>(group);
      const Words syndromes = reader.syndromes(group);
      group.store(sums.syndrome, syndromes);
      group.gather(right, syndromes == 0);
    });
    sums.shortest = reader.shortest();
    sums.fcs_checked = set;
    sums.right_fcs = set & right;
  }

 private:
  // How many places ahead a frame is fetched. That must be about a memory access's time, or 100 ns.
  static constexpr size_t medium_lead = 4;
  static constexpr size_t long_lead = 2;

  template <Tail tail, bool with_sum>
  [[gnu::always_inline]] void read_short(FrameSet set) noexcept {
    const Frames& frames = frames_;
    if constexpr (tail == Tail::fcs && multiplies) {
      const ShortestFrames<Isa, IsaLanes> shortest;
      for_each_in(set, [&](size_t n) { keep<with_sum>(n, shortest.read(frames.data[n])); });
    } else {
      for_each_in(set, [&](size_t n) {
        if (frames.size[n] > kernels::short_size) __builtin_unreachable();
        read_one<tail, with_sum>(n, frames.data[n], frames.size[n], nullptr);
      });
    }
  }

  template <Tail tail, bool with_sum>
  [[gnu::noinline, gnu::flatten]] void read_by_size(FrameSet short_ones, FrameSet others) noexcept {
    const Frames& frames = frames_;
    FrameSet over_small = 0, over_medium = 0;
    Group::for_each(frames, [&](Group group) {
      group.gather(over_small, is_over(group.load(frames.size), kernels::small_size));
      group.gather(over_medium, is_over(group.load(frames.size), kernels::medium_size));
    });
    const FrameSet small = others & ~over_small;
    const FrameSet medium = others & over_small & ~over_medium;
    const FrameSet longer = others & over_medium;

    // What no earlier frame will fetch can come while the short frames are read.
    const FrameSet medium_ahead = fetch_first(medium, medium_lead);
    const FrameSet longer_ahead = fetch_first(longer, long_lead);
    for_each_in(small, [&](size_t n) { __builtin_prefetch(frames.data[n] + cache_line); });
    read_short<tail, with_sum>(short_ones);

    // Each class gets its own copy of the code, with its own branch history.
    for_each_in(small, [&](size_t n) {
      if (frames.size[n] > kernels::small_size) __builtin_unreachable();
      read_one<tail, with_sum>(n, frames.data[n], frames.size[n], nullptr);
    });
    const auto read_class = [&](FrameSet left, FrameSet ahead, size_t least, size_t most)
        __attribute__((always_inline)) {
      for_each_in(
          left, [&](size_t n) __attribute__((always_inline)) {
            const size_t size = frames.size[n];
            if (size < least || size > most) __builtin_unreachable();
            read_one<tail, with_sum>(n, frames.data[n], size,
                                     frames.data[first_of(ahead | FrameSet{ahead == 0} << n)]);
            ahead &= ahead - 1;
          });
    };
    read_class(medium, medium_ahead, kernels::small_size, kernels::medium_size);
    read_class(longer, longer_ahead, kernels::medium_size, INT32_MAX);
  }

  // Asks for the first few frames of a set, and gives the others.
  FrameSet fetch_first(FrameSet set, size_t count) const noexcept {
    constexpr size_t most_bytes = 1536;  // the processor's own prefetcher follows a jumbo frame
    for (; set != 0 && count != 0; set &= set - 1, --count) {
      const size_t n = first_of(set);
      const uint8_t* const data = frames_.data[n];
      const size_t size = frames_.size[n] < most_bytes ? frames_.size[n] : most_bytes;
#pragma GCC unroll 1
      for (size_t at = cache_line; at < size; at += 3 * cache_line) {
        __builtin_prefetch(data + at);
        __builtin_prefetch(data + at + cache_line);
        __builtin_prefetch(data + at + 2 * cache_line);
      }
    }
    return set;
  }

  template <Tail tail, bool with_sum>
  [[gnu::always_inline]] void read_one(size_t n, const uint8_t* data, size_t size,
                                       auto ahead) noexcept {
    if constexpr (tail == Tail::fcs && multiplies) {
      keep<with_sum>(n, FrameSums<Isa, IsaLanes>::of(data, size, ahead));
    } else {
      if (tail == Tail::fcs) {
        crcs_[n] = FourWords{0, 0, ~syndrome_by_kernel(data, size)};
        size -= ethernet::fcs_size;
      }
      if (with_sum) sums_[n] = sum_bytes<Lanes>(data + summed_from, size - summed_from, ahead);
    }
  }

  // The compiler leaves out all work on a sum that is not kept.
  template <bool with_sum>
  [[gnu::always_inline]] void keep(size_t n, Unreduced unreduced) noexcept {
    crcs_[n] = unreduced.crc;
    if (with_sum) sums_[n] = unreduced.sum;
  }

  const Frames& frames_;
  FrameSet shortest_ = 0;
  bool is_flood_ = false;
  FourWords crcs_[burst_size];
  FourWords sums_[burst_size];
};

// As Routines::check_segments. What was read of a frame is its segment and some headers before it,
// however deep that segment lies, so only those headers are summed again. A segment that ends
// before the read did is summed by itself: it is mostly a short one, with padding after it.
template <class Lanes>
[[gnu::flatten]] FrameSet check_segments(const Frames& outer, const Sums& sums,
                                         const Frames& frames, FrameSet set,
                                         const Packets& packets) noexcept {
  FourWords parts[burst_size];
  for_each_in(Group<Lanes>::places(frames) & ~set, [&](size_t n) { parts[n] = FourWords{}; });
  const size_t tail_size = sums.tail_size;
  FrameSet apart = set & ~sums.read;
  for_each_in(set & sums.read, [&](size_t n) {
    const uint8_t* const first_summed = outer.data[n] + summed_from;
    const uint8_t* const segment = frames.data[n] + packets.transport[n];
    if (frames.data[n] + packets.end[n] + tail_size != outer.data[n] + outer.size[n] ||
        segment <= first_summed) [[unlikely]] {
      apart |= FrameSet{1} << n;
      return;
    }
    // Every header on the way has an even size.
    parts[n] = FourWords{sums.rest_sum[n]} -
               sum_bytes<Lanes>(first_summed, static_cast<size_t>(segment - first_summed) / 2 * 2,
                                nullptr);
  });
  for_each_in(apart, [&](size_t n) {
    parts[n] = sum_bytes<Lanes>(frames.data[n] + packets.transport[n],
                                packets.end[n] - packets.transport[n], nullptr);
  });
  FrameSet right = 0;
  Group<Lanes>::for_each(frames, [&](Group<Lanes> group) {
    group.gather(right, is_right_sum(group.totals(parts) + group.load(packets.pseudo_header_sum)));
  });
  return set & right;
}

}  // namespace
}  // namespace wiresum::fastpath
