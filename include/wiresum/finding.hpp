// What wiresum says about a frame. docs/protocols.md and docs/conclusions.md explain each word.
// Later releases may add to the end of every list here.
#pragma once

#include <wiresum/common.h>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace wiresum {

// clang-format off
enum class Check : uint8_t {
  eth_fcs, wlan_fcs, hdlc_fcs, atm_hec, aal5_crc, aal34_crc, oam_crc,
  ipv4, udp, udplite, tcp, icmp, icmpv6, igmp, gre, sctp, dccp, vrrp, pim,
  ospf, ospf_lsa, isis_lsp, clnp, esis, tp4,
  wpan_fcs, roce_icrc, ospf_lls, icmp_extension, fcoe_crc, rsvp, eigrp, nhrp, mobility,
  cdp, udld, edp,
  payload = 255,  // the one that a `payload_check` option describes
};
// clang-format on

// Only `bad` and `malformed` fail a frame.
enum class Status : uint8_t { good, bad, corrected, offloaded, absent, unverifiable, malformed };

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

// Where the fault behind a failed frame most likely lies.
enum class Suspect : uint8_t { link, upstream, sender, middlebox, capture, unknown };

// What the findings come to, from best to worst: the command's "verdict".
enum class Conclusion : uint8_t { passed, doubtful, nothing_verified, failed };

// As the command writes them: "eth.fcs", "bad", "single-bit". Each lasts as long as the program,
// and its data() is a C string. Empty for `none`, and for a value that this library does not know.
WIRESUM_API std::string_view name(Check check) noexcept;
WIRESUM_API std::string_view name(Status status) noexcept;
WIRESUM_API std::string_view name(Cause cause) noexcept;
WIRESUM_API std::string_view name(Reason reason) noexcept;
WIRESUM_API std::string_view name(Warning warning) noexcept;
WIRESUM_API std::string_view name(Suspect suspect) noexcept;
WIRESUM_API std::string_view name(Conclusion conclusion) noexcept;

// One check on one frame. Offsets count from the frame's first byte, unless `reassembled`.
struct Finding {
  Check check{};
  Status status = Status::good;
  Cause cause = Cause::none;
  Reason reason = Reason::none;
  std::array<Cause, 2> mistakes{};  // behind Cause::two_mistakes
  bool reassembled = false;  // offsets are in a unit that was put together from several frames

  // The protocol's header and all that it carries. The size is 0 if the place is not known, and
  // goes past the captured bytes if a snap length cut it short.
  uint32_t layer_offset = 0;
  uint32_t layer_size = 0;

  // The check field. All four are 0 if no value could be computed.
  uint32_t field_offset = 0;
  uint32_t field_bits = 0;
  uint64_t stored = 0;
  uint64_t expected = 0;

  // Damage that the check locates: the byte and bit of its first flip, where bit 0 is the least
  // significant. Bit n of `flips` stands for the bit n places later, so 0 means none is located.
  uint32_t byte = 0;
  uint32_t bit = 0;
  uint64_t flips = 0;

  std::array<uint64_t, 2> reserved{};

  bool failed() const noexcept { return status == Status::bad || status == Status::malformed; }
};

// "udp bad: 0x1234, expected 0x3412 (byte-swapped)"
WIRESUM_API std::string to_string(const Finding& finding);

}  // namespace wiresum
