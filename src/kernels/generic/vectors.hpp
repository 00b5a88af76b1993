// What the algorithms in this directory ask of an instruction set, and the loads that they share.
//
// An `Isa` is a struct of static members for one vector width:
//
//   size                   bytes in a vector, which is made of 16-byte lanes
//   Vector, Words          the vector as 64-bit and as 32-bit numbers
//   masked_loads           whether load_partial is as cheap as a whole load
//   load_partial(at, n)    n bytes, from 0 to `size`, and then zeros
//   totals(a, b, c, d)     the sum of each argument's words
//   total(a)               the same for one
//   byte_sums(v)           words that add up to the sum of v's bytes
//   add_products(s, v, w)  words that add up to s plus each byte of v times the signed byte of w
//
// and for CRCs:
//
//   Lane                   the Isa of a single lane
//   repeat_lane(at)        16 bytes in every lane
//   from_word(w)           w and then zeros
//   reverse_lanes(v)       each lane's bytes in reverse order
//   raise_halves(v)        each lane's low half as its high half, and zero below
//   clmul<i, j>(a, b)      in each lane, the carry-less product of a's half i and b's half j
//   xor_lanes(v)           the XOR of v's lanes
//   xor_lanes_of_each(vs)  in lane n, the XOR of the lanes of vs[n]
//
// Everything here is compiled once for each set of flags, so it all has internal linkage and calls
// no inline function of the standard library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace wiresum::kernels {
namespace {

using FourWords = uint32_t __attribute__((vector_size(16)));

template <class T>
T read(const void* at) noexcept {
  T value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

// For a vector with two uses, which GCC would otherwise load for each. It also keeps the loads
// in the order of their addresses.
template <class Vector>
Vector read_once(const void* at) noexcept {
  auto vector = read<Vector>(at);
#ifdef __x86_64__
  asm volatile("" : "+v"(vector));
#endif
  return vector;
}

// Tells the compiler that this is usual only where a vector holds the shortest Ethernet frame.
template <class Isa>
[[gnu::always_inline]] inline bool is_one_vector(size_t size) noexcept {
  return __builtin_expect(size <= Isa::size, Isa::size == 64);
}

// Up to 8 bytes as a little-endian number. The loads overlap to avoid a loop.
inline uint64_t read_partial_word(const uint8_t* at, size_t size) noexcept {
  if (size >= 4) {
    return read<uint32_t>(at) | uint64_t{read<uint32_t>(at + size - 4)} << 8 * (size - 4);
  }
  if (size == 0) return 0;
  return at[0] | uint64_t{at[size / 2]} << 8 * (size / 2) |
         uint64_t{at[size - 1]} << 8 * (size - 1);
}

// Isa::load_partial for a single lane without masked loads.
template <class Vector>
Vector read_partial_lane(const uint8_t* at, size_t size) noexcept {
  using Halves = uint64_t __attribute__((vector_size(16)));
  if (size <= 8) return Vector(Halves{read_partial_word(at, size), 0});
  return Vector(Halves{read<uint64_t>(at), read<uint64_t>(at + size - 8) >> 8 * (16 - size)});
}

// A vector whose last `size` bytes are all ones, after zeros.
template <class Vector>
Vector last_bytes_mask(size_t size) noexcept {
  constexpr uint64_t ones = ~uint64_t{0};
  alignas(64) static constexpr uint64_t ramp[16] = {0,    0,    0,    0,    0,    0,    0,    0,
                                                    ones, ones, ones, ones, ones, ones, ones, ones};
  return read<Vector>(reinterpret_cast<const uint8_t*>(ramp + 8) - sizeof(Vector) + size);
}

// The whole vector that ends at `end`, with all but its last `size` bytes cleared.
template <class Vector>
Vector read_last(const uint8_t* end, size_t size) noexcept {
  return read<Vector>(end - sizeof(Vector)) & last_bytes_mask<Vector>(size);
}

}  // namespace
}  // namespace wiresum::kernels
