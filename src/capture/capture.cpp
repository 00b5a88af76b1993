#include <wiresum/capture.hpp>

#include "capture/reader.hpp"

namespace wiresum {

struct Capture::State {
  explicit State(const std::string& path) : reader(path) {}

  capture::Reader reader;
  capture::Batch batch;
  std::span<const Frame> unread;
};

Capture::Capture(const std::string& path) : state_(std::make_unique<State>(path)) {}
Capture::Capture(Capture&&) noexcept = default;
Capture& Capture::operator=(Capture&&) noexcept = default;
Capture::~Capture() = default;

std::span<const Frame> Capture::read(size_t most) {
  auto& [reader, batch, unread] = *state_;
  while (most != 0 && unread.empty() && reader.read(batch)) unread = batch.frames;
  const std::span<const Frame> given = unread.first(std::min(most, unread.size()));
  unread = unread.subspan(given.size());
  return given;
}

}  // namespace wiresum
