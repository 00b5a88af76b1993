// The CRC and the Internet sum of one frame, up to the steps that a vector of frames can share.
//
// Done one after the other, the CRC waits for the carry-less multiplier while the adders are idle,
// and the sum then reads the same bytes again. So each vector is loaded once and goes to both: the
// additions fit into the time that the multiplications take anyway.
//
// For the CRC, each word is multiplied by its weight (crc_weights.hpp), and no product waits for
// another. The stored FCS is added to them, so that they come to the syndrome, inverted.
#pragma once

#include <type_traits>

#include "framers/link/ethernet.hpp"
#include "inspect/fastpath/crc_weights.hpp"
#include "inspect/fastpath/generic/lanes.hpp"
#include "kernels/generic/bursts.hpp"

namespace wiresum::fastpath {
namespace {

using kernels::last_bytes_mask;
using kernels::read_last;
using kernels::read_once;

constexpr size_t cache_line = 64;

// Asks for the cache line at that offset in the frame at `ahead`, unless that is nullptr.
[[gnu::always_inline]] inline void fetch(auto ahead, size_t offset) noexcept {
  if constexpr (std::is_pointer_v<decltype(ahead)>) __builtin_prefetch(ahead + offset);
}

// Adds 16-bit words with no carry lost, in the 32-bit words of a vector.
template <class Lanes>
class WordSum {
 public:
  using Words = typename Lanes::Words;

  // The low halves need no sum of their own: they are what `wrapped_` has beside the high ones.
  void add(Words words) noexcept {
    wrapped_ += words;
    high_ += words >> 16;
  }

  // For a vector that was loaded backwards from the end of `size` bytes. If that is odd, each byte
  // is in the wrong half of its word.
  void add_last(Words words, size_t size) noexcept { add(Lanes::swap_halves_if(words, size % 2)); }

  // They add up to the sum.
  FourWords parts() const noexcept { return Lanes::add_blocks(wrapped_ - (high_ << 16) + high_); }

 private:
  Words wrapped_{};
  Words high_{};
};

// The sum of at least one byte, whose last vector may reach back before `data`. For each whole
// cache line that it reads, it asks for the next one of the frame at `ahead`.
template <class Lanes>
[[gnu::always_inline]] inline FourWords sum_bytes(const uint8_t* data, size_t size,
                                                  auto ahead) noexcept {
  using Words = typename Lanes::Words;
  WordSum<Lanes> sum;
  size_t at = 0;
#pragma GCC unroll 1
  for (; at + cache_line < size; at += cache_line) {
    fetch(ahead, at + cache_line);
#pragma GCC unroll 4
    for (size_t n = 0; n < cache_line; n += sizeof(Words)) sum.add(read_once<Words>(data + at + n));
  }
  fetch(ahead, summed_from + size - 1);
#pragma GCC unroll 3
  for (size_t n = sizeof(Words); n < cache_line; n += sizeof(Words)) {
    if (at + sizeof(Words) >= size) break;
    sum.add(read<Words>(data + at));
    at += sizeof(Words);
  }
  sum.add_last(read_last<Words>(data + size, size - at), size);
  return sum.parts();
}

// Four words whose sum is that of a frame's bytes, and 96 bits that are its inverted syndrome
// modulo the generator.
struct Unreduced {
  FourWords sum;
  FourWords crc;
};

// Leaves each block's remainder in its third word.
template <class Isa, class Blocks>
Blocks reduce_crc(Blocks blocks) noexcept {
  const auto products = typename Isa::Vector(blocks);
  const auto factors = Isa::repeat_lane(crc_weights.reduction);
  return Blocks(products ^
                Isa::template clmul<0, 1>(Isa::template clmul<0, 0>(products, factors), factors));
}

// `Isa` multiplies vectors of the width of `Lanes`.
template <class Isa, class Lanes>
class FrameSums {
 public:
  using Vector = typename Isa::Vector;
  using Words = typename Lanes::Words;
  static_assert(sizeof(Vector) == sizeof(Words));

  // A frame of 64 bytes or more, which ends in an FCS. For each cache line that it reads, it asks
  // for one of the frame at `ahead`, which by then has had its first.
  [[gnu::always_inline]] static Unreduced of(const uint8_t* data, size_t size,
                                             auto ahead) noexcept {
    const auto fcs = read<uint32_t>(data + size - ethernet::fcs_size);
    fetch(ahead, size - 1);
    size -= ethernet::fcs_size;
    FrameSums sums(next_stretch(size));
#pragma GCC unroll 2
    for (size_t at = 0; at < summed_from; at += Isa::size)
      sums.weigh(read<Vector>(data + at) ^ initial_register(at), at);
    size_t at = summed_from;

    // The weights reach only so far. A jumbo frame is weighed a block at a time, as if it ended
    // with that block, and the products so far are then carried over the next stretch.
    for (; size > longest_stretch; at = 0) [[unlikely]] {
#pragma GCC unroll 1
        for (; at < block_size; at += Isa::size) sums.take(data, at);
        data += block_size;
        size -= block_size;
        sums.carry_over(next_stretch(size));
      }
#pragma GCC unroll 1
    for (; at + cache_line < size; at += cache_line) {
      fetch(ahead, at + summed_from);
#pragma GCC unroll 4
      for (size_t n = 0; n < cache_line; n += Isa::size) sums.take(data, at + n);
    }
#pragma GCC unroll 3
    for (size_t n = Isa::size; n < cache_line; n += Isa::size) {
      if (at + Isa::size >= size) break;
      sums.take(data, at);
      at += Isa::size;
    }

    // The last vector reaches back over bytes that have been taken, and leaves them out.
    const auto last = read_last<Vector>(data + size, size - at);
    sums.products_ ^= multiply(last, read<Vector>(weights_at(Isa::size)));
    sums.sum_.add_last(Words(last), size);
    return {sums.sum_.parts(), FourWords(Isa::xor_lanes(sums.products_)) ^ FourWords{0, 0, fcs, 0}};
  }

