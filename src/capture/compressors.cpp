#include "capture/compression_libraries.hpp"
#include "capture/file_name.hpp"

namespace wiresum::capture {
namespace {

// Lets `make` write up to `room` bytes at the end of `out`. It returns how many it wrote.
template <typename Make>
void append_made(std::vector<uint8_t>& out, size_t room, Make make) {
  const size_t before = out.size();
  out.resize(before + room);
  out.resize(before + make(MutableBytes(out).subspan(before)));
}

constexpr size_t output_step = size_t{1} << 17;

// `step` says whether the stream has ended.
template <typename Stream, typename Step>
void compress_all(Stream& stream, Bytes in, bool last, std::vector<uint8_t>& out, Step step) {
  for (bool has_ended = false; last ? !has_ended : !in.empty();) {
    append_made(out, output_step, [&](MutableBytes room) {
      has_ended = advance_stream(stream, in, room, step);
      return output_step - room.size();
    });
  }
}

class XzCompressor final : public Compressor {
 public:
  XzCompressor() {
    constexpr uint32_t quick_preset = 1;  // the default is ten times as slow
    if (lzma_easy_encoder(&stream_, quick_preset, LZMA_CHECK_CRC64) != LZMA_OK)
      throw std::bad_alloc();
  }
  ~XzCompressor() override { lzma_end(&stream_); }

  void run(Bytes in, bool last, std::vector<uint8_t>& out) override {
    compress_all(stream_, in, last, out, [&] {
      const lzma_ret result = lzma_code(&stream_, last ? LZMA_FINISH : LZMA_RUN);
      if (result != LZMA_OK && result != LZMA_STREAM_END) throw std::bad_alloc();
      return result == LZMA_STREAM_END;
    });
  }

 private:
  lzma_stream stream_{};
};

class Bzip2Compressor final : public Compressor {
 public:
  Bzip2Compressor() {
    if (BZ2_bzCompressInit(&stream_, 9, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Compressor() override { BZ2_bzCompressEnd(&stream_); }

  void run(Bytes in, bool last, std::vector<uint8_t>& out) override {
    compress_all(stream_, in, last, out, [&] {
      return BZ2_bzCompress(&stream_, last ? BZ_FINISH : BZ_RUN) == BZ_STREAM_END;
    });
  }

 private:
  bz_stream stream_{};
};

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
    compress_all(stream_, in, last, out,
                 [&] { return deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH) == Z_STREAM_END; });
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

std::unique_ptr<Compressor> Compressor::for_name(std::string_view name) {
  const std::string extension = extension_of(name);
  if (extension == "gz") return std::make_unique<GzipCompressor>();
  if (extension == "zst") return std::make_unique<ZstdCompressor>();
  if (extension == "xz") return std::make_unique<XzCompressor>();
  if (extension == "bz2") return std::make_unique<Bzip2Compressor>();
  if (extension == "lz4") return std::make_unique<Lz4Compressor>();
  return nullptr;
}

}  // namespace wiresum::capture
