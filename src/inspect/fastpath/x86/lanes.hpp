// x86's vectors, as generic/lanes.hpp describes.
#pragma once

#include "inspect/fastpath/generic/lanes.hpp"
#include "kernels/x86/xmm.hpp"

#ifdef __AVX2__
#include "kernels/x86/ymm.hpp"
#endif

namespace wiresum::fastpath {
namespace {

// For a byte shuffle that leaves each pair of bytes as it is, or swaps it.
template <class Vector>
Vector byte_order(bool swaps) noexcept {
  constexpr uint64_t low = 0x0706050403020100, high = 0x0f0e0d0c0b0a0908, swap = 0x0101010101010101;
  alignas(64) static constexpr uint64_t orders[2][4] = {
      {low, high, low, high}, {low ^ swap, high ^ swap, low ^ swap, high ^ swap}};
  return read<Vector>(orders[swaps]);
}

struct XmmLanes : FourLanes {
  static Words swap_halves(Words words) noexcept { return swap_halves_if(words, true); }
  static Words swap_halves_if(Words words, bool swaps) noexcept {
    return Words(_mm_shuffle_epi8(__m128i(words), byte_order<kernels::Xmm::Vector>(swaps)));
  }

  static unsigned bits(Flags flags) noexcept { return _mm_movemask_ps(__m128(flags)); }
};

#ifdef __AVX2__
struct YmmLanes {
  static constexpr size_t count = 8;
  using Words = kernels::Ymm::Words;
  using Flags = int32_t __attribute__((vector_size(sizeof(Words))));
  using Halves = uint16_t __attribute__((vector_size(sizeof(Words))));

  static Words row(const auto& at, size_t n) noexcept {
    return Words(_mm256_set_m128i(read<__m128i>(at(n + 4)), read<__m128i>(at(n))));
  }

  // In the numbering of a whole vector, y's words start at 8 and not at 4.
  template <int... picks>
  static Words mix(Words x, Words y) noexcept {
    return __builtin_shufflevector(x, y, (picks + picks / 4 * 4)...,
                                   (picks + picks / 4 * 4 + 4)...);
  }

  static Words swap_halves(Words words) noexcept { return swap_halves_if(words, true); }
  static Words swap_halves_if(Words words, bool swaps) noexcept {
    return Words(_mm256_shuffle_epi8(__m256i(words), byte_order<kernels::Ymm::Vector>(swaps)));
  }

  static unsigned bits(Flags flags) noexcept { return _mm256_movemask_ps(__m256(flags)); }
  static FourWords add_blocks(Words words) noexcept { return kernels::Ymm::add_lanes(words); }
};
#endif

}  // namespace
}  // namespace wiresum::fastpath