  // As Routines::derive_crc_change. A CRC is linear, so this is the CRC of the changed bits alone,
  // and the zeros after them cost nothing.
  static uint32_t change_under(const uint8_t* data, size_t size, const Overlay& overlay) noexcept {
    FrameSums sums(next_stretch(size));
    for (size_t at = 0; at < overlay.size; at += Isa::size) {
      const Vector changed = read<Vector>(data + at) ^ read<Vector>(overlay.set + at);
      sums.weigh((changed & read<Vector>(overlay.cleared + at)) ^ initial_register(at), at);
    }
    while (size > longest_stretch) sums.carry_over(next_stretch(size -= block_size));
    return reduce_crc<typename Isa::Lane>(FourWords(Isa::xor_lanes(sums.products_)))[2];
  }

  // For the word that starts so many bytes before the end, and the words after it.
  static const uint8_t* weights_at(size_t distance) noexcept {
    return reinterpret_cast<const uint8_t*>(&crc_weights.rows[0][CrcWeights::reach / 8]) +
           distance % 8 * sizeof crc_weights.rows[0] - distance / 8 * 8;
  }

  static Vector multiply(Vector words, Vector weights) noexcept {
    const Vector low = Isa::template clmul<0, 0>(words, weights);
    return low ^ Isa::template clmul<1, 1>(words, weights);
  }

  // IEEE 802.3, 3.2.9: the first 32 bits are complemented. For the vector at that offset.
  static Vector initial_register(size_t at) noexcept {
    return Isa::from_word(at == 0 ? 0xffffffff : 0);
  }

 private:
  static constexpr size_t block_size = 1024;
  // Carrying over a stretch takes the weight for one word more.
  static constexpr size_t longest_stretch = CrcWeights::reach - 8;

  explicit FrameSums(size_t stretch) noexcept : weights_(weights_at(stretch)) {}

  // How many of the last `size` bytes are weighed together.
  static size_t next_stretch(size_t size) noexcept {
    return size > longest_stretch ? block_size : size;
  }

  void weigh(Vector bytes, size_t at) noexcept {
    products_ ^= multiply(bytes, read_once<Vector>(weights_ + at));
  }

  [[gnu::always_inline]] void take(const uint8_t* data, size_t at) noexcept {
    const auto bytes = read_once<Vector>(data + at);
    weigh(bytes, at);
    sum_.add(Words(bytes));
  }

  // The products are like two words, of which the second starts where the last stretch ended.
  void carry_over(size_t stretch) noexcept {
    products_ = multiply(products_, Isa::repeat_lane(weights_at(stretch + 8)));
    weights_ = weights_at(stretch);
  }

  const uint8_t* weights_;  // for the words of the present stretch
  Vector products_{};
  WordSum<Lanes> sum_;
};

// Frames of just 64 bytes leave the least time. Their weights stay in registers, and the FCS needs
// no step of its own: as the second half of the last word, it gets the weight that adds it as it
// is.
template <class Isa, class Lanes>
class ShortestFrames {
 public:
  ShortestFrames() noexcept {
    for (size_t at = 0; at < size; at += Isa::size)
      weights_[at / Isa::size] = read_once<Vector>(Sums::weights_at(ethernet::padded_size) + at);
  }

  [[gnu::always_inline]] Unreduced read(const uint8_t* data) const noexcept {
    Vector products{};
    Words sum{};
#pragma GCC unroll 4
    for (size_t at = 0; at < size; at += Isa::size) {
      const auto bytes = read_once<Vector>(data + at);
      products ^= Sums::multiply(bytes ^ Sums::initial_register(at), weights_[at / Isa::size]);
      const Words is_fcs = last_bytes_mask<Words>(at + Isa::size == size ? ethernet::fcs_size : 0);
      if (at >= summed_from) sum += add_halves(Words(bytes) & ~is_fcs);
    }
    return {Lanes::add_blocks(sum), FourWords(Isa::xor_lanes(products))};
  }

 private:
  using Sums = FrameSums<Isa, Lanes>;
  using Vector = typename Isa::Vector;
  using Words = typename Lanes::Words;
  static constexpr size_t size = ethernet::padded_size + ethernet::fcs_size;

  Vector weights_[size / Isa::size];
};

}  // namespace
}  // namespace wiresum::fastpath
