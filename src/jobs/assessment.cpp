#include "jobs/assessment.hpp"

#include <algorithm>

namespace wiresum::jobs {
namespace {

std::optional<HealthFigures::NoRate> doubt_about_line(const Summary& summary) {
  using enum HealthFigures::NoRate;
  if (summary.lacks_health) return not_counted;
  const FrameCount line = summary.health.line.total();
  if (line.frames == line.failed) {
    const auto has_wrong = [&](Check check) {
      return is_frame_fcs(check) && summary.tally.statuses[check][Status::bad] >
                                        summary.tally.causes[check][Cause::reported] +
                                            summary.tally.causes[check][Cause::missing];
    };
    const auto is_present = [](const Summary::Fcs& entry) { return entry.decision.fcs_size != 0; };
    return std::ranges::any_of(every<Check, check_count>(), has_wrong) &&
                   std::ranges::any_of(summary.fcs, is_present)
               ? never_right
               : no_fcs;
  }
  if (summary.may_hide_bad_frames && (line.failed == 0 || summary.nic_crc_errors > 2 * line.failed))
    return hidden;
  uint64_t others = 0;
  for (const auto& [pattern, ground, frames] : summary.failures.blame().counts()) {
    const bool is_counted = is_frame_fcs(pattern.check) && pattern.status == Status::bad &&
                            (pattern.cause == Cause::none || is_located(pattern.cause));
    if (is_counted && ground != Ground::after_the_tap && suspect_on(ground) != Suspect::link)
      others += frames;
  }
  return 10 * others > line.failed ? std::optional(not_the_line) : std::nullopt;
}

// Damage that is located has been undone, and under a MAC's mistake there is none.
bool may_spoil_address(const Pattern& pattern) noexcept {
  const bool is_unexplained =
      pattern.cause == Cause::none || pattern.cause == Cause::under_good_fcs;
  if (pattern.check == Check::ipv4) return pattern.status == Status::bad && is_unexplained;
  return is_frame_fcs(pattern.check) &&
         (is_unexplained || pattern.cause == Cause::reported || pattern.cause == Cause::inverted);
}

}  // namespace

HealthFigures assess_health(const Summary& summary) {
  const Health& health = summary.health;
  const Tally& tally = summary.tally;
  HealthFigures figures{.seconds = health.timeline.all_seconds(),
                        .last_failure_ns = health.timeline.last_failure_ns,
                        .comes_in_bursts = health.gaps.come_in_bursts()};
  if (tally.frames != 0)
    figures.frame_error_rate = static_cast<double>(std::min(tally.bad_frames, tally.frames)) /
                               static_cast<double>(tally.frames);
  if (const auto doubt = doubt_about_line(summary)) {
    figures.why_no_rate = *doubt;
  } else {
    figures.bit_error_rate = health.line.bit_error_rate();
    figures.length_effect = health.line.length_effect();
  }
  return figures;
}

CountsBy<Warning, warning_count> warnings_of(const Summary& summary) {
  return warnings_of(summary.tally, summary.health.line);
}

Senders senders_of(const Summary& summary) {
  std::map<Address, SenderFigures> by_address;
  for (const FailureLog::SenderCount& count : summary.failures.senders(FailureLog::max_senders)) {
    SenderFigures& sender = by_address[count.sender];
    sender.failed += count.frames;
    sender.failures.push_back(count);
  }
  Senders senders{.are_lower_bounds =
                      summary.failures.dropped_senders() || !summary.health.senders.is_complete};
  for (auto& [address, sender] : by_address) {
    sender.address = address;
    sender.frames = sender.failed + summary.health.senders.frames_of(address);
    // Damage does not make up the same address most of the time.
    const bool is_known = sender.frames != sender.failed ||
                          !std::ranges::all_of(sender.failures, may_spoil_address,
                                               &FailureLog::SenderCount::pattern) ||
                          (sender.failed >= 3 && 4 * sender.failed >= summary.tally.bad_frames);
    (is_known ? senders.known : senders.unconfirmed).push_back(std::move(sender));
  }
  for (auto* list : {&senders.known, &senders.unconfirmed})
    std::ranges::stable_sort(*list, std::greater{}, &SenderFigures::failed);
  return senders;
}

}  // namespace wiresum::jobs
