// The short way through a link's history, for the fast path's frames. Each function has the effect
// that examine() and judge() would have.
#include <utility>

#include "framers/link/ethernet.hpp"
#include "inspect/ending/link_history.hpp"

namespace wiresum {

using fastpath::Each;
using fastpath::Endings;
using fastpath::FrameSet;

// Those that would not be judged at once, or not be just what they seem.
FrameSet LinkHistory::in_doubt(const Endings& frames) const noexcept {
  if (longest_.cut_short != 0) return frames.all();
  const bool is_unclaimed = claim_ < FcsClaim::usual || claim_ == FcsClaim::excluded;
  FrameSet doubtful = is_unclaimed ? 0 : frames.filled;
  if (is_probing_) return doubtful | (frames.all() & ~frames.filled);
  if (is_resealed()) doubtful |= frames.right_fcs;

  const FrameSet unproven = frames.loosely_filled | frames.snapped_filled;
  if ((unproven | frames.snapped_room) == 0) return doubtful;
  if (!expects_fcs())
    return doubtful | (is_unclaimed && crc32_ == 0 ? 0 : unproven | frames.snapped_room);
  return doubtful | unproven |
         (claim_stands() || !holds_something_else(0) ? 0 : frames.snapped_room);
}

FrameSet LinkHistory::must_see(const Endings& frames) const noexcept {
  if (is_probing_) return frames.all();
  FrameSet wanted = in_doubt(frames);
  // The first FCS changes how other frames are taken, and the first without makes senders matter.
  if (frames.right_fcs != 0 && (crc32_ == 0 || !expects_fcs())) wanted |= frames.right_fcs;
  if (frames.filled != 0 && crc32_ != 0 && !notes_senders()) wanted |= frames.filled;
  return wanted;
}

void LinkHistory::take_run(const Endings& run, const uint8_t* const* frames,
                           FrameSet from_one_sender) {
  using fastpath::size_of;
  if (const uint64_t with_fcs = size_of(run.right_fcs)) {
    decision_.fcs_size = 4;
    for (uint64_t* count : {&decision_.matched, &examined_, &crc32_, &right_, &without_trailer_})
      *count += with_fcs;
  }
  if (run.snapped_room != 0 && expects_fcs()) decision_.fcs_size = 4;
  decision_.snapped += size_of(run.snapped_filled | run.snapped_room);
  if (const uint64_t without = size_of(run.without_room())) {
    decision_.without += without - size_of(run.snapped_filled);
    for (uint64_t* count : {&examined_, &filled_, &filled_by_others_}) *count += without;
    vouched_filled_ += size_of(run.filled);
  }
  if (notes_senders()) note_senders(run, frames, from_one_sender);
}

void LinkHistory::note_senders(const Endings& run, const uint8_t* const* frames,
                               FrameSet from_one_sender) {
  using fastpath::has;
  for (FrameSet left = run.all() & ~run.snapped_room; left != 0;) {
    const size_t n = *Each(left);
    const uint64_t address = ethernet::sender(frames[n]);
    Sender& sender = note(address);
    const Sender earlier = sender;
    FrameSet alike = 0;  // the frames that have the same effect
    if (has(run.right_fcs, n)) {
      sender.show_fcs(true, -1);
      latest_right_sender_ = address;
      alike = run.right_fcs;
    } else {
      filled_by_others_ -= sender.has_fcs > 0;  // take_run() took it for another's
      sender.fill_frame(has(run.filled, n));
      alike = has(run.filled, n) ? run.filled : run.loosely_filled | run.snapped_filled;
    }
    left &= left - 1;
    if (sender != earlier) continue;

    // A sender whose record can go no further need not be looked up again while it goes on alike.
    if (has(from_one_sender, n)) left ^= fastpath::before(left, left & ~(alike & from_one_sender));
    while (left != 0 && has(alike, *Each(left)) && ethernet::sender(frames[*Each(left)]) == address)
      left &= left - 1;
  }
}

[[gnu::flatten]] bool LinkHistory::take_line_error(LineError& error, uint64_t sender,
                                                   uint32_t room) {
  if (is_probing_ || proven_size() != ethernet::fcs_size || trailers_ != 0) return false;
  const EndingSigns signs{.sender = sender,
                          .room = room,
                          .is_whole = true,
                          .packet = error.packet,
                          .is_nearly_right = true};
  count(signs);
  record(signs, {.fcs_size = ethernet::fcs_size});
  error.link_has_right_fcs = right_ != 0;
  error.sender_has_right_fcs = record_of(sender).got_it_right;
  return true;
}

[[gnu::noinline, gnu::flatten]] bool LinkHistory::take_tunnelled(const Endings& ending,
                                                                 Unit frame) {
  end_routine();
  if (in_doubt(ending) != 0) return false;
  const EndingSigns signs{.sender = ethernet::sender(frame.data),
                          .size = frame.size,
                          .packet_end = frame.size,
                          .room = 0,
                          .is_whole = frame.whole(),
                          .length_is_vouched = ending.filled != 0};
  count(signs);
  record(signs, {});
  is_routine_ = !is_probing_ && filled_ == examined_ && in_doubt({.filled = 1}) == 0;
  return true;
}

void LinkHistory::end_routine() noexcept {
  is_routine_ = false;
  const uint64_t frames = std::exchange(routine_frames_, 0);
  for (uint64_t* count :
       {&decision_.without, &examined_, &filled_, &filled_by_others_, &vouched_filled_})
    *count += frames;
}

}  // namespace wiresum
