// The bytes of a file or a pipe, decompressed if they need to be.
//
// Nothing is memory-mapped: a mapped file that shrinks kills its reader with SIGBUS.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/stop.hpp"
#include "capture/compression.hpp"
#include "capture/converter.hpp"
#include "capture/page_buffer.hpp"

namespace wiresum::capture {

// Errors are std::runtime_error, and do not name the file.
class Input {
 public:
  // "-" is standard input. After a stop, reading fails as "interrupted".
  explicit Input(const std::string& path, StopTest is_stopped = {});

  // The first `size` bytes, or all there are. Only before the first read.
  Bytes peek(size_t size);
  // The next bytes. From a pipe, as many as have come; none only at the end.
  size_t read(MutableBytes into);

  // Starts again, with the pcapng that editcap makes of the bytes. Only before the first read.
  // False if editcap is not installed. It needs a file in which it can seek: if `may_copy`, a
  // temporary one is made of a pipe or of what is decompressed.
  bool convert(bool may_copy);

  // A plain regular file, which any number of threads may read at once.
  bool is_random_access() const noexcept { return file_size_ && !decompressor_; }
  // Short only at the end.
  size_t read_at(uint64_t offset, MutableBytes into);

  std::optional<uint64_t> file_size() const noexcept { return file_size_; }  // when opened
  uint64_t file_bytes_read() const noexcept { return file_bytes_read_; }

 private:
  void wait_unless_stopped();
  size_t read_file(MutableBytes into);
  size_t decode(MutableBytes into);
  Descriptor copy_to_temporary_file();

  Descriptor file_;
  StopTest is_stopped_;
  std::optional<std::chrono::steady_clock::time_point> grace_ends_;
  std::optional<uint64_t> file_size_;
  std::atomic<uint64_t> file_bytes_read_ = 0;
  std::unique_ptr<Converter> converter_;
  std::unique_ptr<Decompressor> decompressor_;
  PageBuffer compressed_;
  Bytes undecoded_;  // of compressed_
  uint64_t decoded_size_ = 0;
  std::string damage_;  // held back until the bytes before it have been read
  std::vector<uint8_t> peeked_;
  size_t peeked_read_ = 0;
};

}  // namespace wiresum::capture
