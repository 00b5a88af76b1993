#include "report/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "report/text.hpp"

namespace wiresum::report {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

Progress::Progress(std::string_view label)
    : label_(printable(label)), enabled_(is_terminal(STDERR_FILENO)), due_(Clock::now() + 300ms) {}

bool Progress::is_due() const noexcept { return enabled_ && Clock::now() >= due_; }

void Progress::update(std::optional<double> fraction, std::string_view detail) {
  constexpr size_t width = 24;
  if (!is_due()) return;
  due_ = Clock::now() + 100ms;
  shown_ = true;
  std::string bar;
  if (fraction) {
    const double done = std::clamp(*fraction, 0.0, 1.0);
    bar = fmt::format("[{:<{}}] {:3.0f}%  ", std::string(static_cast<size_t>(done * width), '#'),
                      width, 100 * done);
  }
  // Wrapping is off meanwhile, since a wrapped line could not be drawn over.
  std::fputs(fmt::format("\r\033[?7l{}{}  {}\033[K\033[?7h", bar, detail, label_).c_str(), stderr);
}

void Progress::clear() noexcept {
  if (shown_) std::fputs("\r\033[K", stderr);
  shown_ = false;
}

}  // namespace wiresum::report
