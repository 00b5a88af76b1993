// The HDLC and ATM receivers. LINE_CODE names which.
#include "capture/streams/streams.hpp"

#include "fuzz/fuzz.hpp"
#include "inspect/inspector.hpp"

using namespace wiresum;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const auto receive = [&](size_t piece_size) {
    return fuzz::parse_in_pieces(*capture::stream_parser(LineCode::LINE_CODE), {data, size},
                                 piece_size);
  };
  const fuzz::OwnedFrames whole = receive(size + 1);
  fuzz::require(receive(1 + size % 61) == whole, "pieces do not matter");
  StagedInspector inspector;
  inspector.inspect(whole.frames);
  inspector.finish();
  fuzz::require(inspector.tally().frames == whole.frames.size(), "every frame is counted");
  return 0;
}
