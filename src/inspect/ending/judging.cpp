// How a link's history says that a frame ends.
#include "framers/link/ethernet.hpp"
#include "inspect/ending/link_history.hpp"

namespace wiresum {

LinkHistory::Sender LinkHistory::record_of(uint64_t address) const noexcept {
  const bool is_known = !senders_.empty() && senders_[slot_of(address)].address == address;
  return is_known ? senders_[slot_of(address)] : Sender{};
}

bool LinkHistory::has_just_the_room(const EndingSigns& signs) const noexcept {
  return signs.room == 4 || (signs.room == 2 && is_hdlc(decision_.medium));
}

// A length that no check covers can be damaged so as to fill its frame, and needs company.
bool LinkHistory::claim_stands() const noexcept {
  if (claim_ != FcsClaim::usual && claim_ != FcsClaim::declared) return claim_ == FcsClaim::certain;
  const bool is_disputed = vouched_filled_ != 0 || (filled_ < 2 ? 8 : 32) * filled_ >= examined_;
  return !is_disputed || filled_ <= crc32_ + right16_ + just_room_;
}

// One frame in 150 fits some mistake by chance, and one in 65,536 a given one.
bool LinkHistory::has_mistaken_fcs16() const noexcept {
  return mistakes16_.lead >= 3 && mistakes16_.lead * 8 >= examined_;
}

// Each threshold keeps the chance of seeing an FCS that is not there near 1 in 10,000 or below.
uint8_t LinkHistory::proven_size() const noexcept {
  const bool crc32 = probe_.crc32 != 0 || crc32_ >= 2;
  const bool crc16 = probe_.right16 >= 4 || (right16_ != 0 && right16_ * 8 >= examined_);
  if (crc32 && (!crc16 || crc32_ >= right16_)) return 4;
  if (crc16 || has_mistaken_fcs16()) return 2;
  const bool nearly = probe_.nearly_right >= 2 + probe_.mismatches / 512 ||
                      (probe_.nearly_right == 1 && probe_.mismatches <= 16);
  return nearly ? 4 : 0;
}

uint8_t LinkHistory::usual_size() const noexcept {
  if (const uint8_t size = proven_size()) return size;
  if (!claim_stands()) return 0;
  return claimed_size_ != 0 ? claimed_size_ : 2;
}

// Damage invents senders that never show an FCS, but only for a small share of the frames.
bool LinkHistory::holds_something_else(uint64_t more_frames) const noexcept {
  const uint64_t unexplained = unexplained_ + more_frames;
  const uint64_t steady = steadily_unexplained_ + more_frames;
  const uint64_t explained = crc32_ + right16_ + probe_.nearly_right;
  return (unexplained >= telling_frames && unexplained >= explained) ||
         (steady != 0 && 4 * steady >= explained);
}

uint16_t LinkHistory::trailer_of(const EndingSigns& signs, const Sender& sender) const noexcept {
  if (trailers_ == 0 || (signs.room <= 4 && signs.packet != PacketState::damaged)) return 0;
  const bool is_usual = sender.has_trailer > 0 || trailers_ > without_trailer_;
  // Bytes after the FCS are damage, on a link where other frames end with it.
  if (signs.trailer != 0) return is_usual || signs.right_size != 0 ? signs.trailer : 0;
  if (signs.right_size != 0 && !is_resealed()) return 0;
  if (signs.has_trailer_room() && (trailer_sizes_ & size_bit(signs.room - 4)) != 0) {
    const bool is_established =
        is_usual || (signs.right_size != 0 && resealed_trailers_ >= telling_frames);
    return is_established ? static_cast<uint16_t>(signs.room - 4) : 0;
  }
  // Its place may not be taken from a sound packet.
  const size_t packet_end = signs.packet == PacketState::damaged ? 0 : signs.packet_end;
  const bool has_room =
      std::max<size_t>(packet_end, ethernet::header_size) + 4 + latest_trailer_ <= signs.size;
  return is_usual && has_room && sender.has_trailer > -telling_frames ? latest_trailer_ : 0;
}

// Of an FCS that the frame's last bytes show by themselves.
uint8_t LinkHistory::shown_size(const EndingSigns& signs) const noexcept {
  if (signs.right_size == 4 || signs.mistaken_size == 4) return 4;
  if (signs.is_nearly_right && usual_size() == 4) return 4;
  if (signs.mistaken_size == 2 && has_mistaken_fcs16() && signs.mistakes == mistakes16_.value) {
    return 2;
  }
  // PPP starts with 16 bits, and may agree on 32.
  return signs.right_size == 2 && (usual_size() == 2 || probe_.right16 >= 2) ? 2 : 0;
}

bool LinkHistory::is_expected_to_have_fcs(const EndingSigns& signs,
                                          const Sender& sender) const noexcept {
  if (usual_size() == 0 || claim_ == FcsClaim::certain) return usual_size() != 0;
  if (signs.is_surely_filled()) return false;
  // Against a declaration, it takes a few frames to show that a sender has none.
  const bool sender_has_fcs =
      claim_stands() ? sender.has_fcs > -3 : sender.has_fcs >= 0 && sender.fcs_shown != 0;
  if (signs.is_filled()) return sender_has_fcs;
  if (has_just_the_room(signs)) {
    return claim_stands() || sender.fcs_shown != 0 || !holds_something_else(0);
  }
  const bool room_is_known = signs.room != EndingSigns::unknown;
  if (room_is_known && (rooms_with_fcs_ & size_bit(signs.room)) != 0) return true;
  if (sender.has_fcs > 0 || sender.has_fcs < -1 || claim_stands()) return sender_has_fcs;
  const bool is_invented = std::has_single_bit(signs.sender ^ latest_right_sender_);
  if (sender.fcs_shown == 0 && sender.unexplained >= telling_frames && !is_invented) return false;
  // A host's own frames are captured before they are padded or given an FCS.
  const bool may_be_hosts = decision_.medium == Medium::ethernet && crc32_ < probe_frames &&
                            signs.size < ethernet::padded_size + ethernet::fcs_size;
  const bool all_have_one = filled_by_others_ == 0 && other_room_ <= crc32_ &&
                            (claim_ != FcsClaim::denied || 2 * probe_.mismatches <= crc32_) &&
                            !holds_something_else(0);
  return all_have_one && !may_be_hosts;
}

// A mirror cuts all long frames to one size.
bool LinkHistory::is_sliced(const EndingSigns& signs) const noexcept {
  const bool may_be_cut =
      signs.is_cut_short() || ((signs.packet_end == 0 || signs.room < 4) && !signs.shows_crc32());
  return may_be_cut && signs.size + slice_tolerance >= longest_.size && longest_.cut_short >= 2 &&
         longest_.cut_short > longest_.complete;
}

// On a frame that has no FCS.
std::optional<Warning> LinkHistory::warning_on(const EndingSigns& signs,
                                               const Sender& sender) const noexcept {
  if (claim_ == FcsClaim::declared) return Warning::declared_fcs_missing;
  // A few such frames among a sender's others are only padded further.
  const bool is_usual = sender.has_fcs >= 0 || sender.unexplained > 16 * -sender.has_fcs;
  // Where others have an FCS, a frame that states no length may have the room too.
  const bool may_have_room = decision_.medium == Medium::ethernet && signs.packet_end == 0 &&
                             signs.size >= ethernet::sealed_size(0) && sender.has_fcs >= 0 &&
                             proven_size() != 0;
  if (signs.is_whole && (may_have_room || (has_just_the_room(signs) && is_usual)))
    return Warning::unexplained_trailer;
  return std::nullopt;
}

bool LinkHistory::can_judge(const EndingSigns& signs, size_t waited) const noexcept {
  const bool is_plain =
      signs.right_size == 4 ? signs.room == 4 && !signs.is_cut_short() : signs.is_surely_filled();
  if (is_plain || claim_ == FcsClaim::excluded) return true;
  if (is_probing_) return false;
  if (waited >= probe_frames) return true;
  // The next frames could still show this one to be the first of its kind.
  if (is_tunnel_ && signs.is_cut_short()) return is_sliced(signs);
  if (signs.trailer != 0) return trailer_of(signs, record_of(signs.sender)) != 0;
  const Sender sender = record_of(signs.sender);
  if (usual_size() == 0 || claim_stands() || shown_size(signs) != 0 || sender.fcs_shown != 0 ||
      signs.packet == PacketState::damaged || !signs.is_whole || signs.is_filled()) {
    return true;
  }
  return has_just_the_room(signs) ? holds_something_else(0) == holds_something_else(probe_frames)
                                  : !is_expected_to_have_fcs(signs, sender);
}

Ending LinkHistory::judge(const EndingSigns& signs) noexcept {
  Ending ending;
  if (claim_ != FcsClaim::excluded) {
    const Sender sender = record_of(signs.sender);
    const uint8_t shown = shown_size(signs);
    ending.trailer = trailer_of(signs, sender);
    ending.is_sliced = is_sliced(signs);
    ending.packet = signs.packet;
    ending.has_unread_trailer = ending.trailer == 0 && signs.has_trailer_room() && signs.room >= 12;
    ending.link_has_right_fcs = right_ != 0;
    ending.sender_has_right_fcs =
        decision_.medium == Medium::ethernet ? sender.got_it_right : right_ != 0;
    if (ending.trailer != 0) {
      ending.fcs_size = signs.right_size != 0 || is_resealed() ? 4 : 0;
      ending.mistakes = signs.trailer != 0 ? signs.mistakes : Mistakes();
      // A frame that its packet and padding fill may be a host's own, with a wrong sum.
      ending.is_sure = signs.trailer != 0 ||
                       (!signs.is_filled() && (signs.packet_end != 0 || sender.has_trailer > 0));
    } else if (shown != 0) {
      ending.fcs_size = shown;
      if (signs.mistaken_size == shown) ending.mistakes = signs.mistakes;
    } else if (!ending.is_sliced && is_expected_to_have_fcs(signs, sender)) {
      expect_fcs(signs, ending);
    } else if (!ending.is_sliced) {
      ending.warning = warning_on(signs, sender);
    }
    ending.is_sure &= shown != 0 || signs.packet_end + ending.size() <= signs.size;
  }
  record(signs, ending);
  return ending;
}

// For a frame that should end in an FCS, and shows none.
void LinkHistory::expect_fcs(const EndingSigns& signs, Ending& ending) const noexcept {
  const bool width_is_open = is_hdlc(decision_.medium) && claimed_size_ == 0 && proven_size() == 0;
  const uint8_t size = width_is_open && signs.room == 4 ? 4 : usual_size();
  const bool is_ethernet = decision_.medium == Medium::ethernet;
  const bool has_packet = signs.packet_end != 0 && !signs.is_cut_short();
  ending.fcs_is_missing =
      has_packet && (signs.packet_end + size > signs.size || (is_ethernet && signs.is_filled()));
  ending.fcs_size = ending.fcs_is_missing ? 0 : size;
  const bool link_is_doubtful = (claim_ == FcsClaim::declared && !claim_stands()) ||
                                (!claim_stands() && holds_something_else(0));
  ending.is_sure = claim_ == FcsClaim::certain ||
                   (!link_is_doubtful && (has_packet || record_of(signs.sender).fcs_shown != 0));
}

void LinkHistory::record(const EndingSigns& signs, const Ending& ending) noexcept {
  if (ending.size() != 0) decision_.fcs_size = ending.trailer != 0 ? 4 : ending.fcs_size;
  if (!signs.is_whole) {
    ++decision_.snapped;
  } else if (ending.trailer != 0) {
    ++decision_.before_trailer;
    ++(signs.trailer == ending.trailer && !signs.mistakes ? decision_.matched
                                                          : decision_.mismatched);
  } else if (ending.fcs_size != 0) {
    ++(signs.right_size == ending.fcs_size ? decision_.matched : decision_.mismatched);
  } else {
    ++decision_.without;
    decision_.trailers += claim_ != FcsClaim::excluded && signs.room != EndingSigns::unknown &&
                          (signs.room > 4 || has_just_the_room(signs));
  }
}

FcsDecision LinkHistory::decision() const noexcept {
  FcsDecision decision = decision_;
  const bool is_outvoted = claim_ == FcsClaim::denied ? decision.fcs_size != 0 : !claim_stands();
  if (decision.basis == FcsDecision::Basis::declared && is_outvoted) {
    decision.basis = FcsDecision::Basis::evidence;
  }
  if (claim_ == FcsClaim::certain) decision.fcs_size = std::max(decision.fcs_size, usual_size());
  return decision;
}

}  // namespace wiresum
