// Weighs what each frame shows of its ending against the other frames of its sender and its link.
//
// A CRC-32 that matches settles it for that frame, and so does a sound packet that leaves no room.
// The hard case is the frame with room and no match. docs/frame-endings.md has the rules.
#pragma once

#include <vector>

#include "inspect/ending/signs.hpp"
#include "inspect/fastpath/frame_set.hpp"

namespace wiresum {

// How the frames of one interface were judged.
struct FcsDecision {
  enum class Basis : uint8_t { evidence, declared, option };

  uint32_t interface = 0;
  LinkType link{};
  Medium medium = Medium::unknown;
  Basis basis = Basis::evidence;
  uint8_t fcs_size = 0;         // 0: its frames carry none
  uint64_t matched = 0;         // frames with a right FCS
  uint64_t mismatched = 0;      // frames taken to have a wrong one
  uint64_t before_trailer = 0;  // those of both kinds in which a tap's trailer follows it
  uint64_t without = 0;         // frames taken to have none, such as those the capturing host sent
  uint64_t trailers = 0;        // those of `without` that end in bytes which could be a wrong FCS
  uint64_t snapped = 0;         // frames whose end was not captured

  FcsDecision& operator+=(const FcsDecision& other) noexcept;
  bool operator==(const FcsDecision&) const = default;
};

// The frames of one interface in one direction, or of one tunnel. Each is examined once, in order,
// and judged then or later.
class LinkHistory {
 public:
  // How many frames are seen before one that leaves a doubt is judged.
  static constexpr uint64_t probe_frames = 256;
  // The same, while most have just the room for an FCS and none has shown one.
  static constexpr uint64_t long_probe_frames = 4096;

  // All its frames have the medium and the claim of this one.
  LinkHistory(const LinkFrame& link, const FcsDecision& decision, bool is_tunnel) noexcept;

  // Starts again as the history of another link, and keeps its memory.
  void restart(const LinkFrame& link, bool is_tunnel) noexcept;

  // The search for a MAC's mistakes is dear, and of no use on an FCS that is about to be replaced.
  void forgo_searches() noexcept { search_credit_ = 0; }

  // Completes the signs, and counts them.
  void examine(const LinkFrame& link, EndingSigns& signs);
  // `waited` is how many frames have come since.
  bool can_judge(const EndingSigns& signs, size_t waited) const noexcept;
  Ending judge(const EndingSigns& signs) noexcept;
  void end_probe() noexcept { is_probing_ = false; }

  // The fast path's frames can skip examine() and judge(), except those that this gives. The answer
  // holds until a frame is examined.
  fastpath::FrameSet must_see(const fastpath::Endings& frames) const noexcept;
  // Those of an interface come in runs. `frames` has the bytes of the whole burst.
  void take_run(const fastpath::Endings& run, const uint8_t* const* frames,
                fastpath::FrameSet from_one_sender);
  // For a frame whose FCS is one bit off, and whose packet has `room` as in EndingSigns. Fills in
  // what the history knows. False, with nothing done, unless that is sure to be ruled a wrong FCS.
  bool take_line_error(LineError& error, uint64_t sender, uint32_t room);
  // A tunnel's come one by one, and have no FCS. False, with nothing done, if it must see that one.
  bool take_tunnelled(const fastpath::Endings& ending, Unit frame);
  // Most tunnels have never shown any room after a packet. While that holds, a whole frame that a
  // summed packet fills is taken by this instead, unless it is far longer than any before.
  bool take_if_routine(uint32_t size) noexcept {
    if (!is_routine_ || size > longest_.size + slice_tolerance) return false;
    ++routine_frames_;
    longest_.complete += size >= longest_.size;
    return true;
  }
  bool expects_fcs() const noexcept { return usual_size() != 0; }

  FcsDecision decision() const noexcept;

 private:
  // Damage invents senders, but seldom the same one so often.
  static constexpr uint8_t telling_frames = 3;
  // A mirror may count a frame's tags, or not.
  static constexpr uint32_t slice_tolerance = 8;

  struct Sender {
    uint64_t address = 0;
    // Each is above 0 if its frames have lately been so.
    int8_t has_fcs = 0;
    int8_t has_trailer = 0;
    uint8_t fcs_shown = 0;  // counts, which stop at 255
    uint8_t unexplained = 0;
    uint8_t vain_searches = 0;
    bool got_it_right = false;

    // `trailer_evidence` is above 0 for a trailer after that FCS, and below 0 for none.
    void show_fcs(bool is_right, int trailer_evidence) noexcept;
    void fill_frame(bool is_vouched) noexcept;
    bool operator==(const Sender&) const = default;
  };

