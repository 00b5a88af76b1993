// Mends check fields, from the innermost layer outwards, and changes no other byte.
#pragma once

#include <bitset>

#include "inspect/tally.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

struct Datagram;

struct RepairPlan {
  enum class Fcs : uint8_t { keep, add, strip };  // of Ethernet frames

  std::bitset<check_count> checks = std::bitset<check_count>().set();
  bool offloaded_only = false;
  bool correct_bits = false;  // restore the bits that a CRC locates, rather than reseal over them
  Fcs fcs = Fcs::keep;
};

// What became of a check that was not simply good.
enum class Mending : uint8_t {
  resealed,      // was bad
  filled_in,     // was offloaded
  bit_restored,  // with correct_bits
  updated,       // was right, or came right, over bytes that were mended
  // Left as it was:
  not_chosen,
  malformed,
  scattered,  // over frames that could not all be changed
  adler32,
  doubtful,  // its bytes may be no FCS
  reported,  // by the capturing hardware, or missing
};
inline constexpr size_t mending_count = static_cast<size_t>(Mending::reported) + 1;

struct RepairTally {
  Tally::ByCheck<CountsBy<Mending, mending_count>> checks;
  uint64_t frames_changed = 0;
  uint64_t fcs_added = 0;
  uint64_t frames_padded = 0;
  uint64_t fcs_stripped = 0;
  uint64_t bad_fcs_stripped = 0;  // of those
  uint64_t fcs_not_stripped = 0;  // since it lies before a trailer, or may be data
  uint64_t not_ethernet = 0;      // frames whose FCS could not be added or stripped
  uint64_t failures_left = 0;     // checks that still fail the run
};

// Mends one unit at a time.
class Mender {
 public:
  using Endings = std::span<const Ending>;

  explicit Mender(const RepairPlan& options) noexcept : options_(options) {}

  // `found` is what the inspector found in the frame, which `bytes` is a copy of. Findings on
  // reassembled units are passed over. Says whether it changed anything.
  bool mend_frame(const Frame& frame, Endings endings, MutableBytes bytes,
                  std::span<const WalkFinding> found);
  // Returns the number of its findings.
  size_t mend_datagram(Datagram& datagram, Endings endings);
  // Overwrites part of a frame, and keeps right whatever checks were right.
  void patch_frame(const Frame& frame, Endings endings, MutableBytes bytes, size_t offset,
                   Bytes patch);
  // Says whether it restored a bit that the frame's FCS locates.
  bool restore_fcs_bit(const InspectedFrame& inspected, MutableBytes bytes);
  // The findings, or the mark of its fragment, as the frame is now. Valid until the next call.
  Walk& walk_frame(const Frame& frame, Endings endings, Bytes bytes);
  void leave(const WalkFinding& finding, Mending why) noexcept;

  RepairTally& tally() noexcept { return tally_; }
  const RepairTally& tally() const noexcept { return tally_; }
  bool restored_a_bit() const noexcept { return restored_a_bit_; }  // in the last unit mended

 private:
  // The stretch of the unit at hand in which bytes have been written.
  struct Changes {
    size_t begin = SIZE_MAX;
    size_t end = 0;

    void add(size_t offset, size_t size) noexcept {
      begin = std::min(begin, offset);
      end = std::max(end, offset + size);
    }
    bool any() const noexcept { return end != 0; }
    bool lie_under(const WalkFinding& finding) const noexcept {
      return begin < size_t{finding.unit_offset} + finding.covered_end && end > finding.unit_offset;
    }
  };

  template <typename Rewalk>
  bool mend(MutableBytes bytes, Rewalk rewalk);
  template <typename Rewalk>
  bool restore_bit(const WalkFinding& finding, MutableBytes bytes, Rewalk rewalk);
  template <typename Rewalk>
  void restore_bits(MutableBytes bytes, Rewalk rewalk);
  template <typename Rewalk>
  void reseal(MutableBytes bytes, Rewalk rewalk);
  std::span<const WalkFinding> rewalk_frame(const Frame& frame, Bytes bytes);
  void remember(std::span<const WalkFinding> findings);
  bool is_chosen(const WalkFinding& finding) const noexcept;
  bool may_be_data(const WalkFinding& finding) const noexcept;
  void adopt(Endings endings, bool reassembled = false) noexcept;
  void start_walk(Wire wire);

  RepairPlan options_;
  RepairTally tally_;
  Walk walk_;
  Frame walked_;
  Endings endings_;  // of the unit at hand
  bool is_reassembled_ = false;
  Rulings rulings_;
  std::vector<WalkFinding> before_;
  Changes changes_;
  bool restored_a_bit_ = false;
};

}  // namespace wiresum
