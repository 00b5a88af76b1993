#include "inspect/walk/diagnosis.hpp"

#include "inspect/walk/syndromes.hpp"
#include "kernels/modulus.hpp"

namespace wiresum {
namespace {

constexpr uint32_t reflect(uint32_t value) noexcept {
  return static_cast<uint32_t>(kernels::mirror(value) >> 32);
}

bool locate_bit(WalkFinding& finding, size_t size) {
  const Field field = finding.field;
  if (field.bits != 32) return false;
  const bool reflected = field.order == std::endian::little;
  const uint32_t difference = finding.stored ^ finding.expected;
  const uint32_t syndrome = reflected ? difference : reflect(difference);
  const auto distance = finding.check == Check::sctp
                            ? find_bit_by_castagnoli(syndrome)
                            : find_bit_by_ethernet(syndrome, field.offset + 4);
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

// These are the line codes of Ethernet.
Cause locate_line_error(WalkFinding& finding) {
  const uint32_t syndrome = finding.stored ^ finding.expected;
  const size_t size = finding.field.offset + finding.field.size();
  const auto scrambled = find_scrambled_bit(syndrome, size);
  const auto flips = scrambled ? scrambled : find_spoilt_byte(syndrome, size);
  if (!flips) return Cause::none;
  finding.byte = static_cast<uint32_t>(flips->first / 8);
  finding.bit = static_cast<uint8_t>(flips->first % 8);
  finding.later_flips = flips->mask ^ 1;
  return scrambled ? Cause::scrambled_bit : Cause::one_byte;
}

Cause cause_of(WalkFinding& finding, size_t size, bool under_good_fcs) {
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
  if (finding.check == Check::eth_fcs) return locate_line_error(finding);
  return under_good_fcs ? Cause::under_good_fcs : Cause::none;
}

}  // namespace

bool has_one_wrong_bit(const Verdict& fcs) noexcept {
  WalkFinding finding{fcs, Check::eth_fcs};
  return locate_bit(finding, 0);
}

void diagnose(WalkFinding& finding, size_t size, bool under_good_fcs) noexcept {
  finding.cause = cause_of(finding, size, under_good_fcs);
}

}  // namespace wiresum
