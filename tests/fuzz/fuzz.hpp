// What the fuzz targets share.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "base/descriptor.hpp"
#include "capture/error.hpp"
#include "capture/parser.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace wiresum::fuzz {

inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "this no longer holds: %s\n", property);
  std::abort();
}

// A file in memory that has a path.
class MemoryFile {
 public:
  explicit MemoryFile(Bytes bytes) : file_(memfd_create("fuzz", 0)) {
    require(bytes.empty() || write(file_.get(), bytes.data(), bytes.size()) == std::ssize(bytes),
            "a file can be made");
  }
  std::string path() const { return "/proc/self/fd/" + std::to_string(file_.get()); }

 private:
  Descriptor file_;
};

// Frames that each own a buffer of just their size, so that a read past one is seen.
struct OwnedFrames {
  std::vector<Frame> frames;
  std::vector<std::vector<uint8_t>> bytes;
  bool faulty = false;

  bool operator==(const OwnedFrames& other) const {
    const auto same = [](const Frame& a, const Frame& b) {
      return a.number == b.number && a.flags == b.flags && a.wire_size == b.wire_size;
    };
    return faulty == other.faulty && bytes == other.bytes &&
           std::ranges::equal(frames, other.frames, same);
  }
};

inline OwnedFrames parse_in_pieces(capture::Parser& parser, Bytes file, size_t piece_size) {
  OwnedFrames owned;
  size_t offset = 0;
  for (size_t end = 0; !owned.faulty && (end < file.size() || end == 0);) {
    end += piece_size;
    const Bytes part = file.subspan(offset, std::min(end, file.size()) - offset);
    const std::vector<uint8_t> piece(part.begin(), part.end());
    capture::Parsed parsed;
    try {
      parser.parse(piece, offset, parsed);
      offset += parsed.consumed;
      if (end >= file.size()) parser.finish(file.size() - offset, offset, parsed);
    } catch (const std::runtime_error&) {
      owned.faulty = true;
    }
    for (Frame frame : parsed.frames) {
      frame.data = owned.bytes.emplace_back(frame.data, frame.data + frame.size).data();
      owned.frames.push_back(frame);
    }
  }
  return owned;
}

inline std::unique_ptr<capture::Parser> parser_for(Bytes file) {
  if (auto parser = capture::pcap_parser(file)) return parser;
  if (auto parser = capture::pcapng_parser(file)) return parser;
  return capture::erf_parser(file);
}

inline OwnedFrames frames_in(Bytes file) {
  const auto parser = parser_for(file);
  return parser ? parse_in_pieces(*parser, file, file.size()) : OwnedFrames{};
}

}  // namespace wiresum::fuzz
