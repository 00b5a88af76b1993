// Repairs a capture: its frames, its fragmented datagrams and the presence of its FCS.
#pragma once

#include <map>

#include "inspect/repair/frame_editor.hpp"
#include "inspect/repair/mender.hpp"
#include "inspect/walk/fragments.hpp"

namespace wiresum {

class Repairer final : public FrameEditor {
 public:
  Repairer(InspectorSettings inspector, const RepairPlan& options);

  uint64_t settled() const noexcept override;
  void settle(uint64_t number) override;

  const RepairTally& repairs() const noexcept { return mender_.tally(); }

 private:
  // A frame that holds part of a datagram, kept open until the datagram is whole.
  struct Fragment {
    Frame frame;
    std::vector<Ending> endings;
    bool changed = false;
    bool misplaced = false;  // a restored bit shows that it was filed in the wrong place
  };

  void edit(const InspectedFrame& inspected) override;
  bool strip_fcs(const InspectedFrame& inspected, Replacement& copy);
  void add_fcs(const InspectedFrame& inspected, Replacement& copy);
  // Returns the number of findings that it has dealt with.
  size_t mend_datagram(const Datagram& datagram, Mender::Endings endings, bool looks_wrong);
  void patch(const Datagram::Piece& piece, Bytes datagram);

  RepairPlan::Fcs fcs_;
  Mender mender_;
  Fragment edited_;  // the frame at hand
  std::map<uint64_t, Fragment> fragments_;
};

}  // namespace wiresum
