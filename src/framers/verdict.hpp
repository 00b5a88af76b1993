// What a framer says of one unit, and the counts and kinds of the public words in which it says so.
#pragma once

#include <wiresum/finding.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "base/bytes.hpp"

namespace wiresum {

inline constexpr size_t status_count = static_cast<size_t>(Status::malformed) + 1;

inline constexpr size_t cause_count = static_cast<size_t>(Cause::one_byte) + 1;

// The causes that name the very bits that are wrong.
constexpr bool is_located(Cause cause) noexcept {
  return cause == Cause::single_bit || cause == Cause::scrambled_bit || cause == Cause::one_byte;
}

inline constexpr size_t reason_count = static_cast<size_t>(Reason::modem_text) + 1;

inline constexpr size_t warning_count = static_cast<size_t>(Warning::port_changed) + 1;

// Empty past the end of the list.
template <typename Enum, size_t size>
constexpr std::string_view word_for(Enum value,
                                    const std::array<std::string_view, size>& words) noexcept {
  return static_cast<size_t>(value) < size ? words[static_cast<size_t>(value)] : "";
}

// A phrase for people: "the capture's snap length cut it short".
std::string_view explain(Reason reason) noexcept;

constexpr bool fails_the_run(Status status) noexcept {
  return status == Status::bad || status == Status::malformed;
}

// False for the reasons of findings that are malformed or good.
constexpr bool leaves_unchecked(Reason reason) noexcept {
  return reason < Reason::length_too_long ||
         (reason > Reason::wrong_trailer && reason != Reason::adler32);
}

// The checks that end a frame, if the capture has kept them.
constexpr bool is_frame_fcs(Check check) noexcept {
  return check <= Check::hdlc_fcs || check == Check::wpan_fcs;
}

// The checks that cover a whole frame on one link.
constexpr bool is_link_fcs(Check check) noexcept {
  return is_frame_fcs(check) || check == Check::aal5_crc;
}

// Where a check field lies and how it is written.
struct Field {
  uint32_t offset = 0;
  uint8_t bits = 0;  // 8, 10, 16 or 32; 0 if no value was computed
  std::endian order = std::endian::big;

  size_t size() const noexcept { return (bits + 7U) / 8; }
  uint32_t read(const uint8_t* unit) const noexcept;
  void write(uint8_t* unit, uint32_t value) const noexcept;
};

// A framer's answer about one protocol unit.
struct Verdict {
  Status status = Status::good;
  Cause cause = Cause::none;
  Reason reason = Reason::none;
  // These three count from the start of the unit.
  uint8_t covered_begin = 0;
  uint32_t covered_end = 0;
  Field field;
  uint32_t stored = 0;
  uint32_t expected = 0;

  bool has_values() const noexcept { return field.bits != 0; }

  static Verdict absent(Reason why = Reason::not_sent) noexcept {
    return {.status = Status::absent, .reason = why};
  }
  static Verdict unverifiable(Reason why) noexcept {
    return {.status = Status::unverifiable, .reason = why};
  }
  static Verdict malformed(Reason why) noexcept {
    return {.status = Status::malformed, .reason = why};
  }
  // Known to be bad, though no value could be computed.
  static Verdict bad(Cause why) noexcept { return {.status = Status::bad, .cause = why}; }

  // The same values, where the sender left the field to its NIC or the receiver's NIC outdated it.
  void excuse(Reason why) noexcept {
    status = Status::offloaded;
    cause = Cause::none;
    reason = why;
  }
};

}  // namespace wiresum
