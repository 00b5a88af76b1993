// The state of the walk through one frame: what has been found, and where the walk stands.
#pragma once

#include <functional>
#include <vector>

#include "framers/carried.hpp"
#include "inspect/ending/signs.hpp"
#include "inspect/walk/link_guess.hpp"
#include "inspect/walk/merges.hpp"

namespace wiresum {

class AtmCircuits;
class FragmentTable;
class PayloadCheck;
class PreemptedFrames;
class Walk;

// Whether the bytes at hand have been on a wire, and what its FCS says. In order of rising trust.
enum class Wire : uint8_t { unknown, unchecked, bad_fcs, good_fcs };

// A frame that has gone by.
struct Origin {
  uint64_t number = 0;
  uint64_t time_ns = 0;
};

// What outlasts one frame.
struct WalkMemory {
  FragmentTable& fragments;
  AtmCircuits& atm;
  PreemptedFrames& preempted;
  // Reports what `visit` finds as belonging to an earlier frame, whose unit is being given up.
  std::function<void(Origin, const std::function<void(Walk&)>& visit)> revisit;
  // How a frame ends that no first reading saw, since it lies in a reassembled unit.
  std::function<Ending(const LinkFrame&, uint64_t path)> judge_ending;
};

// What the other frames have shown about this one.
struct Rulings {
  std::vector<Ending> endings;
  bool is_merged = false;

  void clear() noexcept {
    endings.clear();
    is_merged = false;
  }
};

// A frame, the captured one or one inside it, on whose ending there is no ruling yet.
struct Sighting {
  LinkFrame link;
  uint32_t offset = 0;
  bool in_frame = true;
  uint64_t path = 0;
  uint8_t taken_size = 0;  // of the FCS that the first reading took it to have
  EndingSigns signs;
};

class Walk {
 public:
  static constexpr unsigned max_depth = 32;  // nested headers that can carry another packet
  static constexpr size_t max_findings = 4096;

  // Without memory, each frame stands alone: fragments and cells are not put together.
  explicit Walk(WalkMemory* memory = nullptr) noexcept : memory_(memory) {}

  // Without rulings this is a first reading, which takes each frame for what it shows by itself.
  // Rulings on frames in reassembled units are added to them.
  void start(const Frame& frame, Rulings* rulings = nullptr, Wire wire = Wire::unknown) noexcept;
  // Records the verdict on `unit`, having judged it by what the walk knows and diagnosed it.
  void add(Check check, const Verdict& verdict, Unit unit);
  // The same for a verdict that has no values.
  void add(Check check, const Verdict& verdict) { add(check, verdict, {}); }
  // Notes that the rest of the frame, or its FCS, gives no finding.
  void skip(Reason why) noexcept { skipped_ |= uint32_t{1} << static_cast<unsigned>(why); }
  // The same, for a header that is not all there.
  void skip_short(Unit unit) noexcept { skip(unit.why_short()); }

  // The same, for a protocol that is not read. Only the first is named.
  void pass_over(ProtocolNumber protocol, Reason why = Reason::unknown_protocol) noexcept {
    skip(why);
    if (!passed_over_) passed_over_ = protocol;
  }
  void warn(Warning warning) noexcept {
    warnings_ |= uint32_t{1} << static_cast<unsigned>(warning);
  }
  // The bytes from here on have been on a wire, so no NIC is going to finish their sums.
  void pass_a_wire() noexcept { place_.wire = std::max(place_.wire, Wire::unchecked); }

  // Only the outermost link's addresses are kept.
  void name_link(Address::Kind kind, Bytes source, Bytes destination = {}) noexcept;
  void name_network(Bytes source, Bytes destination) noexcept;

  // Notes a VLAN, a tunnel or the like.
  void pass(uint64_t label) noexcept { path_ = longer_path(path_, label); }
  uint64_t path() const noexcept { return path_; }

  // Runs `visit` one header deeper, unless that is past the limit.
  template <typename Visit>
  void nested(Visit visit) {
    if (depth_ == max_depth) return skip(Reason::too_deep);
    const uint64_t outer_path = path_;
    ++depth_;
    visit();
    --depth_;
    path_ = outer_path;
  }

  // Runs `visit` on bytes that are not in the frame. Offsets then count from `start`.
  template <typename Visit>
  void reassembled(const uint8_t* start, Wire wire_of_parts, Visit visit) {
    const Place outer = place_;
    place_ = {start, true, wire_of_parts};
    visit();
    place_ = outer;
  }

  const Frame& frame() const noexcept { return *frame_; }
  Origin origin() const noexcept { return {frame_->number, frame_->time_ns}; }
  // If there is none, notes that it was wanted.
  WalkMemory* memory() noexcept {
    wanted_memory_ = true;
    return memory_;
  }
  bool wanted_memory() const noexcept { return wanted_memory_; }
  Rulings* rulings() const noexcept { return rulings_; }
  // From the frame's first byte, or the reassembled unit's.
  uint32_t offset_of(Unit unit) const noexcept {
    return static_cast<uint32_t>(unit.data - place_.start);
  }
  unsigned depth() const noexcept { return depth_; }
  Wire wire() const noexcept { return place_.wire; }
  bool in_frame() const noexcept { return !place_.reassembled; }
  std::span<WalkFinding> findings() noexcept { return findings_; }  // valid until the next add()
  uint32_t skipped() const noexcept { return skipped_; }            // a bit for each Reason
  uint32_t warnings() const noexcept { return warnings_; }          // and for each Warning
  ProtocolNumber passed_over() const noexcept { return passed_over_; }
  bool failed() const noexcept;
  const Endpoints& link() const noexcept { return link_; }
  const Endpoints& network() const noexcept { return network_; }
  const Address& outermost_ip_source() const noexcept { return outermost_ip_source_; }

  uint64_t fragment_mark = 0;  // stands for where the last fragment seen belongs
  bool segmented = false;      // inside a segmentation-offload frame, where no sum is final
  bool inbound = false;        // the capturing host received it
  bool loopback = false;       // it never left the capturing host
  bool fcs_only = false;       // a right FCS, or one that is ruled on, ends the walk
  const PayloadCheck* payload_check = nullptr;
  std::optional<Unit> payload;            // see InspectedFrame
  std::optional<LinkLabel> better_label;  // for a frame that is plainly not what it is called

  // What a first reading leaves for others to weigh.
  std::vector<Sighting> sightings;  // outermost first
  std::optional<MergeSuspect> merge_suspect;
  size_t packet_end =
      0;  // of the IP packets so far, by their own lengths, counted like offset_of()

 private:
  struct Place {
    const uint8_t* start = nullptr;
    bool reassembled = false;
    Wire wire = Wire::unknown;
  };

  void judge_offload(WalkFinding& finding) const noexcept;

  WalkMemory* memory_;
  bool wanted_memory_ = false;
  const Frame* frame_ = nullptr;
  Rulings* rulings_ = nullptr;
  std::vector<WalkFinding> findings_;
  Place place_;
  Endpoints link_;
  Endpoints network_;
  Address outermost_ip_source_;
  ProtocolNumber passed_over_;
  uint32_t skipped_ = 0;
  uint32_t warnings_ = 0;
  uint64_t path_ = 0;
  unsigned depth_ = 0;
};

}  // namespace wiresum
