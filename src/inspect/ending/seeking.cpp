// What a link's history learns from each frame.
#include <utility>

#include "inspect/ending/link_history.hpp"

namespace wiresum {
namespace {

// One frame of the other kind does not undo a sender's record.
void lean(int8_t& habit, int by) noexcept {
  constexpr int firmest = 8;
  habit = static_cast<int8_t>(std::clamp(habit + by, -firmest, firmest));
}

void raise(uint8_t& count) noexcept { count = static_cast<uint8_t>(count + (count != UINT8_MAX)); }

}  // namespace

void LinkHistory::Sender::show_fcs(bool is_right, int trailer_evidence) noexcept {
  lean(has_fcs, 1);
  lean(has_trailer, trailer_evidence);
  raise(fcs_shown);
  got_it_right |= is_right;
}

void LinkHistory::Sender::fill_frame(bool is_vouched) noexcept {
  lean(has_fcs, is_vouched ? -2 : -1);
}

LinkHistory::LinkHistory(const LinkFrame& link, const FcsDecision& decision,
                         bool is_tunnel) noexcept
    : decision_(decision),
      claim_(link.claim),
      claimed_size_(link.claimed_size),
      is_tunnel_(is_tunnel),
      is_probing_(link.claim != FcsClaim::excluded) {}

void LinkHistory::restart(const LinkFrame& link, bool is_tunnel) noexcept {
  std::vector<Sender> room = std::move(senders_);
  room.clear();
  *this = LinkHistory(link, {.medium = link.medium}, is_tunnel);
  senders_ = std::move(room);
}

void LinkHistory::examine(const LinkFrame& link, EndingSigns& signs) {
  if (claim_ == FcsClaim::excluded) return;
  if (is_routine_) end_routine();
  if (signs.is_whole) look_closer(link, signs);
  if (signs.is_whole || signs.is_filled()) count(signs);
}

void LinkHistory::look_closer(const LinkFrame& link, EndingSigns& signs) {
  if (signs.is_surely_filled() && signs.right_size == 0) return;
  // Where a link has shown no FCS, millions of tries would find one by chance.
  const bool may_have_fcs = is_probing_ || usual_size() != 0;
  if (may_have_fcs && signs.right_size == 0 && !signs.crc32.has_values()) try_fcs(signs, link);

  const bool is_right = signs.right_size != 0;
  signs.is_nearly_right = may_have_fcs && is_one_bit_off(signs);
  if (signs.is_nearly_right) return;
  if (link.medium == Medium::ethernet && signs.room > 4 && !signs.is_cut_short()) {
    const bool widely = is_probing_ || trailers_ != 0 || (may_have_fcs && !is_right);
    signs.trailer = find_trailer(link.unit, signs.packet_end, widely);
  }
  if (link.medium == Medium::ethernet && may_have_fcs && signs.trailer == 0 &&
      signs.has_trailer_room()) {
    seek_mistakes_before_trailer(link, signs);
  }
  if (is_right || signs.trailer != 0 || link.medium == Medium::wpan) return;

  if (link.medium == Medium::ethernet && right_ != 0 && signs.packet != PacketState::damaged &&
      record_of(signs.sender).fcs_shown == 0) {
    signs.is_nearly_right = is_right_from(latest_right_sender_, link.unit);
  }
  // What ends a long trailer is the tap's own affair.
  const bool is_in_place = signs.room == EndingSigns::unknown || signs.room < 12 || claim_stands();
  if (!signs.is_nearly_right && !signs.is_filled() && is_in_place &&
      (may_have_fcs || has_just_the_room(signs))) {
    seek_mistakes(link, signs);
  }
}

void LinkHistory::seek_mistakes_before_trailer(const LinkFrame& link, EndingSigns& signs) {
  if (signs.room > UINT16_MAX || (!is_probing_ && trailers_ == 0)) return;
  LinkFrame on_the_wire = link;
  on_the_wire.unit = link.unit.first(signs.size - signs.room + 4);
  seek_mistakes(on_the_wire, signs);
  // If the trailer is sealed by a mistake too, one tool wrote both, and the wire's FCS is gone.
  if (signs.mistakes && !(is_probing_ && Mistakes::find(link, 4, signs.mistakes))) {
    signs.trailer = static_cast<uint16_t>(signs.room - 4);
  } else {
    signs.mistakes = {};
    signs.mistaken_size = 0;
  }
}

void LinkHistory::seek_mistakes(const LinkFrame& link, EndingSigns& signs) {
  // A search is dear, so a link earns only one for so many frames that could use it. A sender that
  // has never shown an FCS is soon given up, or chance would supply one.
  constexpr uint8_t enough_searches = 16;
  Sender& sender = note(signs.sender);
  search_credit_ += search_credit_ < 256 * search_cost;
  const bool searches = search_credit_ >= search_cost &&
                        (sender.vain_searches < enough_searches || sender.fcs_shown != 0);
  const auto seek = [&](uint8_t size, Mistakes likely) {
    if (signs.mistakes || !link.allows_fcs_of(size)) return;
    if (searches) signs.mistakes = Mistakes::find(link, size, likely);
    if (!searches && likely.explain(link, size)) signs.mistakes = likely;
    if (signs.mistakes) signs.mistaken_size = size;
  };
  seek(4, latest_mistakes_);
  seek(2, mistakes16_.value);

  if (signs.mistaken_size == 4) latest_mistakes_ = signs.mistakes;
  if (signs.mistaken_size == 2) {
    // A frame that is sent again and again is one witness.
    const uint32_t fcs = le16(link.unit.data + link.unit.size - 2);
    if (std::exchange(latest_fcs16_, fcs) != fcs) mistakes16_.vote(signs.mistakes);
  }
  if (searches && !signs.mistakes) {
    search_credit_ -= search_cost;
    raise(sender.vain_searches);
  }
}

// Senders matter only where frames are of several kinds, which spares the usual link this work.
bool LinkHistory::notes_senders() const noexcept {
  return is_probing_ || just_room_ != 0 || trailers_ != 0 ||
         (crc32_ + right16_ != 0 && filled_by_others_ + other_room_ != 0);
}

LinkHistory::Sender& LinkHistory::note(uint64_t address) {
  senders_.resize(256);
  Sender& sender = senders_[slot_of(address)];
  if (sender.address != address) sender = {address};
  return sender;
}

void LinkHistory::count(const EndingSigns& signs) {
  ++examined_;
  if (signs.shows_crc32() || signs.right_size == 2) {
    count_fcs(signs);
  } else if (signs.is_filled() && !signs.is_nearly_right) {
    ++filled_;
    vouched_filled_ += signs.length_is_vouched;
    filled_by_others_ += record_of(signs.sender).has_fcs <= 0;
    if (notes_senders()) note(signs.sender).fill_frame(signs.length_is_vouched);
  } else if (signs.room < 4 && !has_just_the_room(signs)) {
    if (notes_senders() && !claim_stands()) lean(note(signs.sender).has_fcs, -1);
  } else {
    count_unexplained(signs);
  }
  if (is_tunnel_) count_for_slicing(signs);
  if (is_probing_) count_for_probe(signs);
}

void LinkHistory::count_unexplained(const EndingSigns& signs) {
  const bool is_just_room = has_just_the_room(signs);
  just_room_ += is_just_room;
  Sender& sender = note(signs.sender);
  if (is_just_room && claim_stands()) lean(sender.has_fcs, 1);
  if (signs.packet == PacketState::damaged || signs.is_nearly_right) return;

  raise(sender.unexplained);
  // One match among so many others was chance.
  if (sender.unexplained == UINT8_MAX && sender.fcs_shown == 1 && probe_.crc32 == 0) {
    sender.fcs_shown = 0;
  }
  if (sender.fcs_shown != 0) return;
  ++(is_just_room ? unexplained_ : other_room_);
  if (is_just_room && signs.packet == PacketState::intact && sender.unexplained >= telling_frames) {
    steadily_unexplained_ += sender.unexplained == telling_frames ? telling_frames : 1;
  }
}

void LinkHistory::count_for_slicing(const EndingSigns& signs) noexcept {
  if (signs.size + slice_tolerance < longest_.size) return;
  if (signs.size > longest_.size + slice_tolerance) longest_ = {signs.size};
  longest_.cut_short += signs.is_cut_short();
  if (signs.size < longest_.size) return;
  longest_.complete += !signs.is_cut_short() && signs.packet_end != 0;
}

void LinkHistory::count_fcs(const EndingSigns& signs) {
  const bool is_right = !signs.mistakes;
  // Damage hides the FCS before a trailer, and so says nothing of whether there is one.
  const bool lacks_trailer = signs.trailer == 0 && signs.packet != PacketState::damaged;
  ++(signs.shows_crc32() ? crc32_ : right16_);
  right_ += is_right;
  without_trailer_ += lacks_trailer;
  if (signs.trailer != 0) {
    ++trailers_;
    resealed_trailers_ += signs.right_size != 0;
    trailer_sizes_ |= size_bit(signs.trailer);
    latest_trailer_ = signs.trailer;
  } else if (signs.has_trailer_room()) {
    rooms_with_fcs_ |= size_bit(signs.room);
  }
  if (!notes_senders()) return;
  note(signs.sender).show_fcs(is_right, signs.trailer != 0 ? 2 : -lacks_trailer);
  if (is_right) latest_right_sender_ = signs.sender;
}

void LinkHistory::count_for_probe(const EndingSigns& signs) noexcept {
  probe_.crc32 = crc32_;
  probe_.right16 = right16_;
  probe_.mismatches += !signs.shows_crc32() && (!signs.is_filled() || signs.is_nearly_right);
  probe_.nearly_right += signs.is_nearly_right;
  const bool is_suggestive = 2 * just_room_ > examined_ && proven_size() == 0;
  is_probing_ = examined_ < (is_suggestive ? long_probe_frames : probe_frames);
}

}  // namespace wiresum
