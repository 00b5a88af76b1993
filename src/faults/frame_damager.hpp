// Damages a share of the frames that pass, for `corrupt`, `replay` and `measure`.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "faults/injector.hpp"
#include "framers/frame.hpp"

namespace wiresum {

struct DamagePlan {
  ErrorModel model;
  double rate = 1;  // the chance that the model is applied to a frame
  uint64_t seed = 1;
  // Damage only what precedes the FCS and then compute that anew, as a faulty switch does.
  bool refresh_fcs = false;
};

struct DamagedFrame {
  Frame frame;                          // the same but for its bytes and sizes
  Damage damage;                        // with offsets in the frame as captured
  std::optional<Damage::Edit> new_fcs;  // with its offset in the damaged frame
};

// Only the bytes that were on the link are damaged, never a header that the capture added.
// Serves one thread.
class FrameDamager {
 public:
  // `skip_clean_frames` is as for Injector.
  explicit FrameDamager(const DamagePlan& options, bool skip_clean_frames = false);

  // Null if the frame stays as it is; otherwise valid until the next call. The frame ends in
  // `fcs_size` bytes of FCS. What befalls it depends on the seed and on how many came before.
  // Throws std::invalid_argument if the model would change the size of an ATM cell.
  const DamagedFrame* damage(const Frame& frame, size_t fcs_size);
  // With the caller's random numbers, and whatever the rate.
  const DamagedFrame* damage(const Frame& frame, size_t fcs_size, Random& random);

  // The bits open to damage in the longest frame so far.
  uint64_t most_bits() const noexcept { return most_bits_; }
  // Frames that were chosen and had no room for the damage.
  uint64_t too_short() const noexcept { return too_short_; }

 private:
  struct Exposed;

  bool is_in_season(const Frame& frame);
  Exposed expose(const Frame& frame, size_t fcs_size);
  const DamagedFrame* strike(const Frame& frame, size_t fcs_size, const Exposed& part,
                             Random& random);
  void refresh_fcs(size_t fcs_size);

  DamagePlan options_;
  Injector injector_;
  std::optional<uint64_t> start_ns_;
  uint64_t frames_ = 0;
  uint64_t most_bits_ = 0;
  uint64_t too_short_ = 0;
  std::vector<uint8_t> latest_;  // these two are kept for a splice
  std::vector<uint8_t> previous_;
  std::vector<uint8_t> bytes_;
  DamagedFrame result_;
};

}  // namespace wiresum
