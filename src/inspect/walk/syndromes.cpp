#include "inspect/walk/syndromes.hpp"

#include <array>
#include <bit>

namespace wiresum {
namespace {

constexpr uint32_t ethernet_generator = 0xedb88320;
constexpr uint32_t castagnoli_generator = 0x82f63b78;
constexpr uint32_t syndrome_of_last_bit = uint32_t{1} << 31;

constexpr uint32_t times_x(uint32_t value, uint32_t generator = ethernet_generator) noexcept {
  return value >> 1 ^ ((value & 1) != 0 ? generator : 0);
}

constexpr uint32_t x_to_the(unsigned exponent) noexcept {
  uint32_t value = syndrome_of_last_bit;
  while (exponent-- != 0) value = times_x(value);
  return value;
}

constexpr uint32_t product_of(uint32_t first, uint32_t second) noexcept {
  uint32_t product = 0;
  for (; first != 0; first <<= 1, second = times_x(second))
    product ^= first >> 31 != 0 ? second : 0;
  return product;
}

// Ethernet's generator is irreducible, so the inverse of a value is its power 2^32 - 2.
constexpr uint32_t inverse_of(uint32_t value) noexcept {
  uint32_t inverse = syndrome_of_last_bit;
  for (int bit = 1; bit < 32; ++bit)
    inverse = product_of(inverse, value = product_of(value, value));
  return inverse;
}

// Divides by a constant, a byte at a time.
class Divider {
 public:
  explicit Divider(uint32_t divisor) noexcept {
    const uint32_t inverse = inverse_of(divisor);
    for (uint32_t i = 0; i < parts_.size(); ++i)
      parts_[i] = product_of(i % 256 << i / 256 * 8, inverse);
  }

  uint32_t operator()(uint32_t value) const noexcept {
    return parts_[value & 0xff] ^ parts_[256 + (value >> 8 & 0xff)] ^
           parts_[512 + (value >> 16 & 0xff)] ^ parts_[768 + (value >> 24)];
  }

 private:
  std::array<uint32_t, 1024> parts_{};
};

template <size_t most>
class SyndromeTable {
 public:
  void add(uint32_t syndrome, uint32_t meaning) noexcept {
    slots_[slot_of(syndrome)] = {syndrome, meaning};
  }

  std::optional<size_t> find(uint32_t syndrome) const noexcept {
    const Slot& slot = slots_[slot_of(syndrome)];
    return slot.syndrome == 0 ? std::nullopt : std::optional<size_t>(slot.meaning);
  }

  void fetch(uint32_t syndrome) const noexcept {
    __builtin_prefetch(&slots_[first_slot(syndrome)]);
  }

 private:
  struct Slot {
    uint32_t syndrome = 0;  // no damage that is listed gives zero, so zero marks a free slot
    uint32_t meaning = 0;
  };
  static constexpr unsigned slot_bits = std::bit_width(2 * most - 1);  // half stay free

  static size_t first_slot(uint32_t syndrome) noexcept {
    return syndrome * 0x9e3779b1U >> (32 - slot_bits);
  }

  size_t slot_of(uint32_t syndrome) const noexcept {
    size_t at = first_slot(syndrome);
    while (slots_[at].syndrome != 0 && slots_[at].syndrome != syndrome)
      at = (at + 1) % slots_.size();
    return at;
  }

  std::array<Slot, size_t{1} << slot_bits> slots_{};
};

// One bit at distance d gives x^d.
template <size_t longest_unit, uint32_t generator>
const SyndromeTable<8 * longest_unit>& single_bits() noexcept {
  static const struct Bits : SyndromeTable<8 * longest_unit> {
    Bits() noexcept {
      uint32_t power = syndrome_of_last_bit;
      for (uint32_t distance = 0; distance < 8 * longest_unit;
           ++distance, power = times_x(power, generator))
        this->add(power, distance);
    }
  } bits;
  return bits;
}

// The table for frames up to this size is an eighth of the whole.
constexpr size_t longest_standard_unit = 2048;

}  // namespace

std::optional<size_t> find_bit_by_ethernet(uint32_t syndrome, size_t size) {
  return size <= longest_standard_unit
             ? single_bits<longest_standard_unit, ethernet_generator>().find(syndrome)
             : single_bits<longest_located_unit, ethernet_generator>().find(syndrome);
}

void fetch_place_of_bit(uint32_t syndrome, size_t size) noexcept {
  if (size <= longest_standard_unit)
    single_bits<longest_standard_unit, ethernet_generator>().fetch(syndrome);
}

std::optional<size_t> find_bit_by_castagnoli(uint32_t syndrome) {
  return single_bits<longest_located_unit, castagnoli_generator>().find(syndrome);
}

// The syndrome of a pattern is that of its last bit, times the pattern.
std::optional<Flips> find_scrambled_bit(uint32_t syndrome, size_t size) {
  constexpr unsigned second = 39;
  constexpr unsigned third = 58;
  static const Divider all_three(x_to_the(third) ^ x_to_the(third - second) ^ x_to_the(0));
  static const Divider first_two(x_to_the(second) ^ x_to_the(0));
  static const Divider last_two(x_to_the(third - second) ^ x_to_the(0));
  const size_t bits = 8 * size;
  const auto first_of = [&](const Divider& pattern, size_t span) -> std::optional<size_t> {
    const auto distance = find_bit_by_ethernet(pattern(syndrome), size);
    if (!distance || *distance + span >= bits) return std::nullopt;
    return bits - 1 - *distance - span;
  };
  if (const auto first = first_of(all_three, third))
    return Flips{*first, 1 | 1ULL << second | 1ULL << third};
  if (const auto first = first_of(first_two, second); first && *first + third >= bits)
    return Flips{*first, 1 | 1ULL << second};
  if (const auto first = first_of(last_two, third - second); first && *first < second)
    return Flips{*first, 1 | 1ULL << (third - second)};
  return std::nullopt;
}

// A table holds every error in each of the last few bytes, and the syndrome is moved towards the
// end by that many at a time.
std::optional<Flips> find_spoilt_byte(uint32_t syndrome, size_t size) {
  constexpr size_t stride = 32;
  static const Divider nearer_the_end(x_to_the(8 * stride));
  static const struct LastBytes : SyndromeTable<256 * stride> {
    LastBytes() noexcept {
      for (uint32_t back = 0; back < stride; ++back) {
        const uint32_t shift = x_to_the(8 * back);
        for (uint32_t error = 1; error < 256; ++error)
          add(product_of(error << 24, shift), back << 8 | error);
      }
    }
  } last_bytes;
  if (size > longest_located_unit) return std::nullopt;
  for (size_t passed = 0; passed < size; passed += stride, syndrome = nearer_the_end(syndrome)) {
    const auto found = last_bytes.find(syndrome);
    if (!found || passed + (*found >> 8) >= size) continue;
    const uint64_t error = *found & 0xff;
    const auto skipped = static_cast<unsigned>(std::countr_zero(error));
    return Flips{8 * (size - 1 - passed - (*found >> 8)) + skipped, error >> skipped};
  }
  return std::nullopt;
}

}  // namespace wiresum
