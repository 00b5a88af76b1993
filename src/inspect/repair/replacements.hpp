// The frames that are to be written in place of a capture's own, in order of number.
#pragma once

#include <algorithm>
#include <deque>
#include <vector>

#include "framers/frame.hpp"

namespace wiresum {

struct Replacement {
  std::vector<uint8_t> bytes;
  uint32_t wire_size = 0;
};

// References stay valid until their frame is dropped. Buffers are used again, since a repair may
// replace every frame.
class Replacements {
 public:
  struct Entry {
    uint64_t number = 0;
    Replacement replacement;
  };

  // A copy of the frame, which comes after all that are here.
  Replacement& add(const Frame& frame) {
    Replacement& copy =
        entries_.emplace_back(Entry{frame.number, {{}, frame.wire_size}}).replacement;
    if (!spare_buffers.empty()) {
      copy.bytes.swap(spare_buffers.back());
      spare_buffers.pop_back();
    }
    copy.bytes.assign(frame.data, frame.data + frame.size);
    return copy;
  }

  // The frame must be here.
  Replacement& of(uint64_t number) noexcept {
    return std::ranges::lower_bound(entries_, number, {}, &Entry::number)->replacement;
  }

  void drop_latest() {
    keep_buffer(entries_.back());
    entries_.pop_back();
  }
  void drop_up_to(uint64_t number) {
    for (; !entries_.empty() && entries_.front().number <= number; entries_.pop_front()) {
      keep_buffer(entries_.front());
    }
  }

  auto begin() noexcept { return entries_.begin(); }
  auto end() noexcept { return entries_.end(); }
  auto begin() const noexcept { return entries_.begin(); }
  auto end() const noexcept { return entries_.end(); }

 private:
  void keep_buffer(Entry& entry) {
    constexpr size_t most_buffers = 4096;
    constexpr size_t largest_buffer = 2048;
    std::vector<uint8_t>& bytes = entry.replacement.bytes;
    if (spare_buffers.size() < most_buffers && bytes.capacity() <= largest_buffer)
      spare_buffers.push_back(std::move(bytes));
  }

  std::deque<Entry> entries_;
  // Threads take turns here, and a buffer in another core's cache is slower than a new one.
  static inline thread_local std::vector<std::vector<uint8_t>> spare_buffers;
};

}  // namespace wiresum
