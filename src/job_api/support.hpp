// What the jobs' public functions share.
#pragma once

#include <wiresum/job.hpp>
#include <wiresum/kernel.hpp>

#include <filesystem>

#include "api/options.hpp"
#include "base/stop.hpp"
#include "capture/file_name.hpp"
#include "capture/relabel.hpp"
#include "report/text.hpp"

namespace wiresum::job_api {

// Each job starts with this.
template <typename Options>
void begin_job(const Options& options) {
  require_known_version(options);
  active_kernel();  // throws if WIRESUM_KERNEL cannot be honoured
}

inline void notify(const OnNotice& on_notice, const std::optional<std::string>& notice) {
  if (on_notice && notice) on_notice(*notice);
}

// For an output whose format its name cannot choose. `extension` is one that would suit it.
inline void warn_if_misnamed(const OnNotice& on_notice, std::string_view path,
                             std::string_view extension) {
  if (const auto warning = capture::misleading_name(path, extension))
    notify(on_notice, "warning: " + report::printable(*warning));
}

inline void warn_if_misnamed(const OnNotice& on_notice, std::string_view path,
                             capture::Format format) {
  warn_if_misnamed(on_notice, path, capture::extension_for(format));
}

// Neither need exist, and either may be empty.
inline bool is_same_place(const std::string& path, const std::string& other) {
  namespace fs = std::filesystem;
  std::error_code absent;
  return !path.empty() && !other.empty() &&
         fs::weakly_canonical(fs::absolute(path), absent) ==
             fs::weakly_canonical(fs::absolute(other), absent);
}

inline capture::Relabel relabel_for(const std::string& link, uint32_t skip) {
  return {link.empty() ? std::nullopt : std::optional(capture::link_named(link)), skip};
}

// For a job that has no use for a part of its result. A stop also shows as a read that fails.
template <typename Job>
auto unless_cancelled(const ShouldStop& should_stop, const Job& job) {
  try {
    return job();
  } catch (const std::runtime_error&) {
    if (says_stop(should_stop)) throw Cancelled();
    throw;
  }
}

// The same job calls this as it goes.
template <typename Options>
void checkpoint(const Options& options, const Progress& progress) {
  if (options.on_progress) options.on_progress(progress);
  if (says_stop(options.should_stop)) throw Cancelled();
}

template <typename Row, typename State>
Rows<Row> rows_of(const std::shared_ptr<State>& owner, const std::vector<Row>& rows) noexcept {
  return {std::shared_ptr<const void>(owner, rows.data()), rows.size(), sizeof(Row)};
}

}  // namespace wiresum::job_api
