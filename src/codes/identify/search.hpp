// The steps of `identify`. The samples are all different, and are sorted by length.
#pragma once

#include "codes/identify/evidence.hpp"

namespace wiresum::identifying {

// Each appends what fits, however weak its evidence.
void try_known_codes(Samples samples, std::vector<Fit>& fits);
// Stops once any of `fits` leaves no doubt. False if it gave up first, on account of long samples.
bool solve_unknown_crcs(Samples samples, std::vector<Fit>& fits);

// Sentences for the user. `fits` are the candidates, likeliest first.
std::vector<std::string> open_questions(Samples samples, std::span<const Fit> fits);
std::vector<std::string> advice_on_nothing(Samples samples, const Fit* nearest);

}  // namespace wiresum::identifying
