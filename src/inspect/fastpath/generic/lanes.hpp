// Vectors that hold one 32-bit word of each of several frames, so that one instruction asks a
// question of all of them.
//
// `Lanes` is a struct of static members for one vector width:
//
//   count                  words in a vector, which is made of 16-byte blocks of four
//   Words, Flags           the vector, and the result of comparing two: all ones where true
//   Halves                 the vector as 16-bit numbers
//   row(at, n)             in block b, the 16 bytes at at(n + 4 b)
//   mix<a, b, c, d>(x, y)  in each block, those of its eight words in x and y
//   swap_halves(words)     the two bytes of each 16-bit half, exchanged
//   swap_halves_if(w, b)   the same if b, without a branch
//   bits(flags)            a bit for each word
//   add_blocks(words)      the sum of the blocks
//
// As in kernels/generic, everything here has internal linkage and calls no inline function from
// outside, since it is compiled once for each instruction set.
#pragma once

#include "inspect/fastpath/routines.hpp"
#include "kernels/generic/vectors.hpp"

namespace wiresum::fastpath {
namespace {

using kernels::FourWords;
using kernels::read;

// In the compiler's own vectors, which it turns into the instructions of any processor.
struct FourLanes {
  static constexpr size_t count = 4;
  using Words = FourWords;
  using Flags = int32_t __attribute__((vector_size(sizeof(Words))));
  using Halves = uint16_t __attribute__((vector_size(sizeof(Words))));

  static Words row(const auto& at, size_t n) noexcept { return read<Words>(at(n)); }

  template <int... picks>
  static Words mix(Words x, Words y) noexcept {
    return __builtin_shufflevector(x, y, picks...);
  }

  static Words swap_halves(Words words) noexcept {
    return Words(Halves(words) << 8 | Halves(words) >> 8);
  }

  static Words swap_halves_if(Words words, bool swaps) noexcept {
    const int turn = 8 * swaps;
    return Words(Halves(words) << turn | Halves(words) >> turn);
  }

  static unsigned bits(Flags flags) noexcept {
    Words each = Words(flags) & Words{1, 2, 4, 8};
    each |= mix<2, 3, 0, 1>(each, each);
    return each[0] | each[1];
  }

  static FourWords add_blocks(Words words) noexcept { return words; }
};

// The sum of a word's two halves. Twice over, it folds any sum to 16 bits with end-around carry.
auto add_halves(auto words) noexcept { return (words & 0xffff) + (words >> 16); }

auto is_right_sum(auto sums) noexcept { return add_halves(add_halves(sums)) == 0xffff; }

// As signed numbers, which is all that most instruction sets can compare.
template <class Words>
auto is_over(Words left, auto right) noexcept {
  using Flags = decltype(left == left);
  if constexpr (sizeof right == sizeof left) {
    return Flags(left) > Flags(right);
  } else {
    return Flags(left) > static_cast<int32_t>(right);
  }
}

// The set must not be empty.
inline size_t first_of(FrameSet set) noexcept {
  return static_cast<unsigned>(__builtin_ctzll(set));
}

// Calls visit(n) for each frame of a set.
[[gnu::always_inline]] inline void for_each_in(FrameSet set, const auto& visit) noexcept {
  for (; set != 0; set &= set - 1) visit(first_of(set));
}

// As many neighbouring frames of a burst as a vector has words.
template <class Lanes>
struct Group {
  using Words = typename Lanes::Words;
  using Flags = typename Lanes::Flags;
  static constexpr unsigned all = (1U << Lanes::count) - 1;

  // Word n of 16 bytes of each frame.
  struct Columns {
    Words first, second, third, fourth;
  };

  struct Pair {
    Columns front, back;
  };

  size_t start;

  [[gnu::always_inline]] static void for_each(const Frames& frames, const auto& visit) noexcept {
    const size_t count = frames.count;
    for (size_t start = 0; start < count; start += Lanes::count) visit(Group{start});
  }

  // All the places of those groups, of which the last may reach past the frames. There must be one.
  static FrameSet places(const Frames& frames) noexcept {
    return ~FrameSet{0} >> (burst_size - frames.count) / Lanes::count * Lanes::count;
  }

