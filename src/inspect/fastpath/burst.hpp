// Up to 64 frames that follow one another, laid out for the fast path.
#pragma once

#include "framers/frame.hpp"
#include "framers/unit.hpp"
#include "inspect/fastpath/frame_set.hpp"

namespace wiresum::fastpath {

inline Unit unit_of(const Frames& frames, size_t n) noexcept {
  return {frames.data[n], frames.captured[n], frames.size[n]};
}

// A file has a Frame for each of them. A polled port fills in only the arrays and `first`, and a
// Frame is then made just for those that leave the fast path.
struct Burst : Frames {
  // Null if each frame is like `first`, but for its bytes and its number.
  const Frame* described = nullptr;
  Frame first;
  FrameSet link_changes = 0;  // frames whose interface, link type or flags differ from the last's
  bool times_are_in_order = true;

  // Borrows them.
  void assign(std::span<const Frame> frames) noexcept {
    described = frames.data();
    count = frames.size();
    if (frames.empty()) return;
    first = frames.front();
    uint64_t latest_ns = 0;
    bool goes_back = false;
    uint64_t differences = 0;
    for (size_t n = 0; const Frame& frame : frames) {
      data[n] = frame.data;
      captured[n] = std::min<uint32_t>(frame.size, Unit::max_size);
      size[n++] = std::min<uint32_t>(std::max(frame.size, frame.wire_size), Unit::max_size);
      goes_back |= frame.time_ns < latest_ns;
      latest_ns = frame.time_ns;
      differences |= circumstances_of(frame) ^ circumstances_of(frames.front());
    }
    times_are_in_order = !goes_back;
    link_changes = where(differences == 0 ? 0 : all() - 1, [&](size_t n) {
      return circumstances_of(frames[n]) != circumstances_of(frames[n - 1]);
    });
  }

  FrameSet all() const noexcept { return first_frames(count); }
  Bytes bytes(size_t n) const noexcept { return {data[n], captured[n]}; }

  // It has the time, the link and the flags of frame n.
  const Frame& like(size_t n) const noexcept { return described != nullptr ? described[n] : first; }

  uint64_t number(size_t n) const noexcept {
    return described != nullptr ? described[n].number : first.number + n;
  }

  Frame frame(size_t n) const noexcept {
    if (described != nullptr) return described[n];
    return {data[n],    captured[n],        size[n],    number(n), first.time_ns, first.interface,
            first.link, first.declared_fcs, first.flags};
  }
};

}  // namespace wiresum::fastpath
