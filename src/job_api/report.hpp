// What stands behind the public Report.
#pragma once

#include <wiresum/audit.hpp>

#include "jobs/live.hpp"

namespace wiresum {

struct Report::State {
  jobs::LiveResult result;  // of a job on no port, only the summary
  size_t top = 0;
  std::function<std::string()> own_text;  // in place of the summary's
  std::vector<std::string> errors;
  std::vector<AuditedFile> files;
  LinkHealth health;
};

namespace job_api {

// Fills in the last three members.
Report make_report(Report::State state);

}  // namespace job_api
}  // namespace wiresum
