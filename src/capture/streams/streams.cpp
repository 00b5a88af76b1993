#include <stdexcept>

#include "capture/streams/stream_parser.hpp"

namespace wiresum::capture {
namespace {

// Only once the storage has stopped growing, and so moving.
void point_frames_at_storage(Parsed& out) noexcept {
  const uint8_t* at = out.storage.data();
  for (Frame& frame : out.frames) {
    frame.data = at;
    at += frame.size;
  }
}

}  // namespace

void StreamParser::parse(Bytes data, uint64_t /*offset*/, Parsed& out) {
  take(data, out);
  out.consumed = data.size();
  point_frames_at_storage(out);
}

void StreamParser::finish(size_t /*left_over*/, uint64_t offset, Parsed& out) {
  take_the_end(out);
  point_frames_at_storage(out);
  if (frame_count_ == 0) {
    throw std::runtime_error("nothing was checked: in " + std::to_string(offset) + " bytes, " +
                             advice());
  }
}

void StreamParser::emit(Bytes bytes, LinkType link, uint8_t flags, Parsed& out) {
  const auto size = static_cast<uint32_t>(bytes.size());
  out.storage.insert(out.storage.end(), bytes.begin(), bytes.end());
  out.frames.push_back(
      {.size = size, .wire_size = size, .number = ++frame_count_, .link = link, .flags = flags});
}

std::unique_ptr<Parser> stream_parser(LineCode code, const StreamOptions& options) {
  return decoding_parser(code, options,
                         code == LineCode::atm_cells
                             ? cell_parser(options.scrambling)
                             : hdlc_parser(stuffing_of(code), options.accm));
}

}  // namespace wiresum::capture
