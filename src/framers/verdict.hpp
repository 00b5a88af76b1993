// The words in which a framer says what it found. Their names are part of the output formats,
// and the numbers of the first three lists of the C API: add to their ends, and never reorder.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "base/bytes.hpp"

namespace wiresum {

// The number of a row in checks.hpp. A later row needs a name here only if other code singles it
// out.
// clang-format off
enum class Check : uint8_t {
  eth_fcs, wlan_fcs, hdlc_fcs, atm_hec, aal5_crc, aal34_crc, oam_crc,
  ipv4, udp, udplite, tcp, icmp, icmpv6, igmp, gre, sctp, dccp, vrrp, pim,
  ospf, ospf_lsa, isis_lsp, clnp, esis, tp4,
  wpan_fcs, roce_icrc, ospf_lls, icmp_extension,
};
// clang-format on

enum class Status : uint8_t { good, bad, corrected, offloaded, absent, unverifiable, malformed };
inline constexpr size_t status_count = static_cast<size_t>(Status::malformed) + 1;

// Why a check is bad, where the evidence makes chance unlikely.
enum class Cause : uint8_t {
  none,
  single_bit,
  byte_swapped,
  inverted,
  zero,
  no_pseudo_header,
  under_good_fcs,
  reported,
  missing,
  unfinished,
  // The mistakes of a MAC's designer. `byte_swapped` and `inverted` are two more.
  bits_mirrored,
  word_mirrored,
  nibbles_swapped,
  halves_swapped,
  unreflected,
  input_mirrored,
  input_nibbles_swapped,
  reversed_polynomial,
  castagnoli,
  init_zero,
  over_preamble,
  first_byte_missed,
  header_missed,
  tag_missed,
  before_padding,
  last_byte_missed,
  last_word_missed,
  extra_zeros,
  two_mistakes,
  // What one error on the line becomes under its line code.
  scrambled_bit,
  one_byte,
};
inline constexpr size_t cause_count = static_cast<size_t>(Cause::one_byte) + 1;

// The causes that name the very bits that are wrong.
constexpr bool is_located(Cause cause) noexcept {
  return cause == Cause::single_bit || cause == Cause::scrambled_bit || cause == Cause::one_byte;
}

// Why a check is neither good nor bad, or why part of a frame was not looked at.
enum class Reason : uint8_t {
  none,
  // offloaded
  partial_sum,
  left_zero,
  segmentation,
  capture_flag,
  inner_offload,
  // absent
  not_sent,
  authenticated,
  // unverifiable
  snapped,
  lost_fragment,
  conflicting_fragments,
  aborted,
  unfinished_pdu,
  missed_beginning,
  unknown_route,
  // malformed
  length_too_long,
  length_too_short,
  wrong_version,
  misaligned,
  wrong_trailer,
  // no finding at all
  no_fcs,
  unknown_link,
  unknown_protocol,
  encrypted,
  too_deep,
  too_many_checks,
  // good
  adler32,
  // offloaded
  merged,
  // no finding at all
  modem_text,
};
inline constexpr size_t reason_count = static_cast<size_t>(Reason::modem_text) + 1;

// What casts doubt on a frame without failing it.
enum class Warning : uint8_t {
  unexplained_trailer,
  declared_fcs_missing,
  runt,
  giant,
  inbound_partial_sum,
  unread_link,
  wrong_link,
  one_bit_lane,
  filtered_damage,
  nic_error,  // these two are a live port's, and no one frame's
  port_changed,
};
inline constexpr size_t warning_count = static_cast<size_t>(Warning::port_changed) + 1;

// The names in the output: "good", "single-bit", "partial-sum". Each is also a C string.
std::string_view name(Status status) noexcept;
std::string_view name(Cause cause) noexcept;
std::string_view name(Reason reason) noexcept;
std::string_view name(Warning warning) noexcept;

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
