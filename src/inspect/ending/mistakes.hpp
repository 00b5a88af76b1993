// The ways in which the designer of a MAC gets the FCS wrong, and the search for them.
#pragma once

#include <array>

#include "inspect/walk/link.hpp"

namespace wiresum {

// No mistake, one, or two together.
class Mistakes {
 public:
  Mistakes() = default;

  // The one or two under which the frame's last `fcs_size` bytes are its FCS, if any. That takes
  // some hundred CRCs, unless they are the `likely` ones. The frame must be whole.
  static Mistakes find(const LinkFrame& link, size_t fcs_size, Mistakes likely);
  bool explain(const LinkFrame& link, size_t fcs_size) const;

  // For a report of two that were found earlier.
  static Mistakes of(Cause first, Cause second) noexcept;

  explicit operator bool() const noexcept { return rows_[0] != 0; }
  Cause cause() const noexcept { return rows_[1] == 0 ? each()[0] : Cause::two_mistakes; }
  std::array<Cause, 2> each() const noexcept;

  // Without a call to memcmp.
  auto operator<=>(const Mistakes& other) const noexcept { return number() <=> other.number(); }
  bool operator==(const Mistakes& other) const noexcept { return number() == other.number(); }

 private:
  Mistakes(size_t first, size_t second) noexcept
      : rows_{static_cast<uint8_t>(first), static_cast<uint8_t>(second)} {}

  int number() const noexcept { return rows_[0] << 8 | rows_[1]; }

  std::array<uint8_t, 2> rows_{};  // of the table, whose first row is no mistake
};

}  // namespace wiresum
