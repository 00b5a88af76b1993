// What a summary's counts come to: the link's health, and its senders.
#pragma once

#include "jobs/summary.hpp"

namespace wiresum::jobs {

struct HealthFigures {
  enum class NoRate : uint8_t {
    no_fcs,
    never_right,
    not_the_line,  // many wrong FCSs have another suspect
    not_counted,   // in a summary that was merged
    hidden,        // the port does not hand over damaged frames
  };

  SettledSeconds seconds;
  uint64_t last_failure_ns = 0;
  std::optional<double> frame_error_rate;
  std::optional<BitErrorRate> bit_error_rate;
  NoRate why_no_rate = NoRate::no_fcs;
  std::optional<bool> comes_in_bursts;
  std::optional<LengthEffect> length_effect;
};
HealthFigures assess_health(const Summary& summary);

// The inspector's, and those that rest on all the frames.
CountsBy<Warning, warning_count> warnings_of(const Summary& summary);

struct SenderFigures {
  Address address;
  uint64_t failed = 0;
  uint64_t frames = 0;                            // sound or not
  std::vector<FailureLog::SenderCount> failures;  // the most frequent first

  double rate() const noexcept { return static_cast<double>(failed) / static_cast<double>(frames); }
};

// Each list has those with the most failures first.
struct Senders {
  std::vector<SenderFigures> known;
  // Seen only in frames whose damage may have made the address up.
  std::vector<SenderFigures> unconfirmed;
  bool are_lower_bounds = false;
};
Senders senders_of(const Summary& summary);

}  // namespace wiresum::jobs
