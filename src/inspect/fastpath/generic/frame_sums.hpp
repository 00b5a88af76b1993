// The CRC and the Internet sum of one frame, up to the steps that a vector of frames can share.
//
// Done one after the other, the CRC waits for the carry-less multiplier while the adders are idle,
// and the sum then reads the same bytes again. So each vector is loaded once and goes to both: the
// additions fit into the time that the multiplications take anyway.
//
// The CRC is that of kernels/generic/crc_folding.hpp, where a word that starts n bytes before the
// end of the message contributes itself times x^(8n). The message is taken to end where the FCS
// starts, but the FCS is read too. It then adds itself to the register as it stands, and what is
// left is the syndrome, inverted.
#pragma once

#include <type_traits>

#include "framers/link/ethernet.hpp"
#include "inspect/fastpath/generic/lanes.hpp"
#include "kernels/generic/crc_folding.hpp"

namespace wiresum::fastpath {
namespace {

using kernels::CrcConstants;
using kernels::last_bytes_mask;
using kernels::powers_at;
using kernels::read_last;

constexpr size_t cache_line = 64;
// A segment is summed beside the CRC only if it starts in the frame's first cache line.
constexpr size_t latest_segment = cache_line;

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
  void add_last(Words words, size_t size) noexcept { add(turned(words, size)); }

  static auto turned(auto words, size_t size) noexcept {
    const unsigned turn = size % 2 * 8;
    return words << turn | words >> (-turn % 32);
  }

  // They add up to the sum.
  FourWords parts() const noexcept { return Lanes::add_blocks(wrapped_ - (high_ << 16) + high_); }

 private:
  Words wrapped_{};
  Words high_{};
};

// The sum of at least one byte, whose last vector may reach back before `data`. For each whole
// cache line that it reads, it asks for the next one of the frame at `ahead`, unless that is null.
template <class Lanes>
[[gnu::always_inline]] inline FourWords sum_bytes(const uint8_t* data, size_t size,
                                                  auto ahead) noexcept {
  using Words = typename Lanes::Words;
  const auto fetch = [&](size_t offset) {
    if constexpr (std::is_pointer_v<decltype(ahead)>) __builtin_prefetch(ahead + offset);
  };
  WordSum<Lanes> sum;
  size_t at = 0;
#pragma GCC unroll 1
  for (; at + cache_line < size; at += cache_line) {
    fetch(at + cache_line);
#pragma GCC unroll 4
    for (size_t n = 0; n < cache_line; n += sizeof(Words))
      sum.add(kernels::read_once<Words>(data + at + n));
  }
  fetch(size + cache_line / 2);
#pragma GCC unroll 3
  for (size_t n = sizeof(Words); n < cache_line; n += sizeof(Words)) {
    if (at + sizeof(Words) >= size) break;
    sum.add(read<Words>(data + at));
    at += sizeof(Words);
  }
  sum.add_last(read_last<Words>(data + size, size - at), size);
  return sum.parts();
}

// Four words whose sum is that of a segment, and 16 bytes that are the inverted syndrome modulo
// the generator.
struct Unreduced {
  FourWords sum;
  FourWords crc;
};

// `Isa` multiplies vectors of the width of `Lanes`. Unless `with_sum`, only the CRC is worked out.
template <class Isa, class Lanes, bool with_sum>
class FrameSums {
 public:
  // A frame of 64 bytes. It may be padded, so its segment ends at `end`.
  [[gnu::always_inline]] static Unreduced of_shortest(const CrcConstants& constants,
                                                      const uint8_t* data, size_t transport,
                                                      size_t end) noexcept {
    FrameSums sums(constants, ethernet::padded_size);
    sums.take_first_line(data, [&](size_t at) { return from(transport, at) & ~from(end, at); });
    return sums.unreduced();
  }

  // A longer frame, whose segment runs up to its FCS. For each cache line that it reads, it asks
  // for one of the frame at `ahead`, which by then has had its first line read.
  [[gnu::always_inline]] static Unreduced of_longer(const CrcConstants& constants,
                                                    const uint8_t* data, size_t size,
                                                    size_t transport,
                                                    const uint8_t* ahead) noexcept {
    FrameSums sums(constants, first_stretch(size));
    sums.take_first_line(data, [&](size_t at) { return from(transport, at); });
    size_t at = cache_line;

    // The powers of x reach only so far. A long frame is weighed a block at a time, as if it ended
    // with that block, and the products so far are then carried over the next stretch.
    for (; size > longest_stretch; at = 0) {
#pragma GCC unroll 1
      for (; at < block_size; at += cache_line) sums.take_line(data, at, ahead);
      data += block_size;
      ahead += block_size;
      size -= block_size;
      sums.carry_over(constants, first_stretch(size));
    }
#pragma GCC unroll 1
    for (; at + cache_line < size; at += cache_line) sums.take_line(data, at, ahead);
    __builtin_prefetch(ahead + size - 1);
#pragma GCC unroll 3
    for (size_t n = Isa::size; n < cache_line; n += Isa::size) {
      if (at + Isa::size >= size) break;
      sums.take(data, at);
      at += Isa::size;
    }

    const auto last = read_last<Vector>(data + size, size - at);
    sums.products_ ^=
        Poly::multiply(last, read<Vector>(powers_at(constants, Isa::size - ethernet::fcs_size)));
    sums.sum_.add_last(Words(last), size);
    Unreduced result = sums.unreduced();
    const auto fcs = read<uint32_t>(data + size - ethernet::fcs_size);
    result.sum -= FourWords{add_halves(WordSum<Lanes>::turned(fcs, size))};
    return result;
  }

