#include "capture/converter.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>

namespace wiresum::capture {
namespace {

// 0 also if the program that we are part of has its children reaped for it.
int wait_for_child(pid_t child) noexcept {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

}  // namespace

std::unique_ptr<Converter> Converter::start(const Descriptor& file, Descriptor& pcapng) {
  auto converter = std::make_unique<Converter>();
  converter->complaints_ = Descriptor(memfd_create("editcap", MFD_CLOEXEC));
  int ends[2];
  if (!converter->complaints_ || lseek(file.get(), 0, SEEK_SET) != 0 || pipe2(ends, O_CLOEXEC) != 0)
    throw_errno("cannot run editcap");
  Descriptor reading(ends[0]);
  const Descriptor writing(ends[1]);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, file.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, writing.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, converter->complaints_.get(), STDERR_FILENO);
  const char* const words[] = {"editcap", "-F", "pcapng", "-", "-", nullptr};
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, words[0], &actions, nullptr, const_cast<char**>(words), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return nullptr;
  converter->child_ = child;
  pcapng = std::move(reading);
  return converter;
}

Converter::~Converter() {
  if (child_ == 0) return;
  kill(child_, SIGKILL);
  wait_for_child(child_);
}

std::string Converter::finish() {
  if (child_ == 0) return {};
  const int status = wait_for_child(std::exchange(child_, 0));
  std::string text(2000, ' ');
  text.resize(std::max<ssize_t>(pread(complaints_.get(), text.data(), text.size(), 0), 0));
  // It exits with 0 from a file that is cut off. What it says under other names is no fault.
  text.erase(0, text.find("editcap:"));
  std::ranges::replace(text, '\n', ' ');
  text.erase(text.find_last_not_of(' ') + 1);
  return text.empty() && status != 0 ? "editcap failed" : text;
}

}  // namespace wiresum::capture
