// The sentences that the text report and the page have in common.
#pragma once

#include <string>
#include <vector>

#include "jobs/assessment.hpp"

namespace wiresum::report {

std::string title_of(const jobs::Summary& summary);
// What follows the verdict and the title: "20 frames, 2,560 bytes, 5 failed".
std::string totals_text(const jobs::Summary& summary);
std::vector<std::string> fcs_sentences(const jobs::Summary& summary);
std::vector<std::string> not_checked_sentences(const jobs::Summary& summary);
// Empty if there are none.
std::string unconfirmed_sentence(const jobs::Senders& senders);
inline constexpr std::string_view lower_bounds_sentence =
    "There were too many senders to count them all: these counts are lower bounds.";
// Those that have not passed, the worst first.
std::vector<jobs::Summary::File> failing_files(const jobs::Summary& summary);

// The checks that were made, and the statuses that need a column.
std::vector<Check> checks_made(const Tally& tally);
std::vector<Status> statuses_shown(const Tally& tally);

template <typename Item>
std::span<const Item> first_few(const std::vector<Item>& items, size_t most) noexcept {
  return {items.data(), std::min(items.size(), most)};
}

}  // namespace wiresum::report
