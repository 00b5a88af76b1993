// gzip, zstd, lz4, xz and bzip2 streams, in both directions.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"

namespace wiresum::capture {

// What `zstd --long` uses. A file that needs more is refused.
inline constexpr int max_window_log = 27;

class Decompressor {
 public:
  // Null if the file's first bytes are not those of a compressed one.
  static std::unique_ptr<Decompressor> for_content(Bytes start);
  virtual ~Decompressor() = default;

  // Advances both. Throws std::runtime_error on damaged data. Members may follow one another.
  virtual void run(Bytes& in, MutableBytes& out) = 0;
  bool at_member_end() const noexcept { return at_member_end_; }

 protected:
  bool at_member_end_ = false;
};

class Compressor {
 public:
  // Null unless the name ends in .gz, .zst, .lz4, .xz or .bz2.
  static std::unique_ptr<Compressor> for_name(std::string_view name);
  virtual ~Compressor() = default;

  // Appends to `out`.
  virtual void run(Bytes in, bool last, std::vector<uint8_t>& out) = 0;
};

}  // namespace wiresum::capture
