// What the dissector learns from a frame with no memory of any others, and so on any thread.
#pragma once

#include <memory>

#include "inspect/settings.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

// A walk that takes its frame for what it shows by itself.
class FirstReading {
 public:
  Frame frame;
  LinkFrame link;
  Walk walk;

  void read(const Frame& next, const InspectorSettings& options, bool expects_wrong_fcs);
  // For a caller that fills in the walk itself, with a sighting of the frame.
  Walk& start(const Frame& next, FcsMode mode) noexcept;
  // The walk that the rulings would give, if it has been done. They follow the walk's sightings.
  Walk* under(const Rulings& rulings) noexcept;

 private:
  // A frame that looks to have a wrong FCS is also walked as having one, ahead of that ruling.
  struct WrongFcs {
    Rulings rulings;
    Walk walk;
  };

  std::unique_ptr<WrongFcs> with_wrong_fcs_;
  bool looks_damaged_ = false;
  bool is_read_ = false;  // an ATM cell is not: it means nothing without those before it
};

}  // namespace wiresum
