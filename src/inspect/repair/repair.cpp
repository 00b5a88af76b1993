#include "inspect/repair/repair.hpp"

#include <utility>

#include "framers/link/ethernet.hpp"
#include "inspect/walk/fragments.hpp"

namespace wiresum {
namespace {

InspectorSettings observing(InspectorSettings inspector, const RepairPlan& options) noexcept {
  inspector.observe_all = options.fcs != RepairPlan::Fcs::keep;
  inspector.observe_offloaded = true;
  return inspector;
}

bool needs_attention(const WalkFinding& finding) noexcept {
  return fails_the_run(finding.status) || finding.status == Status::offloaded ||
         finding.reason == Reason::adler32;
}

}  // namespace

Repairer::Repairer(InspectorSettings inspector, const RepairPlan& options)
    : FrameEditor(observing(std::move(inspector), options)), fcs_(options.fcs), mender_(options) {}

uint64_t Repairer::settled() const noexcept {
  return fragments_.empty() ? FrameEditor::settled() : fragments_.begin()->first - 1;
}

void Repairer::settle(uint64_t number) {
  FrameEditor::settle(number);
  fragments_.erase(fragments_.begin(), fragments_.upper_bound(number));
}

void Repairer::edit(const InspectedFrame& inspected) {
  using Fcs = RepairPlan::Fcs;
  const FragmentNews* news = inspected.fragment;
  const bool wrong = std::ranges::any_of(inspected.findings, needs_attention);
  const Fcs resizing = inspected.frame.link == LinkType::ethernet ? fcs_ : Fcs::keep;
  mender_.tally().not_ethernet += resizing != fcs_;
  if (!wrong && news == nullptr && resizing == Fcs::keep) return;

  Replacement& copy = replace(inspected.frame);
  Fragment& now = edited_;
  now.frame = inspected.frame;
  now.endings.assign(inspected.endings.begin(), inspected.endings.end());
  now.changed = now.misplaced = false;
  const auto resized_to = [&](uint8_t fcs_size) {
    Ending& own = now.endings.front();
    if (own.trailer != 0)
      own.trailer = static_cast<uint16_t>(own.trailer - own.fcs_size + fcs_size);
    // With nothing left after it, the wire's FCS is the frame's last.
    own.fcs_size = own.trailer == 0 && inspected.endings.front().trailer != 0 ? 4 : fcs_size;
    own.fcs_is_missing = false;
    now.changed = true;
    now.frame.size = static_cast<uint32_t>(copy.bytes.size());
    now.frame.wire_size = copy.wire_size;
  };
  bool restored = false;
  std::span<const WalkFinding> findings = inspected.findings;
  // The FCS goes first, since without it the rest may be judged differently.
  if (resizing == Fcs::strip && inspected.fcs_size != 0 && copy.wire_size >= inspected.fcs_size &&
      now.endings.front().is_sure) {
    restored = strip_fcs(inspected, copy);
    resized_to(0);
    if (wrong) findings = mender_.walk_frame(now.frame, now.endings, copy.bytes).findings();
  } else if (resizing == Fcs::strip) {
    mender_.tally().fcs_not_stripped += now.endings.front().size() != 0;
  }
  if (wrong) {
    now.changed |= mender_.mend_frame(now.frame, now.endings, copy.bytes, findings);
    restored |= mender_.restored_a_bit();
  }
  if (resizing == Fcs::add && inspected.fcs_size == 0) {
    add_fcs(inspected, copy);
    resized_to(ethernet::fcs_size);
  }
  mender_.tally().frames_changed += now.changed;

  // The datagram's own findings come first among the reassembled; any others lie deeper still.
  size_t dealt_with = 0;
  if (news != nullptr) {
    now.misplaced =
        restored &&
        mender_.walk_frame(now.frame, now.endings, copy.bytes).fragment_mark != news->mark;
    fragments_[now.frame.number] = now;
    if (news->repeated != nullptr && !news->repeated->mended.empty() && !restored)
      patch(news->piece, news->repeated->mended);
    if (news->completed != nullptr)
      dealt_with = mend_datagram(*news->completed, inspected.endings, wrong);
  } else if (!now.changed) {
    replacements().drop_latest();
  }
  for (const WalkFinding& finding : inspected.findings) {
    if (!finding.reassembled) continue;
    if (dealt_with == 0) mender_.leave(finding, Mending::scattered);
    dealt_with -= std::min<size_t>(dealt_with, 1);
  }
}

// Says whether the FCS served to restore a bit first.
bool Repairer::strip_fcs(const InspectedFrame& inspected, Replacement& copy) {
  const WalkFinding& fcs = inspected.findings.front();
  const bool restored = mender_.restore_fcs_bit(inspected, copy.bytes);
  ++mender_.tally().fcs_stripped;
  mender_.tally().bad_fcs_stripped += fcs.status == Status::bad;
  copy.wire_size -= inspected.fcs_size;
  copy.bytes.resize(std::min<size_t>(copy.bytes.size(), copy.wire_size));
  return restored;
}

void Repairer::add_fcs(const InspectedFrame& inspected, Replacement& copy) {
  // Padding would stand in for the missing end of a packet that was cut short.
  const auto is_malformed = [](const WalkFinding& finding) {
    return finding.status == Status::malformed;
  };
  const size_t preamble_size = inspected.endings.front().offset;
  const Unit frame = Unit(copy.bytes.data(), copy.bytes.size(), copy.wire_size).from(preamble_size);
  const bool is_cut =
      frame.size < ethernet::padded_size &&
      (ethernet::stated_end(frame) > frame.size ||
       std::ranges::any_of(
           mender_.walk_frame(inspected.frame, inspected.endings, copy.bytes).findings(),
           is_malformed));
  const size_t size = preamble_size + (is_cut ? frame.size + ethernet::fcs_size
                                              : ethernet::sealed_size(frame.size));
  ++mender_.tally().fcs_added;
  mender_.tally().frames_padded += size != copy.wire_size + ethernet::fcs_size;
  if (frame.whole()) {
    copy.bytes.resize(size);
    fcs::seal(MutableBytes(copy.bytes).subspan(preamble_size), ethernet::fcs_size);
  }
  copy.wire_size = static_cast<uint32_t>(std::min<size_t>(size, UINT32_MAX));
}

// Makes one fragment's bytes those of the mended datagram.
void Repairer::patch(const Datagram::Piece& piece, Bytes datagram) {
  Fragment& fragment = fragments_.at(piece.frame);
  const MutableBytes bytes = replacements().of(piece.frame).bytes;
  if (piece.frame_offset + piece.size > bytes.size()) return;
  const Bytes mended = datagram.subspan(piece.offset, piece.size);
  if (std::ranges::equal(mended, bytes.subspan(piece.frame_offset, piece.size))) return;
  mender_.patch_frame(fragment.frame, fragment.endings, bytes, piece.frame_offset, mended);
  mender_.tally().frames_changed += !std::exchange(fragment.changed, true);
}

size_t Repairer::mend_datagram(const Datagram& datagram, Mender::Endings endings,
                               bool looks_wrong) {
  bool at_hand = datagram.all_pieces_listed && !datagram.conflicting;
  bool is_phantom = false;
  for (const Datagram::Piece& piece : datagram.pieces) {
    const auto found = fragments_.find(piece.frame);
    at_hand &=
        found != fragments_.end() && piece.frame_offset + piece.size <= found->second.frame.size;
    is_phantom |= found != fragments_.end() && found->second.misplaced;
  }
  size_t findings = is_phantom ? SIZE_MAX : 0;
  if (looks_wrong && at_hand && !is_phantom) {
    // A bit may have been restored in a fragment since it was filed.
    Datagram mended = datagram;
    for (const Datagram::Piece& piece : datagram.pieces) {
      std::copy_n(replacements().of(piece.frame).bytes.data() + piece.frame_offset, piece.size,
                  mended.bytes.data() + piece.offset);
    }
    findings = mender_.mend_datagram(mended, endings);
    for (const Datagram::Piece& piece : datagram.pieces) patch(piece, mended.bytes);
    datagram.mended = std::move(mended.bytes);
  }
  for (const Datagram::Piece& piece : datagram.pieces) fragments_.erase(piece.frame);
  return findings;
}

}  // namespace wiresum
