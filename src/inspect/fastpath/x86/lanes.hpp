// x86's vectors, as generic/lanes.hpp describes.
#pragma once

#include "inspect/fastpath/generic/lanes.hpp"
#include "kernels/x86/xmm.hpp"

#ifdef __AVX2__
#include "kernels/x86/ymm.hpp"
#endif

namespace wiresum::fastpath {
namespace {

inline __m128i byte_pairs_swapped() noexcept {
  return _mm_setr_epi8(1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14);
}

struct XmmLanes : FourLanes {
  static Words swap_halves(Words words) noexcept {
    return Words(_mm_shuffle_epi8(__m128i(words), byte_pairs_swapped()));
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

  static Words swap_halves(Words words) noexcept {
    const __m128i order = byte_pairs_swapped();
    return Words(_mm256_shuffle_epi8(__m256i(words), _mm256_set_m128i(order, order)));
  }

  static unsigned bits(Flags flags) noexcept { return _mm256_movemask_ps(__m256(flags)); }
  static FourWords add_blocks(Words words) noexcept { return kernels::Ymm::add_lanes(words); }
};
#endif

}  // namespace
}  // namespace wiresum::fastpath
