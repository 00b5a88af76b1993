// What the compressors and the decompressors share.
#pragma once

#define ZLIB_CONST
#include <bzlib.h>
#include <lz4frame.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <stdexcept>
#include <string>

#include "capture/compression.hpp"

namespace wiresum::capture {

inline constexpr int gzip_window_bits = 16 + MAX_WBITS;

template <typename T, auto free>
using Owned = std::unique_ptr<T, decltype([](T* context) { free(context); })>;

[[noreturn]] inline void fail_to_decompress(const std::string& format, const char* why) {
  throw std::runtime_error("damaged " + format + " data: " + (why != nullptr ? why : "unreadable"));
}

inline size_t checked_zstd(size_t result) {
  if (ZSTD_getErrorCode(result) == ZSTD_error_frameParameter_windowTooLarge) {
    throw std::runtime_error(
        "its zstd window is over the limit of 128 MiB: pipe it through `zstd -dc --long=31`");
  }
  if (ZSTD_isError(result) != 0) fail_to_decompress("zstd", ZSTD_getErrorName(result));
  return result;
}

inline size_t checked_lz4(size_t result) {
  if (LZ4F_isError(result) != 0) fail_to_decompress("lz4", LZ4F_getErrorName(result));
  return result;
}

// liblzma and libbz2 name the ends of their buffers as zlib does.
template <typename Stream, typename Step>
auto advance_stream(Stream& stream, Bytes& in, MutableBytes& out, Step step) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<uint8_t*>(in.data()));
  stream.avail_in = static_cast<decltype(stream.avail_in)>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = static_cast<decltype(stream.avail_out)>(out.size());
  const auto result = step();
  in = in.last(stream.avail_in);
  out = out.last(stream.avail_out);
  return result;
}

}  // namespace wiresum::capture
