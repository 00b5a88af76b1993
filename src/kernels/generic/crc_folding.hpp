// Any CRC by carry-less multiplication, at any vector width.
//
// The register after a message M is M x^64 mod G, once the register before it has been added to
// M's first 8 bytes. So a 64-bit word that starts n bytes before the end of M contributes
// itself times x^(8n) mod G, and the work has three steps:
//
//   1. Fold. While the message is long, carry its first few vectors forward onto the next few.
//   2. Weigh. Multiply each remaining word by its own power of x. No product waits for another.
//   3. Reduce. Add up the lanes and take the 128-bit sum modulo G. In a burst, each lane of one
//      vector does this for a different frame.
#pragma once

#include "kernels/generic/crc_routines.hpp"
#include "kernels/generic/vectors.hpp"

namespace wiresum::kernels {
namespace {

// x^(8 distance), followed by the powers for the next words of the message.
inline const uint64_t* powers_at(const CrcConstants& constants, size_t distance) noexcept {
  return &constants.powers[distance % 8][CrcConstants::reach / 8 - distance / 8];
}

// Vectors of message bytes as polynomials. A reflected lane is right as loaded, with its high terms
// in its low half. A normal lane is reversed, which puts them in its high half.
template <class Isa, bool reflected>
struct Polynomials {
  using Vector = typename Isa::Vector;
  static constexpr int high_terms = reflected ? 0 : 1;
  static constexpr int low_terms = 1 - high_terms;

  static Vector from_bytes(Vector bytes) noexcept {
    return reflected ? bytes : Isa::reverse_lanes(bytes);
  }

  static Vector load(const uint8_t* at) noexcept { return from_bytes(read<Vector>(at)); }

  // A register, placed as the first 8 bytes of a message are.
  static Vector from_register(uint64_t value) noexcept {
    return reflected ? Isa::from_word(value) : Isa::raise_halves(Isa::from_word(value));
  }

  // Each word times its factor. The factors are in the order of the message.
  static Vector multiply(Vector terms, Vector factors) noexcept {
    const Vector high = Isa::template clmul<high_terms, 0>(terms, factors);
    const Vector low = Isa::template clmul<low_terms, 1>(terms, factors);
    return high ^ low;
  }

  // The same for the end of a message, whose last word's factor is x^64: a move to the other half.
  // That saves a multiplication where the word has it to itself.
  static Vector weigh_last(Vector terms, Vector factors) noexcept {
    if constexpr (Isa::size == 16) {
      const Vector moved = reflected ? Vector{terms[1], 0} : Isa::raise_halves(terms);
      return Isa::template clmul<high_terms, 0>(terms, factors) ^ moved;
    } else {
      return multiply(terms, factors);
    }
  }

  // Barrett's reduction, which leaves each lane modulo G in the half for its low terms.
  static Vector reduce(const CrcConstants& constants, Vector sums) noexcept {
    const Vector factors = Isa::repeat_lane(constants.reciprocal_and_generator);
    Vector quotients = Isa::template clmul<high_terms, 0>(sums, factors);
    if constexpr (reflected) {
      sums ^= Isa::raise_halves(quotients) & Isa::repeat_lane(constants.odd_generator);
    } else {
      quotients ^= sums;  // for the reciprocal's term x^64
    }
    return sums ^ Isa::template clmul<high_terms, 1>(quotients, factors);
  }
};

// Step 1, in enough independent chains to cover the multiplier's latency.
template <class Isa, bool reflected, size_t chain_count = (Isa::size == 16 ? 8 : 4)>
struct ClmulFolder {
  using Vector = typename Isa::Vector;
  static constexpr CrcNeeds needs = CrcNeeds::powers;
  static constexpr size_t chains = chain_count;

  static Vector factors(const CrcConstants& constants) noexcept {
    return Isa::repeat_lane(powers_at(constants, chains * Isa::size + 8));
  }

  // `sums` stand for the vectors before `data`. Moves them forward over `steps` times as many.
  static void fold(const CrcConstants& constants, Vector (&sums)[chains], const uint8_t* data,
                   size_t steps) noexcept {
    using Poly = Polynomials<Isa, reflected>;
    const Vector one_step = factors(constants);
    for (; steps != 0; --steps) {
#pragma GCC unroll 8
      for (Vector& sum : sums) {
        sum = Poly::multiply(sum, one_step) ^ Poly::load(data);
        data += Isa::size;
      }
    }
  }
};

template <class Isa, bool reflected, class Folder = ClmulFolder<Isa, reflected>>
class Folding {
 public:
  static constexpr CrcNeeds needs = Folder::needs;

  [[gnu::always_inline]] static uint64_t run(const CrcConstants& constants, uint64_t before,
                                             const uint8_t* data, size_t size) noexcept {
    const Vector products = weigh_message(constants, Poly::from_register(before), data, size);
    using LanePoly = Polynomials<typename Isa::Lane, reflected>;
    return LanePoly::reduce(constants, Isa::xor_lanes(products))[Poly::low_terms];
  }

