// Judges frames for audit, live, fix and measure. fastpath/stateless_pass.hpp has the stage that
// may run on any thread. This is the last stage, which takes the frames in order.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "framers/frame.hpp"
#include "inspect/ending/link_history.hpp"
#include "inspect/finding.hpp"
#include "inspect/health/health.hpp"
#include "inspect/settings.hpp"
#include "inspect/tally.hpp"

namespace wiresum {

namespace fastpath {
struct Burst;
class StatelessPass;
}  // namespace fastpath

// Serves one input on one thread at a time. Frames are observed in order, and the findings do not
// depend on how the input is cut into bursts.
class StagedInspector {
 public:
  explicit StagedInspector(const InspectorSettings& options = {}, Observer* observer = nullptr);
  ~StagedInspector();

  void inspect(std::span<const Frame> frames);
  void inspect(const fastpath::Burst& burst);
  // The same for frames that have been read already, perhaps on another thread, with these options.
  void inspect(fastpath::StatelessPass& pass);

  // Judges the frames held for look-ahead on the evidence so far, as when a live link falls idle.
  void flush();
  // Ends the input: flushes, and counts unfinished datagrams and PDUs as unverifiable.
  void finish();

  const InspectorSettings& options() const noexcept;
  const Tally& tally() const noexcept;
  std::vector<FcsDecision> fcs_decisions() const;
  // Of the frames since the last call, if the options ask for it.
  Health take_health();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace wiresum
