// Runs frames through the repairer.
#pragma once

#include "inspect/harness.hpp"
#include "inspect/repair/repair.hpp"

namespace wiresum::test {

using Frames = std::vector<Buffer>;

struct Repaired {
  Frames frames;
  RepairTally tally;
};

inline Repaired repair(const Frames& frames, const RepairPlan& options = {},
                       const Setting& setting = {}) {
  Repairer repairer({}, options);
  repairer.inspector().inspect(frames_of(frames, setting));
  repairer.inspector().finish();
  Repaired repaired{frames, repairer.repairs()};
  for (const auto& [number, replacement] : repairer.replacements())
    repaired.frames[number - 1] = replacement.bytes;
  return repaired;
}

}  // namespace wiresum::test