  static void run_batch(const CrcConstants& constants, const wiresum_frame* frames, size_t count,
                        uint64_t* __restrict after) noexcept {
    // A flood of the shortest frames leaves the least time. They are all of one size, so they need
    // no sorting and their masks and powers stay in registers.
    const Vector before = Poly::from_register(constants.initial_register);
    const size_t size = frames[0].size;
    for (; size <= short_size && count >= lanes && all_of_size<lanes>(frames, size);
         count -= lanes) {
      Vector products[lanes];
#pragma GCC unroll 4
      for (Vector& product : products) {
        product = weigh_message(constants, before, frames++->data, size);
      }
      reduce_each(constants, products, after, lanes);
      after += lanes;
    }
    if (count != 0) run_mixed(constants, frames, count, after);
  }

 private:
  using Vector = typename Isa::Vector;
  using Poly = Polynomials<Isa, reflected>;
  static constexpr size_t lanes = Isa::size / 16;
  static constexpr size_t words = Isa::size / 8;
  static constexpr size_t stride = Folder::chains * Isa::size;
  static_assert(2 * stride <= CrcConstants::reach);
  // Folding saves loads of powers and no multiplications, and on Zen 3 it costs more to begin than
  // it saves within the powers' reach.
  static constexpr size_t longest_unfolded = Isa::size == 64 ? 2 * stride : CrcConstants::reach;

  [[gnu::noinline]] static void run_mixed(const CrcConstants& constants,
                                          const wiresum_frame* frames, size_t count,
                                          uint64_t* after) noexcept {
    const Vector before = Poly::from_register(constants.initial_register);
    Vector products[batch_size + lanes];
    for_each_by_size(
        frames, count, [&](size_t n) __attribute__((always_inline)) {
          products[n] = weigh_message(constants, before, frames[n].data, frames[n].size);
        });
    size_t n = 0;
    for (; n + lanes <= count; n += lanes) reduce_each(constants, products + n, after + n, lanes);
    if (n == count) return;
    for (size_t spare = 0; spare < lanes; ++spare) products[count + spare] = Vector{};
    reduce_each(constants, products + n, after + n, count - n);
  }

  // Step 3 for `lanes` frames, of which the first `count` are wanted.
  [[gnu::always_inline]] static void reduce_each(const CrcConstants& constants,
                                                 const Vector* products, uint64_t* after,
                                                 size_t count) noexcept {
    const Vector registers = Poly::reduce(constants, Isa::xor_lanes_of_each(products));
    for (size_t n = 0; n < count; ++n) after[n] = registers[2 * n + Poly::low_terms];
  }

  // Steps 1 and 2: a vector whose lanes add up to the final register, modulo G.
  [[gnu::always_inline]] static Vector weigh_message(const CrcConstants& constants, Vector before,
                                                     const uint8_t* data, size_t size) noexcept {
    if (size > longest_unfolded) return fold_and_weigh(constants, before, data, size);
    const uint64_t* powers = powers_at(constants, size);
    if (is_one_vector<Isa>(size)) {
      return weigh(Poly::from_bytes(Isa::load_partial(data, size)) ^ before, powers);
    }
    return weigh_rest(constants, weigh(Poly::load(data) ^ before, powers), data + Isa::size,
                      size - Isa::size, powers + words);
  }

  [[gnu::noinline]] static Vector fold_and_weigh(const CrcConstants& constants, Vector before,
                                                 const uint8_t* data, size_t size) noexcept {
    Vector sums[Folder::chains];
#pragma GCC unroll 8
    for (size_t n = 0; n < Folder::chains; ++n) sums[n] = Poly::load(data + n * Isa::size);
    sums[0] ^= before;

    const size_t steps = (size - 1) / stride - 1;
    Folder::fold(constants, sums, data + stride, steps);

    const size_t rest = size - (steps + 1) * stride;
    const uint64_t* powers = powers_at(constants, stride + rest);
    Vector products{};
#pragma GCC unroll 8
    for (const Vector& sum : sums) {
      products ^= weigh(sum, powers);
      powers += words;
    }
    return weigh_rest(constants, products, data + size - rest, rest, powers);
  }

  // Adds the end of a message that is longer than a vector, so that its last load can reach back.
  [[gnu::always_inline]] static Vector weigh_rest(const CrcConstants& constants, Vector products,
                                                  const uint8_t* data, size_t size,
                                                  const uint64_t* powers) noexcept {
    const size_t whole = (size - 1) / Isa::size;
#pragma GCC unroll 2
    for (size_t n = 0; n < whole; ++n) {
      products ^= weigh(Poly::load(data + n * Isa::size), powers + n * words);
    }
    const Vector last = Poly::from_bytes(read_last<Vector>(data + size, size - whole * Isa::size));
    return products ^ Poly::weigh_last(last, read<Vector>(powers_at(constants, Isa::size)));
  }

  static Vector weigh(Vector vector, const uint64_t* powers) noexcept {
    return Poly::multiply(vector, read<Vector>(powers));
  }
};

}  // namespace
}  // namespace wiresum::kernels
