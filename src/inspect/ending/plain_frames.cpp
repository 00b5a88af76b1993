// The short way through a link's history, for frames that can tell it nothing new.
#include "inspect/ending/link_history.hpp"

namespace wiresum {

bool LinkHistory::takes(PlainEnding ending) const noexcept {
  using enum PlainEnding;
  if (longest_.cut_short != 0) return false;
  const bool is_unclaimed = claim_ < FcsClaim::usual || claim_ == FcsClaim::excluded;
  if (ending == filled) return is_unclaimed;
  if (is_probing_) return false;
  if (ending == right_fcs) return !is_resealed();
  if (!expects_fcs()) return is_unclaimed && crc32_ == 0;
  return ending == snapped_room && (claim_stands() || !holds_something_else(0));
}

bool LinkHistory::takes_run(SmallCounts<PlainEnding> run) const noexcept {
  using enum PlainEnding;
  if (is_probing_) return false;
  for (const PlainEnding ending :
       {right_fcs, filled, loosely_filled, snapped_filled, snapped_room}) {
    if (run[ending] != 0 && !takes(ending)) return false;
  }
  // The first FCS changes how other frames are taken, and the first without makes senders matter.
  if (run[right_fcs] != 0 && (crc32_ == 0 || !expects_fcs())) return false;
  return run[filled] == 0 || crc32_ == 0 || notes_senders();
}

void LinkHistory::count_run(SmallCounts<PlainEnding> run) noexcept {
  using enum PlainEnding;
  const uint64_t with_fcs = run[right_fcs];
  const uint64_t without = run[filled] + run[loosely_filled] + run[snapped_filled];
  if (with_fcs != 0 || (run[snapped_room] != 0 && expects_fcs())) decision_.fcs_size = 4;
  decision_.matched += with_fcs;
  decision_.without += run[filled] + run[loosely_filled];
  decision_.snapped += run[snapped_filled] + run[snapped_room];
  examined_ += with_fcs + without;
  for (uint64_t* count : {&crc32_, &right_, &without_trailer_}) *count += with_fcs;
  for (uint64_t* count : {&filled_, &filled_by_others_}) *count += without;
  vouched_filled_ += run[filled];
}

// Says whether another such frame could change anything.
bool LinkHistory::note_plain(const PlainFrame& frame) {
  if (frame.ending == PlainEnding::snapped_room) return false;
  Sender& sender = note(frame.sender);
  const Sender before = sender;
  if (frame.ending == PlainEnding::right_fcs) {
    sender.show_fcs(true, -1);
    latest_right_sender_ = frame.sender;
  } else {
    filled_by_others_ -= sender.has_fcs > 0;  // count_run() took it for another's
    sender.fill_frame(frame.ending == PlainEnding::filled);
  }
  return sender != before;
}

[[gnu::flatten]] bool LinkHistory::take_tunnelled(const PlainFrame& frame) {
  if (!takes(frame.ending)) return false;
  const bool is_summed = frame.ending == PlainEnding::filled;
  const EndingSigns signs{.sender = frame.sender,
                          .size = frame.size,
                          .packet_end = frame.size,
                          .room = 0,
                          .is_whole = frame.ending != PlainEnding::snapped_filled,
                          .length_is_vouched = is_summed};
  count(signs);
  record(signs, {});
  return true;
}

}  // namespace wiresum
