// Checks a port's traffic, from opening it to the closing report.
#pragma once

#include "ports/port.hpp"
#include "report/recorder.hpp"

namespace wiresum::report {

struct LiveOptions {
  ports::PortOptions port;
  std::string forward_port;  // empty for none
  InspectorOptions inspector;
  RecorderOptions recorder;
  std::string filter;
  uint64_t count = 0;  // 0 for no limit
  double duration = 0;
  std::string prometheus_path;
};

struct LiveOutcome {
  Conclusion conclusion{};
  // The link went down, the port failed, or an output could not be written.
  bool incomplete = false;
};

// Throws std::runtime_error if it cannot start.
LiveOutcome live(ports::Backend& backend, const LiveOptions& options);

}  // namespace wiresum::report
