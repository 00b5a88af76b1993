#pragma once

#include <cstdint>
#include <memory>

#include "inspect/walk/link.hpp"

namespace wiresum {

class PayloadCheck;

struct InspectorSettings {
  FcsMode fcs = FcsMode::automatic;
  uint8_t hdlc_fcs_size = 0;  // 2 or 4 bytes; 0 finds out
  bool nni = false;           // ATM headers have a 12-bit VPI
  bool fcs_only = false;      // stop at the link's FCS
  uint32_t mtu = 0;           // a frame that carries more is a giant; 0 for no limit
  std::shared_ptr<const PayloadCheck> payload_check;  // for InspectedFrame::payload
  bool keeps_health = false;                          // see StagedInspector::take_health()
  // Observe every frame, not just those with a finding that fails the run or is `corrected`.
  bool observe_all = false;
  // Observe at least every frame that the dissector reads, and every one with an offloaded sum.
  bool observe_offloaded = false;
  // Copy a frame that leaves a doubt, such as whether it ends in an FCS, and judge it once later
  // frames have settled that. If false, every frame is observed before inspect() returns.
  bool look_ahead = true;
};

}  // namespace wiresum
