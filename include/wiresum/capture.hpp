// Reads and writes capture files, in constant memory. pkg-config name: wiresum-capture.
//
// Each object serves one thread at a time, and once moved from can only be assigned to or
// destroyed. Errors are std::runtime_error, and name the file.
#pragma once

#include <wiresum/common.h>
#include <wiresum/frame.hpp>

#include <iterator>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace wiresum {

// A range that can be gone through once:
//
//   for (const Frame& frame : capture) ...
//   for (std::span<const Frame> burst : capture.bursts()) ...
//
// A frame or burst is valid until the next is read: to keep a frame, copy its bytes.
// A fault in the file, as when it is cut off, is thrown once every frame before it has been given.
class WIRESUM_API Capture {
 public:
  class FrameIterator;
  class BurstIterator;

  // pcap, pcapng or ERF, plain or compressed; other formats if Wireshark's editcap is installed.
  // "-" is standard input.
  explicit Capture(const std::string& path);
  Capture(Capture&&) noexcept;
  Capture& operator=(Capture&&) noexcept;
  ~Capture();

  // The next frames, up to `most` of them. Empty only at the end, or if `most` is 0.
  std::span<const Frame> read(size_t most = SIZE_MAX);

  FrameIterator begin();
  std::default_sentinel_t end() const noexcept { return {}; }
  BurstIterator bursts() &;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

class Capture::FrameIterator {
 public:
  using value_type = Frame;
  using difference_type = std::ptrdiff_t;

  explicit FrameIterator(Capture& capture) : capture_(&capture) { ++*this; }

  const Frame& operator*() const noexcept { return *frame_; }
  const Frame* operator->() const noexcept { return frame_; }
  FrameIterator& operator++() {
    const std::span<const Frame> next = capture_->read(1);
    frame_ = next.empty() ? nullptr : next.data();
    return *this;
  }
  void operator++(int) { ++*this; }
  bool operator==(std::default_sentinel_t /*end*/) const noexcept { return frame_ == nullptr; }

 private:
  Capture* capture_;
  const Frame* frame_ = nullptr;
};

// It is its own range.
class Capture::BurstIterator {
 public:
  using value_type = std::span<const Frame>;
  using difference_type = std::ptrdiff_t;

  explicit BurstIterator(Capture& capture) noexcept : capture_(&capture) {}

  BurstIterator begin() const { return ++BurstIterator(*capture_); }
  std::default_sentinel_t end() const noexcept { return {}; }

  value_type operator*() const noexcept { return burst_; }
  BurstIterator& operator++() {
    burst_ = capture_->read();
    return *this;
  }
  void operator++(int) { ++*this; }
  bool operator==(std::default_sentinel_t /*end*/) const noexcept { return burst_.empty(); }

 private:
  Capture* capture_;
  value_type burst_;
};

inline Capture::FrameIterator Capture::begin() { return FrameIterator(*this); }
inline Capture::BurstIterator Capture::bursts() & { return BurstIterator(*this); }

// Only pcapng holds all that a Frame says, though it numbers the interfaces as they first appear.
// pcap has one link type and one FCS for the whole file, and no interfaces, flags or comments. ERF
// takes only frames that are ERF records.
enum class FileFormat : uint8_t { by_name, pcap, pcapng, erf };

// The file appears when it is closed, and until then any that has its name stays as it is.
class WIRESUM_API CaptureWriter {
 public:
  // It is pcapng unless its name asks for another format, and is compressed if the name ends in
  // .gz, .zst, .lz4, .xz or .bz2. "-" is standard output.
  explicit CaptureWriter(const std::string& path, FileFormat format = FileFormat::by_name);
  CaptureWriter(CaptureWriter&&) noexcept;
  CaptureWriter& operator=(CaptureWriter&&) noexcept;
  // Closes it, unless no frame was written, a write has failed or an exception is on its way. Only
  // close() can report an error.
  ~CaptureWriter();

  // Throws std::invalid_argument, and writes nothing, for a frame that the format cannot hold.
  void write(const Frame& frame, std::string_view comment = {});
  void close();
  // In place of close(): no file appears.
  void discard() noexcept;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace wiresum
