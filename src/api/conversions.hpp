// Between the public types and the library's own.
#pragma once

#include <wiresum/wiresum.h>

#include "inspect/finding.hpp"
#include "inspect/tally.hpp"

namespace wiresum {

static_assert(framers[WIRESUM_TP4].name == "tp4" && framers[WIRESUM_EDP].name == "edp" &&
              WIRESUM_MALFORMED + 1 == status_count && WIRESUM_CAUSE_ONE_BYTE + 1 == cause_count);

inline Bytes bytes_at(const void* data, size_t size) noexcept {
  return {static_cast<const uint8_t*>(data), size};
}

inline MutableBytes bytes_at(void* data, size_t size) noexcept {
  return {static_cast<uint8_t*>(data), size};
}

// A C caller can pass any number for an enumeration, which C++ may not even read as one.
template <typename Enum, size_t count, typename Given>
std::optional<Enum> known(const Given& given) noexcept {
  static_assert(sizeof given == sizeof(unsigned));
  unsigned number = 0;
  std::memcpy(&number, &given, sizeof number);
  return number < count ? std::optional(static_cast<Enum>(number)) : std::nullopt;
}

Finding to_public(const WalkFinding& finding) noexcept;

inline wiresum_finding to_c(const Finding& finding) noexcept {
  return {static_cast<wiresum_check>(finding.check),
          static_cast<wiresum_status>(finding.status),
          static_cast<wiresum_cause>(finding.cause),
          static_cast<uint32_t>(finding.stored),
          static_cast<uint32_t>(finding.expected),
          finding.byte,
          finding.bit};
}

inline wiresum_finding to_c(const WalkFinding& finding) noexcept {
  return to_c(to_public(finding));
}

inline uint64_t count_for_c(const Tally& tally, const wiresum_check& check,
                            const wiresum_status& status) noexcept {
  const auto which = known<Check, framer_count>(check);
  const auto outcome = known<Status, status_count>(status);
  return which && outcome ? tally.statuses[*which][*outcome] : 0;
}

// With what a program may leave out of a frame. `place` is the frame's in its input.
constexpr Frame completed(Frame frame, uint64_t place) noexcept {
  if (frame.number == 0) frame.number = place;
  frame.wire_size = std::max(frame.size, frame.wire_size);
  return frame;
}

// Where a check is counted in a Tally, if it is one.
constexpr std::optional<Check> row_of(Check check) noexcept {
  if (check == Check::payload) return users_check;
  return check < users_check ? std::optional(check) : std::nullopt;
}

}  // namespace wiresum