  // As Routines::derive_crc_change. A CRC is linear, so this is the CRC of the changed bits alone,
  // and the zeros after them cost one multiplication for each stretch.
  static uint32_t change_under(const CrcConstants& constants, const uint8_t* data, size_t size,
                               const Overlay& overlay) noexcept {
    const auto next_stretch = [&size] {
      const size_t stretch = size < block_size ? size : block_size;
      size -= stretch;
      return stretch;
    };
    FrameSums sums(constants, next_stretch());
    Vector start = initial_register();
    for (size_t at = 0; at < overlay.size; at += Isa::size, start = Vector{}) {
      const Vector changed = (read<Vector>(data + at) ^ read<Vector>(overlay.set + at)) &
                             read<Vector>(overlay.cleared + at);
      sums.weigh(changed ^ start, at);
    }
    while (size != 0) sums.carry_over(constants, next_stretch());
    using LanePoly = kernels::Polynomials<typename Isa::Lane, true>;
    return static_cast<uint32_t>(
        LanePoly::reduce(constants, Isa::xor_lanes(sums.products_))[LanePoly::low_terms]);
  }

 private:
  using Vector = typename Isa::Vector;
  using Words = typename Lanes::Words;
  using Poly = kernels::Polynomials<Isa, true>;
  static_assert(sizeof(Vector) == sizeof(Words));

  static constexpr size_t block_size = 512;
  // Carrying over a stretch takes the power for one word more.
  static constexpr size_t longest_stretch = CrcConstants::reach - 8;

  FrameSums(const CrcConstants& constants, size_t stretch) noexcept
      : powers_(powers_at(constants, stretch)) {}

  // From the start of the last `size` bytes of a frame to the point that they are weighed for.
  static size_t first_stretch(size_t size) noexcept {
    return size > longest_stretch ? block_size : size - ethernet::fcs_size;
  }

  // IEEE 802.3, 3.2.9: the first 32 bits are complemented.
  static Vector initial_register() noexcept { return Isa::from_word(0xffffffff); }

  // For the vector that starts `at` bytes into a frame: ones in the bytes from `offset` on.
  static Words from(size_t offset, size_t at) noexcept {
    return last_bytes_mask<Words>(static_cast<ptrdiff_t>(at + Isa::size - offset));
  }

  void weigh(Vector bytes, size_t at) noexcept {
    products_ ^= Poly::multiply(
        bytes, kernels::read_once<Vector>(reinterpret_cast<const uint8_t*>(powers_) + at));
  }

  // `in_segment(at)` is the mask for the vector at that offset. No segment starts before byte 34.
  [[gnu::always_inline]] void take_first_line(const uint8_t* data,
                                              const auto& in_segment) noexcept {
#pragma GCC unroll 4
    for (size_t at = 0; at < cache_line; at += Isa::size) {
      const auto bytes = read<Vector>(data + at);
      weigh(at == 0 ? bytes ^ initial_register() : bytes, at);
      if (with_sum && at >= 32) sum_.add(Words(bytes) & in_segment(at));
    }
  }

  [[gnu::always_inline]] void take(const uint8_t* data, size_t at) noexcept {
    const auto bytes = kernels::read_once<Vector>(data + at);
    weigh(bytes, at);
    if (with_sum) sum_.add(Words(bytes));
  }

  [[gnu::always_inline]] void take_line(const uint8_t* data, size_t at,
                                        const uint8_t* ahead) noexcept {
    __builtin_prefetch(ahead + at);
#pragma GCC unroll 4
    for (size_t n = 0; n < cache_line; n += Isa::size) take(data, at + n);
  }

  void carry_over(const CrcConstants& constants, size_t stretch) noexcept {
    products_ = Poly::multiply(products_, Isa::repeat_lane(powers_at(constants, stretch + 8)));
    powers_ = powers_at(constants, stretch);
  }

  Unreduced unreduced() const noexcept {
    return {sum_.parts(), FourWords(Isa::xor_lanes(products_))};
  }

  const uint64_t* powers_;  // for the words of the present stretch
  Vector products_{};
  WordSum<Lanes> sum_;
};

}  // namespace
}  // namespace wiresum::fastpath
