#include <wiresum/capture.h>
#include <wiresum/capture.hpp>

#include <algorithm>
#include <cstdio>
#include <optional>

#include "framers/packet.hpp"

struct wiresum_capture {
  std::optional<wiresum::Capture> file;
  wiresum_record record{};
  char error[1024] = {};  // fixed, so that running out of memory can be reported too

  void fail(const std::exception& exception) noexcept {
    std::snprintf(error, sizeof error, "%s", exception.what());
    file.reset();
  }

  std::span<const wiresum::Frame> read(size_t most) noexcept {
    try {
      if (file) return file->read(most);
    } catch (const std::exception& exception) {
      fail(exception);
    }
    return {};
  }
};

wiresum_capture* wiresum_capture_open(const char* path) {
  auto* capture = new (std::nothrow) wiresum_capture;
  try {
    if (capture != nullptr) capture->file.emplace(path != nullptr ? path : "");
  } catch (const std::exception& exception) {
    capture->fail(exception);
  }
  return capture;
}

void wiresum_capture_close(wiresum_capture* capture) { delete capture; }

const wiresum_record* wiresum_capture_next(wiresum_capture* capture) {
  const auto next = capture->read(1);
  if (next.empty()) return nullptr;
  const wiresum::Frame& frame = next[0];
  capture->record = {{frame.data, frame.size},
                     frame.wire_size,
                     frame.time_ns,
                     frame.interface,
                     static_cast<unsigned>(frame.link),
                     frame.declared_fcs == wiresum::Frame::fcs_unknown ? -1 : frame.declared_fcs};
  return &capture->record;
}

size_t wiresum_capture_read(wiresum_capture* capture, wiresum_packet* packets, size_t most) {
  const auto burst = capture->read(most);
  std::ranges::transform(burst, packets, wiresum::to_packet);
  return burst.size();
}

const char* wiresum_capture_error(const wiresum_capture* capture) {
  return capture->error[0] != '\0' ? capture->error : nullptr;
}
