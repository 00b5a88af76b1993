// Sets of a burst's frames, for the code that is compiled once for all processors.
#pragma once

#include <bit>

#include "inspect/fastpath/routines.hpp"

namespace wiresum::fastpath {

constexpr FrameSet just(size_t n) noexcept { return FrameSet{1} << n; }
constexpr bool has(FrameSet set, size_t n) noexcept { return (set >> n & 1) != 0; }

// The first `count` frames.
constexpr FrameSet first_frames(size_t count) noexcept {
  return count == 0 ? 0 : ~FrameSet{0} >> (burst_size - count);
}

// Those of `set` that come before all of `others`.
constexpr FrameSet before(FrameSet set, FrameSet others) noexcept {
  return set & ~others & (others - 1);
}

// std::popcount() would call a function, on a processor that may lack POPCNT.
constexpr size_t size_of(FrameSet set) noexcept {
  if (set == 0) return 0;
  set -= set >> 1 & 0x5555555555555555;
  set = (set & 0x3333333333333333) + (set >> 2 & 0x3333333333333333);
  return ((set + (set >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

// For `for (const size_t n : Each(set))`, in order.
class Each {
 public:
  explicit constexpr Each(FrameSet set) noexcept : left_(set) {}

  constexpr Each begin() const noexcept { return *this; }
  static constexpr Each end() noexcept { return Each(0); }
  constexpr size_t operator*() const noexcept {
    return static_cast<unsigned>(std::countr_zero(left_));
  }
  constexpr void operator++() noexcept { left_ &= left_ - 1; }
  bool operator==(const Each&) const = default;

 private:
  FrameSet left_;
};

// Those of `set` for which test(n) holds.
constexpr FrameSet where(FrameSet set, const auto& test) {
  FrameSet chosen = 0;
  for (const size_t n : Each(set)) chosen |= FrameSet{test(n)} << n;
  return chosen;
}

// Sound Ethernet frames by how they end. No frame is in two sets.
struct Endings {
  FrameSet right_fcs = 0;
  FrameSet filled = 0;          // by a packet whose length a sum vouches for, and its padding
  FrameSet loosely_filled = 0;  // by a packet that has no sum
  FrameSet snapped_filled = 0;
  FrameSet snapped_room = 0;  // for an FCS

  FrameSet without_room() const noexcept { return filled | loosely_filled | snapped_filled; }
  FrameSet all() const noexcept { return right_fcs | snapped_room | without_room(); }
  Endings operator&(FrameSet set) const noexcept {
    return {right_fcs & set, filled & set, loosely_filled & set, snapped_filled & set,
            snapped_room & set};
  }
};

}  // namespace wiresum::fastpath
