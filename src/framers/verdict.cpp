#include "framers/verdict.hpp"

#include <array>

namespace wiresum {
namespace {

constexpr auto status_names = std::to_array<std::string_view>(
    {"good", "bad", "corrected", "offloaded", "absent", "unverifiable", "malformed"});
static_assert(status_names.size() == status_count);

// clang-format off
constexpr auto cause_names = std::to_array<std::string_view>({
    "", "single-bit", "byte-swapped", "inverted", "zero", "no-pseudo-header", "under-good-fcs",
    "reported", "missing", "unfinished",
    "bits-mirrored", "word-mirrored", "nibbles-swapped", "halves-swapped",
    "unreflected", "input-mirrored", "input-nibbles-swapped", "reversed-polynomial", "castagnoli",
    "init-zero", "over-preamble", "first-byte-missed", "header-missed", "tag-missed",
    "before-padding", "last-byte-missed", "last-word-missed", "extra-zeros", "two-mistakes",
    "scrambled-bit", "one-byte"});
// clang-format on
static_assert(cause_names.size() == cause_count);

constexpr auto warning_names = std::to_array<std::string_view>(
    {"unexplained-trailer", "declared-fcs-missing", "runt", "giant", "inbound-partial-sum",
     "unread-link", "wrong-link", "one-bit-lane", "filtered-damage", "nic-error", "port-changed"});
static_assert(warning_names.size() == warning_count);

struct ReasonWords {
  std::string_view name;
  std::string_view explanation;
};
constexpr auto reason_words = std::to_array<ReasonWords>({
    {"", ""},
    {"partial-sum", "captured before the NIC finished it: it holds the pseudo-header sum"},
    {"left-zero", "captured before the NIC filled it in: it is still zero"},
    {"segmentation", "captured before the NIC cut it into segments"},
    {"capture-flag", "the capture marks it as not yet filled in"},
    {"inner-offload", "it will be right once the NIC has finished the sum in the tunnel"},
    {"not-sent", "the sender chose to send none"},
    {"authenticated", "a cryptographic digest takes its place"},
    {"snapped", "the capture's snap length cut it short"},
    {"lost-fragment", "a fragment of the datagram was never seen"},
    {"conflicting-fragments", "overlapping fragments disagree"},
    {"aborted", "the sender aborted it"},
    {"unfinished-pdu", "the last cell of the PDU was never seen"},
    {"missed-beginning", "the first cells of the PDU were not seen"},
    {"unknown-route", "a routing header of unknown type hides the final destination"},
    {"length-too-long", "a length field claims more bytes than there were"},
    {"length-too-short", "a length is too small for the header"},
    {"wrong-version", "the version field contradicts the layer below"},
    {"misaligned", "the frame is not a whole number of bytes, or has no end"},
    {"wrong-trailer", "the constant bytes after the check field are not there"},
    {"no-fcs", "no FCS was captured with the frame"},
    {"unknown-link", "the link type is not one that wiresum reads"},
    {"unknown-protocol", "the payload is of a protocol that wiresum does not read"},
    {"encrypted", "the payload is encrypted"},
    {"too-deep", "tunnels are nested past the limit"},
    {"too-many-checks", "the frame has more checks than the limit"},
    {"adler32", "it is a right Adler-32, which SCTP used before RFC 3309"},
    {"merged", "merged on receipt: the sum is that of the first segment"},
    {"modem-text", "it is a modem's dialogue, and no frame"},
});
static_assert(reason_words.size() == reason_count);

// A CRC-10 shares its two bytes with six bits that are not its own.
constexpr uint32_t mask_of(const Field& field) noexcept {
  return ~uint32_t{0} >> (32 - field.bits);
}

}  // namespace

std::string_view name(Status status) noexcept { return word_for(status, status_names); }
std::string_view name(Cause cause) noexcept { return word_for(cause, cause_names); }
std::string_view name(Reason reason) noexcept {
  const auto row = static_cast<size_t>(reason);
  return row < reason_count ? reason_words[row].name : "";
}

std::string_view name(Warning warning) noexcept { return word_for(warning, warning_names); }

std::string_view explain(Reason reason) noexcept {
  return reason_words[static_cast<size_t>(reason)].explanation;
}

uint32_t Field::read(const uint8_t* unit) const noexcept {
  const uint8_t* at = unit + offset;
  if (bits == 8) return *at;
  return bits == 32 ? load<uint32_t>(at, order) : load<uint16_t>(at, order) & mask_of(*this);
}

void Field::write(uint8_t* unit, uint32_t value) const noexcept {
  uint8_t* at = unit + offset;
  if (bits == 8) {
    *at = static_cast<uint8_t>(value);
  } else if (bits == 32) {
    store(at, value, order);
  } else {
    store(at, static_cast<uint16_t>((load<uint16_t>(at, order) & ~mask_of(*this)) | value), order);
  }
}

}  // namespace wiresum
