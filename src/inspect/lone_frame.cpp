#include "inspect/lone_frame.hpp"

#include "inspect/walk/layers.hpp"

namespace wiresum {

Walk& LoneFrame::walk(const Frame& frame, const LinkFrame& link, bool seeks_mistakes) {
  walk_.start(frame);
  walk_link(walk_, link);
  rulings_.clear();
  for (Sighting& sighting : walk_.sightings) {
    const bool is_outermost = rulings_.endings.empty() && may_have_fcs(link.medium);
    if (!is_outermost && !sighting.in_frame) continue;
    history_.restart(sighting.link, !is_outermost);
    if (is_outermost && !seeks_mistakes) history_.forgo_searches();
    history_.examine(sighting.link, sighting.signs);
    rulings_.endings.emplace_back(history_.judge(sighting.signs)).offset = sighting.offset;
  }
  walk_.start(frame, &rulings_);
  walk_link(walk_, link);
  for (const Ending& ending : rulings_.endings) {
    if (ending.warning) walk_.warn(*ending.warning);
  }
  return walk_;
}

}  // namespace wiresum
