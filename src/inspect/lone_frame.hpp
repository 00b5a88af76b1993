// Judges a frame as if it were the only one of its input, with memory that is used again.
#pragma once

#include "inspect/ending/link_history.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

class LoneFrame {
 public:
  // The result borrows the frame, and is valid until the next call.
  Walk& walk(const Frame& frame, const LinkFrame& link, bool seeks_mistakes = true);
  std::span<const Ending> endings() const noexcept { return rulings_.endings; }

 private:
  Walk walk_;
  Rulings rulings_;
  LinkHistory history_{{}, {}, false};
};

}  // namespace wiresum
