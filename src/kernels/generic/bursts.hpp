// The order in which a kernel takes the frames of a burst.
#pragma once

#include <wiresum/common.h>

#include <cstddef>
#include <cstdint>

namespace wiresum::kernels {
namespace {

// Traffic clusters at the shortest Ethernet frame, at a TCP acknowledgement with options or in a
// tunnel, near 576 bytes of IP and at the longest frame.
constexpr size_t short_size = 64;
constexpr size_t small_size = 128;
constexpr size_t medium_size = 640;

// The most frames that are sorted, or whose partial results are kept, at one time.
constexpr size_t batch_size = 64;

constexpr size_t next_batch(size_t left) noexcept { return left < batch_size ? left : batch_size; }

// Whether each of `count` frames has exactly `size` bytes.
template <size_t count>
bool all_of_size(const wiresum_frame* frames, size_t size) noexcept {
#pragma GCC unroll 8
  for (size_t n = 0; n < count; ++n) {
    if (frames[n].size != size) return false;
  }
  return true;
}

// Calls visit(n) for the frames of a batch that is not empty, from the shortest cluster to the
// longest. In the order of arrival, a branch on size is mispredicted for about every other frame of
// mixed traffic, and each time that costs more than the whole of a short frame.
template <class Visit>
[[gnu::always_inline]] inline void for_each_by_size(const wiresum_frame* frames, size_t count,
                                                    Visit visit) noexcept {
  // Sets of frames, a bit for each.
  const uint64_t all = ~uint64_t{0} >> (64 - count);
  uint64_t up_to_short = 0;
  uint64_t up_to_small = 0;
  uint64_t up_to_medium = 0;
  for (size_t n = count; n-- != 0;) {
    up_to_short = 2 * up_to_short + (frames[n].size <= short_size);
    up_to_small = 2 * up_to_small + (frames[n].size <= small_size);
    up_to_medium = 2 * up_to_medium + (frames[n].size <= medium_size);
  }
  // Each set gets its own copy of the code, compiled for its sizes and with its own branch history.
  const auto visit_set = [&](uint64_t left, size_t least, size_t most)
      __attribute__((always_inline)) {
    for (; left != 0; left &= left - 1) {
      const size_t n = __builtin_ctzll(left);
      if (frames[n].size < least || frames[n].size > most) __builtin_unreachable();
      visit(n);
    }
  };
  visit_set(up_to_short, 0, short_size);
  visit_set(up_to_small ^ up_to_short, short_size + 1, small_size);
  visit_set(up_to_medium ^ up_to_small, small_size + 1, medium_size);
  visit_set(all ^ up_to_medium, medium_size + 1, SIZE_MAX);
}

}  // namespace
}  // namespace wiresum::kernels
