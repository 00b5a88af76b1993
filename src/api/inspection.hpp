// What stands behind the public Inspection and Totals, for an Inspector and the jobs alike.
#pragma once

#include <wiresum/inspector.hpp>

#include "api/conversions.hpp"
#include "inspect/blame.hpp"

namespace wiresum {

// One serves frame after frame.
struct Inspection::State {
  void show(const InspectedFrame& frame, Suspect its_suspect, const Inspector::Callback& callback) {
    inspected = &frame;
    suspect = its_suspect;
    findings.clear();
    for (const WalkFinding& finding : frame.findings) findings.push_back(to_public(finding));
    callback(Inspection(*this));
  }

  std::string input;
  const InspectedFrame* inspected = nullptr;
  std::vector<Finding> findings;
  Suspect suspect = Suspect::unknown;
};

struct Totals::State {
  Tally tally;
  CountsBy<Suspect, suspect_count> suspects;
  Conclusion conclusion;
};

}  // namespace wiresum
