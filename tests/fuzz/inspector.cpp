// The frames of a capture, through the walk alone and through all the stages.
#include "inspect/inspector.hpp"

#include "fuzz/fuzz.hpp"

using namespace wiresum;

namespace {

struct Checker final : Observer {
  void observe(const InspectedFrame& inspected) override {
    for (const Finding& finding : inspected.findings) {
      if (finding.reassembled || inspected.revisited || !finding.has_values()) continue;
      const size_t size = inspected.frame.size;
      fuzz::require(finding.field.offset + finding.field.size() <= size,
                    "a field lies in its frame");
      fuzz::require(finding.field.read(inspected.frame.data) == finding.stored,
                    "a field holds what is reported");
      fuzz::require(finding.cause != Cause::single_bit || finding.byte < size,
                    "a flipped bit lies in its frame");
    }
  }
};

Tally inspect(std::span<const Frame> frames, bool by_the_walk) {
  Checker checker;
  Inspector inspector({.observe_all = by_the_walk}, &checker);
  inspector.inspect(frames);
  inspector.finish();
  return inspector.tally();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const fuzz::OwnedFrames owned = fuzz::frames_in({data, size});
  const Tally walked = inspect(owned.frames, true);
  fuzz::require(walked.frames == owned.frames.size(), "every frame is counted");
  fuzz::require(inspect(owned.frames, false) == walked, "the outlines agree with the walk");
  return 0;
}
