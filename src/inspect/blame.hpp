// Where the fault behind each failed frame most likely lies, on the evidence of all of them.
#pragma once

#include <map>
#include <vector>

#include "inspect/finding.hpp"
#include "inspect/tally.hpp"

namespace wiresum {

inline constexpr size_t suspect_count = static_cast<size_t>(Suspect::unknown) + 1;

// Why a suspect is named.
enum class Ground : uint8_t {
  // link
  faint_noise,
  bursts,
  reported,
  cut_short,
  // upstream
  stomped,
  // sender
  mistake,  // that the cause names
  fcs_always_wrong,
  fixed_sum,
  lost_carry,
  payload_left_out,
  // middlebox
  under_good_fcs,
  // capture
  no_fcs_after_all,
  after_the_tap,
  zeroed,
  // unknown
  inverted_once,
  fcs_never_right,
  somewhere_on_the_path,
  wrong_lengths,
};
inline constexpr size_t ground_count = static_cast<size_t>(Ground::wrong_lengths) + 1;
std::string_view name(Ground ground) noexcept;
Suspect suspect_on(Ground ground) noexcept;

// How a frame failed. Only its outermost failure counts: the others mostly follow from it.
struct Pattern {
  Check check{};
  Status status = Status::bad;
  Cause cause = Cause::none;
  Mistakes mistakes;

  static Pattern of(const WalkFinding& finding) noexcept {
    return {finding.check, finding.status, finding.cause, finding.mistakes};
  }
  static Pattern of(const LineError& /*error*/) noexcept {
    return {Check::eth_fcs, Status::bad, Cause::single_bit};
  }
  auto operator<=>(const Pattern&) const = default;
};

// The first that fails. There must be one.
const WalkFinding& outermost_failure(const InspectedFrame& failed) noexcept;
// The addresses at the layer of a check, or else the nearest there are.
const Endpoints& endpoints_for(Check check, const InspectedFrame& inspected) noexcept;

// Memory is bounded: past `max_senders`, the senders with the fewest failures are settled early.
class Blame {
 public:
  static constexpr size_t max_senders = 4096;

  struct Count {
    Pattern pattern;
    Ground ground{};
    uint64_t frames = 0;
  };

  // Gives the ground as it stands so far. Frames of one file or port have the same `input`.
  Ground add(const InspectedFrame& failed, uint32_t input);
  void add(const LineError& error, uint32_t input);
  // The most frequent first.
  std::vector<Count> counts() const;
  CountsBy<Suspect, suspect_count> suspects() const;
  // Takes on what another has concluded.
  void add(const Count& count) { settled_[{count.pattern, count.ground}] += count.frames; }

 private:
  // One kind of failed frame: all that its ground depends on, apart from the other frames.
  struct Case {
    Pattern pattern;
    Ground alone{};  // by itself
    PacketState packet = PacketState::unverified;

    auto operator<=>(const Case&) const = default;
  };

  // What the failures of one sender, or one link, have in common.
  struct Evidence {
    uint64_t frames = 0;
    // Of an FCS.
    uint64_t intact = 0;
    uint64_t damaged = 0;
    uint64_t located = 0;
    bool was_ever_right = false;
    // Of a sum: frames that fit each explanation.
    uint64_t same_sum_other_payload = 0;
    uint64_t same_sum_same_change = 0;
    uint64_t payload_left_out = 0;
    std::array<uint64_t, 2> carry_lost{};  // by the byte order of the sender's words
    uint32_t latest_stored = 0;
    uint32_t latest_expected = 0;
    std::array<uint16_t, 8> latest_stripes{};  // the sums of the parts of the packet
    uint32_t latest_size = 0;
    unsigned latest_change = 0;  // a bit for each stripe

    void add_fcs(const Case& failure, bool was_right) noexcept;
    void add_sum(const WalkFinding& finding, Bytes unit, const Endpoints& ip) noexcept;
    bool is_always_wrong(bool is_faint) const noexcept;
    std::optional<Ground> fault_in_sums() const noexcept;
  };

  struct Link {
    uint32_t input = 0;
    uint32_t interface = 0;
    Check check{};

    auto operator<=>(const Link&) const = default;
  };
  struct Sender {
    Evidence evidence;
    std::map<Case, uint64_t> cases;
  };
  using Senders = std::map<std::pair<Link, Address>, Sender>;

  Senders::value_type& sender_of(const Link& link, const Address& address);
  Ground ground_of(const Case& failure, const Senders::value_type& sender) const;
  void make_room();

  std::map<Link, Evidence> links_;
  Senders senders_;
  std::map<std::pair<Pattern, Ground>, uint64_t> settled_;
};

}  // namespace wiresum
