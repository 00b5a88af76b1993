// Follows an interface's rx-fcs, which anyone may change while frames wait in a ring.
#pragma once

#include <utility>

#include "ports/kernel/ethtool.hpp"
#include "ports/right_fcs.hpp"

namespace wiresum::ports {

// Serves one receive queue.
class FcsSetting {
 public:
  explicit FcsSetting(const Ethtool& ethtool) : ethtool_(ethtool), known_(read()) {}

  bool is_on() const noexcept { return known_.on; }

  // The kernel is asked only if the last frame is not as the setting would leave it. It answers
  // once any change is complete, so no frame gets ahead of the news.
  bool has_changed(Bytes last_frame) {
    if (!known_.changeable || ends_in_right_fcs(last_frame) == is_on()) return false;
    const Ethtool::Feature now = read();
    return now.changeable && std::exchange(known_, now).on != now.on;
  }

 private:
  Ethtool::Feature read() const { return ethtool_.features({"rx-fcs"}).begin()->second; }

  const Ethtool& ethtool_;
  Ethtool::Feature known_;
};

}  // namespace wiresum::ports
