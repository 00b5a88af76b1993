// The counts from which a link's health is told. Those of several inputs add up.
#pragma once

#include "inspect/health/line_errors.hpp"
#include "inspect/health/sender_totals.hpp"
#include "inspect/tally.hpp"

namespace wiresum {

// The bytes of traffic between one failure and the next.
struct FailureGaps {
  uint64_t failures = 0;
  uint64_t before_first = 0;
  uint64_t since_last = 0;  // or all of them, if nothing has failed
  double sum = 0;           // these two are of the gaps between failures
  double sum_of_squares = 0;

  void fail() noexcept;
  // `later` follows this traffic.
  FailureGaps& operator+=(const FailureGaps& later) noexcept;
  // Nothing if there are too few to tell.
  std::optional<bool> come_in_bursts() const noexcept;

  bool operator==(const FailureGaps&) const = default;
};

struct Health {
  Timeline timeline;
  LineErrors line;
  FailureGaps gaps;
  SenderTotals senders;

  Health& operator+=(const Health& later);
};

// Those of single frames, and those that only the line's errors as a whole can show.
CountsBy<Warning, warning_count> warnings_of(const Tally& tally, const LineErrors& line);

}  // namespace wiresum
