// Between the C API's types and the library's own.
#pragma once

#include <wiresum/wiresum.h>

#include "inspect/finding.hpp"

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

inline wiresum_finding to_c(const Finding& finding) noexcept {
  return {static_cast<wiresum_check>(finding.check),
          static_cast<wiresum_status>(finding.status),
          static_cast<wiresum_cause>(finding.cause),
          finding.stored,
          finding.expected,
          finding.byte,
          finding.bit};
}

}  // namespace wiresum
