#include "capture/compression.hpp"

#define ZLIB_CONST
#include <lz4frame.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <stdexcept>
#include <string>

#include "capture/file_name.hpp"

namespace wiresum::capture {
namespace {

constexpr int gzip_window_bits = 16 + MAX_WBITS;

template <typename T, auto free>
using Owned = std::unique_ptr<T, decltype([](T* context) { free(context); })>;

[[noreturn]] void fail(const std::string& format, const char* why) {
  throw std::runtime_error("damaged " + format + " data: " + (why != nullptr ? why : "unreadable"));
}

size_t checked_zstd(size_t result) {
  if (ZSTD_getErrorCode(result) == ZSTD_error_frameParameter_windowTooLarge) {
    throw std::runtime_error(
        "its zstd window is over the limit of 128 MiB: pipe it through `zstd -dc --long=31`");
  }
  if (ZSTD_isError(result) != 0) fail("zstd", ZSTD_getErrorName(result));
  return result;
}

size_t checked_lz4(size_t result) {
  if (LZ4F_isError(result) != 0) fail("lz4", LZ4F_getErrorName(result));
  return result;
}

class GzipDecompressor final : public Decompressor {
 public:
  GzipDecompressor() {
    if (inflateInit2(&stream_, gzip_window_bits) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecompressor() override { inflateEnd(&stream_); }

  void run(Bytes& in, MutableBytes& out) override {
    if (at_member_end_) {
      while (!in.empty() && in[0] == 0) in = in.subspan(1);  // padding, as on tape
      if (in.empty()) return;
      inflateReset(&stream_);
    }
    stream_.next_in = in.data();
    stream_.avail_in = static_cast<uInt>(in.size());
    stream_.next_out = out.data();
    stream_.avail_out = static_cast<uInt>(out.size());
    const int result = inflate(&stream_, Z_NO_FLUSH);
    in = in.last(stream_.avail_in);
    out = out.last(stream_.avail_out);
    at_member_end_ = result == Z_STREAM_END;
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
      fail("gzip", stream_.msg);
  }

 private:
  z_stream stream_{};
};

class ZstdDecompressor final : public Decompressor {
 public:
  ZstdDecompressor() : context_(ZSTD_createDCtx()) {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, max_window_log);
  }

  void run(Bytes& in, MutableBytes& out) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const size_t wanted = checked_zstd(ZSTD_decompressStream(context_.get(), &to, &from));
    if (from.pos + to.pos != 0) at_member_end_ = wanted == 0;
    in = in.subspan(from.pos);
    out = out.subspan(to.pos);
  }

 private:
  Owned<ZSTD_DCtx, ZSTD_freeDCtx> context_;
};

class Lz4Decompressor final : public Decompressor {
 public:
  Lz4Decompressor() {
    LZ4F_dctx* context = nullptr;
    checked_lz4(LZ4F_createDecompressionContext(&context, LZ4F_VERSION));
    context_.reset(context);
  }

  void run(Bytes& in, MutableBytes& out) override {
    size_t taken = in.size();
    size_t made = out.size();
    const size_t wanted =
        checked_lz4(LZ4F_decompress(context_.get(), out.data(), &made, in.data(), &taken, nullptr));
    if (taken + made != 0) at_member_end_ = wanted == 0;
    in = in.subspan(taken);
    out = out.subspan(made);
  }

 private:
  Owned<LZ4F_dctx, LZ4F_freeDecompressionContext> context_;
};

// Lets `make` write up to `room` bytes at the end of `out`. It returns how many it wrote.
template <typename Make>
void append_made(std::vector<uint8_t>& out, size_t room, Make make) {
  const size_t before = out.size();
  out.resize(before + room);
  out.resize(before + make(MutableBytes(out).subspan(before)));
}

constexpr size_t output_step = size_t{1} << 17;

class GzipCompressor final : public Compressor {
 public:
  GzipCompressor() {
    if (deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window_bits, 8,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~GzipCompressor() override { deflateEnd(&stream_); }

  void run(Bytes in, bool last, std::vector<uint8_t>& out) override {
    stream_.next_in = in.data();
    stream_.avail_in = static_cast<uInt>(in.size());
    do {
      append_made(out, output_step, [&](MutableBytes room) {
        stream_.next_out = room.data();
        stream_.avail_out = static_cast<uInt>(room.size());
        deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH);
        return room.size() - stream_.avail_out;
      });
    } while (stream_.avail_out == 0);
  }

 private:
  z_stream stream_{};
};

class ZstdCompressor final : public Compressor {
 public:
  ZstdCompressor() : context_(ZSTD_createCCtx()) {
    if (!context_) throw std::bad_alloc();
  }

  void run(Bytes in, bool last, std::vector<uint8_t>& out) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    for (size_t pending = 1; from.pos < from.size || (last && pending != 0);) {
      append_made(out, output_step, [&](MutableBytes room) {
        ZSTD_outBuffer to{room.data(), room.size(), 0};
        pending = checked_zstd(
            ZSTD_compressStream2(context_.get(), &to, &from, last ? ZSTD_e_end : ZSTD_e_continue));
        return to.pos;
      });
    }
  }

 private:
  Owned<ZSTD_CCtx, ZSTD_freeCCtx> context_;
};

class Lz4Compressor final : public Compressor {
 public:
  Lz4Compressor() {
    LZ4F_cctx* context = nullptr;
    checked_lz4(LZ4F_createCompressionContext(&context, LZ4F_VERSION));
    context_.reset(context);
  }

  void run(Bytes in, bool last, std::vector<uint8_t>& out) override {
    append_made(
        out, LZ4F_HEADER_SIZE_MAX + LZ4F_compressBound(in.size(), nullptr), [&](MutableBytes to) {
          const size_t room = to.size();
          const auto made = [&](size_t result) { to = to.subspan(checked_lz4(result)); };
          LZ4F_cctx* context = context_.get();
          if (!begun_) made(LZ4F_compressBegin(context, to.data(), to.size(), nullptr));
          begun_ = true;
          if (!in.empty()) {
            made(LZ4F_compressUpdate(context, to.data(), to.size(), in.data(), in.size(), nullptr));
          }
          if (last) made(LZ4F_compressEnd(context, to.data(), to.size(), nullptr));
          return room - to.size();
        });
  }

 private:
  Owned<LZ4F_cctx, LZ4F_freeCompressionContext> context_;
  bool begun_ = false;
};

}  // namespace

std::unique_ptr<Decompressor> Decompressor::for_content(Bytes start) {
  constexpr uint32_t gzip_deflate = 0x1f8b08;
  constexpr uint32_t lz4_frame = 0x184d2204;
  if (start.size() < 4) return nullptr;
  const uint32_t magic = le32(start.data());
  if (be32(start.data()) >> 8 == gzip_deflate) return std::make_unique<GzipDecompressor>();
  if (magic == lz4_frame) return std::make_unique<Lz4Decompressor>();
  // pzstd starts with a skippable frame.
  if (magic == ZSTD_MAGICNUMBER ||
      (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START) {
    return std::make_unique<ZstdDecompressor>();
  }
  return nullptr;
}

std::unique_ptr<Compressor> Compressor::for_name(std::string_view name) {
  const std::string extension = extension_of(name);
  if (extension == "gz") return std::make_unique<GzipCompressor>();
  if (extension == "zst") return std::make_unique<ZstdCompressor>();
  if (extension == "lz4") return std::make_unique<Lz4Compressor>();
  return nullptr;
}

}  // namespace wiresum::capture
