// Checks every frame of some files and folders.
#pragma once

#include <functional>

#include "capture/scan.hpp"
#include "jobs/summary.hpp"

namespace wiresum::jobs {

struct AuditPlan {
  InspectorSettings inspector;
  std::string filter;
  capture::Relabel relabel;
  unsigned threads = 1;
  std::function<std::unique_ptr<capture::Parser>()> stream_parser;  // unset for captures
  std::vector<std::string> outputs;  // are no input, though they lie in a folder that is
  StopTest is_stopped;
  // Called as the listener is: after each piece of the file that it is hearing of, and at its end.
  std::function<void(const capture::Reader&, uint64_t frames)> on_progress;
};

// Files are read side by side, but the listener hears of them one after another, in the order
// given. One that cannot be read is named in the summary, and stops no other.
Summary audit(const std::vector<std::string>& paths, const AuditPlan& options,
              FrameListener& listener);

}  // namespace wiresum::jobs
