#include "progress_bar.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "report/text.hpp"

namespace wiresum::app {

using namespace std::chrono_literals;

ProgressBar::ProgressBar(std::string_view label)
    : label_(label),
      enabled_(report::is_terminal(STDERR_FILENO)),
      due_(std::chrono::steady_clock::now() + 300ms) {}

void ProgressBar::update(const Progress& progress) {
  constexpr size_t width = 24;
  if (!enabled_ || std::chrono::steady_clock::now() < due_) return;
  due_ = std::chrono::steady_clock::now() + 100ms;
  shown_ = true;
  std::string line(progress.status);
  if (line.empty() && progress.frames != 0) line = report::counted(progress.frames, "frame");
  if (progress.fraction) {
    const double done = std::clamp(*progress.fraction, 0.0, 1.0);
    line = fmt::format("[{:<{}}] {:3.0f}%  {}", std::string(static_cast<size_t>(done * width), '#'),
                       width, 100 * done, line);
  }
  const std::string label = progress.input.empty() ? label_ : report::printable(progress.input);
  // Wrapping is off meanwhile, since a wrapped line could not be drawn over.
  std::fputs(fmt::format("\r\033[?7l{}  {}\033[K\033[?7h", line, label).c_str(), stderr);
}

void ProgressBar::clear() noexcept {
  if (shown_) std::fputs("\r\033[K", stderr);
  shown_ = false;
}

OnProgress ProgressBar::on_progress() {
  return [this](const Progress& progress) { update(progress); };
}

OnNotice ProgressBar::on_notice() {
  return [this](std::string_view notice) {
    clear();
    std::fputs(fmt::format("wiresum: {}\n", notice).c_str(), stderr);
  };
}

}  // namespace wiresum::app
