// The base of whatever changes some frames of a capture in the light of their findings.
#pragma once

#include "inspect/inspector.hpp"
#include "inspect/repair/replacements.hpp"

namespace wiresum {

class FrameEditor : private Observer {
 public:
  // Unless `options.observe_all`, edit() sees only the frames that fail.
  explicit FrameEditor(const InspectorSettings& options) : inspector_(options, this) {}

  // Takes the frames, which are numbered from 1 without gaps.
  StagedInspector& inspector() noexcept { return inspector_; }

  // No frame up to this number will be edited again.
  virtual uint64_t settled() const noexcept { return inspector_.tally().frames; }
  // Settles the frames up to that number, which have been fed, whatever is still awaited.
  virtual void settle(uint64_t number) {
    if (number > inspector_.tally().frames) inspector_.flush();
  }

  // The caller drops those of settled frames.
  Replacements& replacements() noexcept { return replacements_; }
  const Tally& tally() const noexcept { return inspector_.tally(); }

 protected:
  virtual void edit(const InspectedFrame& inspected) = 0;

  // A copy of the frame, to be changed and written in its place. Called once for a frame at most.
  Replacement& replace(const Frame& frame) { return replacements_.add(frame); }

 private:
  void observe(const InspectedFrame& inspected) final {
    if (!inspected.revisited) edit(inspected);
  }

  StagedInspector inspector_;
  Replacements replacements_;
};

}  // namespace wiresum
