// The frames of a capture, through the walk alone and through all the stages; and each by itself.
#include "inspect/inspector.hpp"

#include <wiresum/inspector.hpp>

#include "fuzz/fuzz.hpp"

using namespace wiresum;

namespace {

struct Checker final : Observer {
  void observe(const InspectedFrame& inspected) override {
    for (const WalkFinding& finding : inspected.findings) {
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

Tally inspect(std::span<const Frame> frames, bool by_the_walk, bool is_observed = true) {
  Checker checker;
  StagedInspector inspector({.observe_all = by_the_walk}, is_observed ? &checker : nullptr);
  inspector.inspect(frames);
  inspector.finish();
  return inspector.tally();
}

void verify_and_seal(const Frame& frame, FcsMode fcs) {
  bool is_all_good = true;
  const auto note = [&](const Finding& finding) { is_all_good &= finding.status == Status::good; };
  FrameOptions options{.fcs = fcs, .hdlc_fcs = 16, .link = frame.link, .on_finding = note};
  verify(frame);
  verify(frame.bytes(), options);
  options.on_finding = {};
  std::vector<uint8_t> sealed(frame.data, frame.data + frame.size);
  seal(sealed, options);
  fuzz::require(!is_all_good || std::ranges::equal(sealed, frame.bytes()),
                "sealing spares a sound frame");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const fuzz::OwnedFrames owned = fuzz::frames_in({data, size});
  for (const Frame& frame : owned.frames)
    verify_and_seal(frame, size % 2 == 0 ? FcsMode::present : FcsMode::absent);
  // A link takes the fast path's frames only once its first few hundred frames have been seen in
  // full.
  std::vector<Frame> frames = owned.frames;
  while (!frames.empty() && frames.size() < LinkHistory::probe_frames + 2 * owned.frames.size()) {
    frames.push_back(owned.frames[frames.size() % owned.frames.size()]);
    frames.back().number = frames.size();
  }
  const Tally walked = inspect(frames, true);
  fuzz::require(walked.frames == frames.size(), "every frame is counted");
  fuzz::require(inspect(frames, false) == walked, "the fast path agrees with the dissector");
  fuzz::require(inspect(frames, false, false) == walked, "so do its counts of line errors");
  return 0;
}
