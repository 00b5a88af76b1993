// The one walk over bursts of frames that audit, live, fix and measure share.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "framers/frame.hpp"
#include "inspect/ending/link_history.hpp"
#include "inspect/finding.hpp"
#include "inspect/tally.hpp"

namespace wiresum {

class PayloadCheck;

struct InspectorOptions {
  FcsMode fcs = FcsMode::automatic;
  uint8_t hdlc_fcs_size = 0;  // 2 or 4 bytes; 0 finds out
  bool nni = false;           // ATM headers have a 12-bit VPI
  bool fcs_only = false;      // stop at the link's FCS
  uint32_t mtu = 0;           // a frame that carries more is a giant; 0 for no limit
  std::shared_ptr<const PayloadCheck> payload_check;  // for InspectedFrame::payload
  // Observe every frame, not just those with a finding that fails the run or is `corrected`.
  bool observe_all = false;
  // Observe at least every frame that is not plain, sound TCP or UDP.
  bool observe_unusual = false;
  // Copy a frame that leaves a doubt, such as whether it ends in an FCS, and judge it once later
  // frames have settled that. If false, every frame is observed before inspect() returns.
  bool look_ahead = true;
};

// What screen() learnt about a frame. Only the inspector reads it.
struct Screening {
  uint8_t bits = 0;
};

// The arithmetic on the commonest frames, which needs no state and so may run on any thread.
void screen(std::span<const Frame> frames, const InspectorOptions& options,
            Screening* screenings) noexcept;

// Serves one input on one thread at a time. Frames are observed in order, and the findings do not
// depend on how the input is cut into bursts.
class Inspector {
 public:
  explicit Inspector(const InspectorOptions& options = {}, Observer* observer = nullptr);
  ~Inspector();

  void inspect(std::span<const Frame> frames);
  void inspect(std::span<const Frame> frames, const Screening* screenings);

  // Judges the frames held for look-ahead on the evidence so far, as when a live link falls idle.
  void flush();
  // Ends the input: flushes, and counts unfinished datagrams and PDUs as unverifiable.
  void finish();

  const InspectorOptions& options() const noexcept;
  const Tally& tally() const noexcept;
  std::vector<FcsDecision> fcs_decisions() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace wiresum
