// Runs a command, for its time and memory.
#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <stdexcept>

#include "support/ratio.hpp"

namespace wiresum::bench {

struct Usage {
  double seconds = 0;
  double peak_mebibytes = 0;
};

inline constexpr int any_status = -1;

// Runs words that single spaces separate.
inline Usage run(std::string command, int expected_status = 0, const char* output = "/dev/null") {
  const std::string shown = command;
  std::vector<char*> arguments{command.data()};
  for (char& c : command) {
    if (c != ' ') continue;
    c = '\0';
    arguments.push_back(&c + 1);
  }
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output, O_WRONLY | O_CREAT | O_TRUNC,
                                   0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  const double start = seconds_on(CLOCK_MONOTONIC);
  pid_t child = 0;
  int status = 0;
  rusage usage{};
  const bool ran =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0 &&
      wait4(child, &status, 0, &usage) == child;
  posix_spawn_file_actions_destroy(&actions);
  if (!ran || !WIFEXITED(status) ||
      (WEXITSTATUS(status) != expected_status && expected_status != any_status))
    throw std::runtime_error("failed: " + shown);
  return {seconds_on(CLOCK_MONOTONIC) - start, static_cast<double>(usage.ru_maxrss) / 1024};
}

inline Contender command(const std::string& name, const std::string& line,
                         int expected_status = 0) {
  return {name, [=] { run(line, expected_status); }};
}

}  // namespace wiresum::bench
