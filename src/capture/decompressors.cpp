#include "capture/compression.hpp"
#include "capture/compression_libraries.hpp"

namespace wiresum::capture {
namespace {

// Zeros may follow a member, as on tape. Says whether anything is left.
bool skip_padding(Bytes& in) noexcept {
  while (!in.empty() && in[0] == 0) in = in.subspan(1);
  return !in.empty();
}

class GzipDecompressor final : public Decompressor {
 public:
  GzipDecompressor() {
    if (inflateInit2(&stream_, gzip_window_bits) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecompressor() override { inflateEnd(&stream_); }

  void run(Bytes& in, MutableBytes& out) override {
    if (at_member_end_) {
      if (!skip_padding(in)) return;
      inflateReset(&stream_);
    }
    const int result =
        advance_stream(stream_, in, out, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    at_member_end_ = result == Z_STREAM_END;
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
      fail_to_decompress("gzip", stream_.msg);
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

class XzDecompressor final : public Decompressor {
 public:
  XzDecompressor() { begin_member(); }
  ~XzDecompressor() override { lzma_end(&stream_); }

  void run(Bytes& in, MutableBytes& out) override {
    if (at_member_end_) {
      if (!skip_padding(in)) return;
      begin_member();
    }
    const lzma_ret result =
        advance_stream(stream_, in, out, [&] { return lzma_code(&stream_, LZMA_RUN); });
    at_member_end_ = result == LZMA_STREAM_END;
    if (result == LZMA_MEMLIMIT_ERROR) {
      throw std::runtime_error(
          "its xz dictionary is over the limit of 128 MiB: pipe it through `xz -dc`");
    }
    if (result != LZMA_OK && result != LZMA_STREAM_END && result != LZMA_BUF_ERROR)
      fail_to_decompress("xz", nullptr);
  }

 private:
  void begin_member() {
    constexpr uint64_t memory_limit = (uint64_t{1} << max_window_log) + (1 << 20);
    if (lzma_stream_decoder(&stream_, memory_limit, 0) != LZMA_OK) throw std::bad_alloc();
  }

  lzma_stream stream_{};
};

class Bzip2Decompressor final : public Decompressor {
 public:
  Bzip2Decompressor() { begin_member(); }
  ~Bzip2Decompressor() override { BZ2_bzDecompressEnd(&stream_); }

  void run(Bytes& in, MutableBytes& out) override {
    if (at_member_end_) {
      if (!skip_padding(in)) return;
      BZ2_bzDecompressEnd(&stream_);
      begin_member();
    }
    const int result = advance_stream(stream_, in, out, [&] { return BZ2_bzDecompress(&stream_); });
    at_member_end_ = result == BZ_STREAM_END;
    if (result != BZ_OK && result != BZ_STREAM_END) fail_to_decompress("bzip2", nullptr);
  }

 private:
  void begin_member() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  bz_stream stream_{};
};

}  // namespace

std::unique_ptr<Decompressor> Decompressor::for_content(Bytes start) {
  constexpr uint32_t gzip_deflate = 0x1f8b08;
  constexpr uint32_t lz4_frame = 0x184d2204;
  if (start.size() < 4) return nullptr;
  const uint32_t magic = le32(start.data());
  if (be32(start.data()) >> 8 == gzip_deflate) return std::make_unique<GzipDecompressor>();
  if (magic == lz4_frame) return std::make_unique<Lz4Decompressor>();
  if (magic == 0x587a37fd) return std::make_unique<XzDecompressor>();
  if (be32(start.data()) >> 8 == 0x425a68 && start[3] >= '1' && start[3] <= '9')
    return std::make_unique<Bzip2Decompressor>();
  // pzstd starts with a skippable frame.
  if (magic == ZSTD_MAGICNUMBER ||
      (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START) {
    return std::make_unique<ZstdDecompressor>();
  }
  return nullptr;
}

}  // namespace wiresum::capture