  // Frames that agree on something which one alone could show by chance.
  template <typename Value>
  struct Habit {
    Value value{};
    uint64_t lead = 0;  // of those that show it over those that show another

    void vote(const Value& shown) noexcept {
      if (lead == 0) value = shown;
      lead = shown == value ? lead + 1 : lead - 1;
    }
  };

  // seeking.cpp
  void look_closer(const LinkFrame& link, EndingSigns& signs);
  void seek_mistakes(const LinkFrame& link, EndingSigns& signs);
  void seek_mistakes_before_trailer(const LinkFrame& link, EndingSigns& signs);
  void count_unexplained(const EndingSigns& signs);
  void count_for_slicing(const EndingSigns& signs) noexcept;
  void count(const EndingSigns& signs);
  void count_fcs(const EndingSigns& signs);
  void count_for_probe(const EndingSigns& signs) noexcept;
  bool notes_senders() const noexcept;
  Sender& note(uint64_t address);

  // sound_frames.cpp
  fastpath::FrameSet in_doubt(const fastpath::Endings& frames) const noexcept;
  void end_routine() noexcept;
  void note_senders(const fastpath::Endings& run, const uint8_t* const* frames,
                    fastpath::FrameSet from_one_sender);

  // judging.cpp
  Sender record_of(uint64_t address) const noexcept;
  bool has_just_the_room(const EndingSigns& signs) const noexcept;
  bool claim_stands() const noexcept;
  bool has_mistaken_fcs16() const noexcept;
  uint8_t proven_size() const noexcept;
  uint8_t usual_size() const noexcept;
  bool holds_something_else(uint64_t more_frames) const noexcept;
  uint16_t trailer_of(const EndingSigns& signs, const Sender& sender) const noexcept;
  uint8_t shown_size(const EndingSigns& signs) const noexcept;
  bool is_expected_to_have_fcs(const EndingSigns& signs, const Sender& sender) const noexcept;
  void expect_fcs(const EndingSigns& signs, Ending& ending) const noexcept;
  bool is_resealed() const noexcept { return 2 * resealed_trailers_ > trailers_; }
  bool is_sliced(const EndingSigns& signs) const noexcept;
  std::optional<Warning> warning_on(const EndingSigns& signs, const Sender& sender) const noexcept;
  void record(const EndingSigns& signs, const Ending& ending) noexcept;

  static size_t slot_of(uint64_t address) noexcept { return address * 0x9e3779b97f4a7c15 >> 56; }
  static uint64_t size_bit(uint32_t size) noexcept { return uint64_t{1} << std::min(size, 63U); }

  FcsDecision decision_;
  FcsClaim claim_;
  uint8_t claimed_size_;
  bool is_tunnel_;
  bool is_probing_ = true;
  std::vector<Sender> senders_;  // the latest to fall into each slot

  // Frames by what they showed.
  uint64_t examined_ = 0;
  uint64_t crc32_ = 0;  // right, mistaken or before a trailer
  uint64_t right_ = 0;
  uint64_t right16_ = 0;
  uint64_t filled_ = 0;
  uint64_t vouched_filled_ = 0;
  uint64_t filled_by_others_ = 0;  // than the senders that have an FCS
  uint64_t just_room_ = 0;         // and no match
  uint64_t unexplained_ = 0;       // the same over a sound packet, from a sender that showed no FCS
  uint64_t steadily_unexplained_ = 0;  // of those: intact, and from a sender with several
  uint64_t other_room_ = 0;
  uint64_t trailers_ = 0;
  uint64_t resealed_trailers_ = 0;
  uint64_t without_trailer_ = 0;
  struct {
    uint64_t crc32 = 0;
    uint64_t right16 = 0;
    uint64_t mismatches = 0;
    uint64_t nearly_right = 0;
  } probe_;

  // A bit for each size that has been seen.
  uint64_t rooms_with_fcs_ = size_bit(4);
  uint64_t trailer_sizes_ = 0;
  uint16_t latest_trailer_ = 0;
  uint64_t latest_right_sender_ = 0;
  static constexpr uint32_t search_cost = 128;
  uint32_t search_credit_ = 256 * search_cost;
  Mistakes latest_mistakes_;
  Habit<Mistakes> mistakes16_;
  uint32_t latest_fcs16_ = 0;
  // Of a tunnel's frames: the longest, and how many of that size are cut short or not.
  struct {
    uint32_t size = 0;
    uint64_t cut_short = 0;
    uint64_t complete = 0;
  } longest_;
  bool is_routine_ = false;
  uint64_t routine_frames_ = 0;  // that are not yet in the other counts
};

}  // namespace wiresum
