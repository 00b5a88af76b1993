#include "inspect/walk/diagnosis.hpp"

#include <array>

#include "kernels/modulus.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum {
namespace {

constexpr uint32_t reflect(uint32_t value) noexcept {
  return static_cast<uint32_t>(kernels::mirror(value) >> 32);
}

// A bit flipped d places before a code word's end changes the CRC by x^d mod the generator,
// whatever the data. This is the table from that syndrome, reflected, back to d.
template <size_t longest_unit>
class BitLocator {
 public:
  explicit BitLocator(const Crc& crc) noexcept {
    const uint32_t generator = reflect(static_cast<uint32_t>(crc.model().poly));
    uint32_t syndrome = uint32_t{1} << 31;
    for (uint32_t distance = 0; distance < 8 * longest_unit; ++distance) {
      slots_[slot_of(syndrome)] = {syndrome, distance};
      syndrome = syndrome >> 1 ^ ((syndrome & 1) != 0 ? generator : 0);
    }
  }

  std::optional<size_t> distance(uint32_t syndrome) const noexcept {
    const Slot& slot = slots_[slot_of(syndrome)];
    return slot.syndrome == 0 ? std::nullopt : std::optional<size_t>(slot.distance);
  }

 private:
  struct Slot {
    uint32_t syndrome = 0;  // no power of x is zero, so zero marks a free slot
    uint32_t distance = 0;
  };
  static constexpr unsigned slot_bits = std::bit_width(16 * longest_unit - 1);  // half stay free

  size_t slot_of(uint32_t syndrome) const noexcept {
    size_t at = syndrome * 0x9e3779b1U >> (32 - slot_bits);
    while (slots_[at].syndrome != 0 && slots_[at].syndrome != syndrome) {
      at = (at + 1) % (size_t{1} << slot_bits);
    }
    return at;
  }

  std::array<Slot, size_t{1} << slot_bits> slots_{};
};

template <size_t longest_unit, const Crc& (*crc)()>
std::optional<size_t> distance_by(uint32_t syndrome) {
  static const BitLocator<longest_unit> locator(crc());
  return locator.distance(syndrome);
}

std::optional<size_t> distance_of(uint32_t syndrome, Check check, size_t size) {
  // The table for frames of the usual sizes is small enough to stay in the cache.
  constexpr size_t usual = 2048;
  if (check == Check::sctp) return distance_by<longest_located_unit, castagnoli_crc>(syndrome);
  return size <= usual ? distance_by<usual, ethernet_crc>(syndrome)
                       : distance_by<longest_located_unit, ethernet_crc>(syndrome);
}

bool locate_bit(Finding& finding, size_t size) {
  const Field field = finding.field;
  if (field.bits != 32) return false;
  const bool reflected = field.order == std::endian::little;
  const uint32_t syndrome = finding.stored ^ finding.expected;
  const auto distance =
      distance_of(reflected ? syndrome : reflect(syndrome), finding.check, field.offset + 4);
  if (!distance) return false;

  // The code word is the covered bytes and then the CRC. SCTP covers its own field too, as zeros.
  const size_t covered = finding.check == Check::sctp ? size : field.offset;
  const size_t bytes_back = *distance / 8;
  if (bytes_back >= covered + 4) return false;
  const size_t position = covered + 3 - bytes_back;
  const bool in_the_zeros = position < covered && position - field.offset < 4;
  if (in_the_zeros || position < finding.covered_begin) return false;
  finding.byte =
      static_cast<uint32_t>(position < covered ? position : field.offset + position - covered);
  finding.bit = static_cast<uint8_t>(reflected ? 7 - *distance % 8 : *distance % 8);
  return true;
}

Cause cause_of(Finding& finding, size_t size, bool under_good_fcs) {
  if (finding.cause > Cause::under_good_fcs) return finding.cause;  // known already
  if (locate_bit(finding, size)) return Cause::single_bit;
  // A field of 8 or 10 bits would fit one of these patterns by chance too often.
  const unsigned bits = finding.field.bits;
  if (bits >= 16) {
    const unsigned unused = 32 - bits;
    if (finding.stored == swap_bytes(finding.expected) >> unused) return Cause::byte_swapped;
    if (finding.stored == ~finding.expected << unused >> unused) return Cause::inverted;
    if (finding.stored == 0) return Cause::zero;
  }
  if (finding.cause != Cause::none) return finding.cause;
  return under_good_fcs ? Cause::under_good_fcs : Cause::none;
}

}  // namespace

void diagnose(Finding& finding, size_t size, bool under_good_fcs) noexcept {
  finding.cause = cause_of(finding, size, under_good_fcs);
}

}  // namespace wiresum