  // Adds the frames whose flag is set.
  void gather(FrameSet& set, Flags flags) const noexcept {
    set |= FrameSet{Lanes::bits(flags)} << start;
  }

  unsigned members(FrameSet set) const noexcept { return set >> start & all; }

  Words load(const uint32_t* array) const noexcept { return read<Words>(array + start); }
  void store(uint32_t* array, Words words) const noexcept {
    std::memcpy(array + start, &words, sizeof words);
  }

  // Transposes the 16 bytes at at(n), for each frame n of the burst that is in this group.
  [[gnu::always_inline]] Columns columns(const auto& at) const noexcept {
    return columns(at, [](Words row) { return row; });
  }

  // The same, after `change` has had each vector of those blocks.
  [[gnu::always_inline]] Columns columns(const auto& at, const auto& change) const noexcept {
    const Words a = change(Lanes::row(at, start));
    const Words b = change(Lanes::row(at, start + 1));
    const Words c = change(Lanes::row(at, start + 2));
    const Words d = change(Lanes::row(at, start + 3));
    const Words ab_low = Lanes::template mix<0, 4, 1, 5>(a, b);
    const Words cd_low = Lanes::template mix<0, 4, 1, 5>(c, d);
    const Words ab_high = Lanes::template mix<2, 6, 3, 7>(a, b);
    const Words cd_high = Lanes::template mix<2, 6, 3, 7>(c, d);
    return {Lanes::template mix<0, 1, 4, 5>(ab_low, cd_low),
            Lanes::template mix<2, 3, 6, 7>(ab_low, cd_low),
            Lanes::template mix<0, 1, 4, 5>(ab_high, cd_high),
            Lanes::template mix<2, 3, 6, 7>(ab_high, cd_high)};
  }

  // The sum of each frame's four words.
  [[gnu::always_inline]] Words totals(const FourWords* parts) const noexcept {
    const auto add_pairs = [&](size_t n) {
      const Words a = Lanes::row([&](size_t at) { return &parts[at]; }, n);
      const Words b = Lanes::row([&](size_t at) { return &parts[at]; }, n + 1);
      return Lanes::template mix<0, 4, 1, 5>(a, b) + Lanes::template mix<2, 6, 3, 7>(a, b);
    };
    const Words ab = add_pairs(start);
    const Words cd = add_pairs(start + 2);
    return Lanes::template mix<0, 1, 4, 5>(ab, cd) + Lanes::template mix<2, 3, 6, 7>(ab, cd);
  }

  // The 16 bytes at each of two offsets from at(n).
  [[gnu::always_inline]] Pair pair(const auto& at, size_t front, size_t back) const noexcept {
    return {columns([&](size_t n) { return at(n) + front; }),
            columns([&](size_t n) { return at(n) + back; })};
  }

  // The same in the packets that are wanted and have been captured that far, and else zeros.
  [[gnu::always_inline]] Pair in_packets(const Frames& frames, unsigned wanted,
                                         const Packets& packets, uint32_t front,
                                         uint32_t back) const noexcept {
    const Flags is_short = is_over(load(packets.network) + (back + 16), load(frames.captured));
    return with_zeros_unless(
        wanted & ~Lanes::bits(is_short),
        [&](size_t n) { return frames.data[n] + packets.network[n]; },
        [&](const auto& at) { return pair(at, front, back); });
  }

  // Calls visit(at) with a function like `address`, but which gives 64 zero bytes for a frame whose
  // bit in `readable` is clear. Zeros are no header of any kind, so such a frame drops out.
  [[gnu::always_inline]] auto with_zeros_unless(unsigned readable, const auto& address,
                                                const auto& visit) const noexcept {
    if (readable == all) [[likely]]
      return visit(address);
    alignas(64) static constexpr uint8_t zeros[64] = {};
    const uint8_t* chosen[Lanes::count];
    for (const uint8_t*& each : chosen) each = zeros;
    for_each_in(readable, [&](size_t lane) { chosen[lane] = address(start + lane); });
    return visit([&](size_t n) { return chosen[n - start]; });
  }
};

}  // namespace
}  // namespace wiresum::fastpath
