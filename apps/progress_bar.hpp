#pragma once

#include <wiresum/job.hpp>

#include <chrono>
#include <string>

namespace wiresum::app {

// A line on standard error, if that is a terminal and the job turns out long.
class ProgressBar {
 public:
  // `label` is for progress that names no input.
  explicit ProgressBar(std::string_view label = {});
  ~ProgressBar() { clear(); }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  // Draws ten times a second at most.
  void update(const Progress& progress);
  // Before other output goes to the terminal.
  void clear() noexcept;

  // A job's callbacks. Standard error may be a terminal that has gone, which costs it nothing.
  OnProgress on_progress();
  OnNotice on_notice();

 private:
  std::string label_;
  bool enabled_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point due_;
};

}  // namespace wiresum::app
