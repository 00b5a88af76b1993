#include "inspect/walk/preemption.hpp"

#include "inspect/walk/diagnosis.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

uint64_t preemption_key(const Walk& walk, const LinkFrame& link) noexcept {
  return uint64_t{walk.frame().interface} << 32 | uint64_t{link.port} << 3 |
         uint64_t{link.outbound} << 2 | link.piece.frame_count;
}

void add_piece(Walk& walk, const Verdict& verdict, Unit piece, bool is_continued) {
  const size_t index = walk.findings().size();
  walk.add(Check::eth_fcs, verdict, piece);
  for (WalkFinding& finding : walk.findings().subspan(index)) finding.is_continued = is_continued;
}

// A CRC that is right, or whose damage is located, tells. Failing that, the frame's own length
// does.
template <typename Verify>
bool is_last_piece(Verify verify, Unit first_bytes, size_t size_so_far) noexcept {
  for (const bool is_last : {true, false}) {
    WalkFinding finding{verify(is_last), Check::eth_fcs};
    if (finding.status == Status::bad)
      diagnose(finding, finding.field.offset + ethernet::fcs_size, false);
    if (finding.status == Status::good || is_located(finding.cause)) return is_last;
  }
  return ethernet::stated_end(first_bytes.unfinished()) + ethernet::fcs_size <= size_so_far;
}

}  // namespace

bool is_preempted(Unit piece) noexcept {
  const auto verify = [&](bool is_last) { return mpacket::verify_piece(piece, 0, is_last); };
  return !is_last_piece(verify, piece, piece.size);
}

void PreemptedFrames::Unfinished::take(Unit piece, const Verdict& verdict) {
  append(bytes, piece.first(piece.size - ethernet::fcs_size).bytes());
  stored_crc = verdict.stored ^ mpacket::more_follows;
  computed_crc = verdict.expected ^ mpacket::more_follows;
  is_damaged |= verdict.status != Status::good;
}

Verdict PreemptedFrames::Unfinished::verify(Unit piece, bool is_last) const noexcept {
  const Verdict verdict = mpacket::verify_piece(piece, computed_crc, is_last);
  if (verdict.status != Status::bad || stored_crc == computed_crc) return verdict;
  return mpacket::verify_piece(piece, stored_crc, is_last);
}

void PreemptedFrames::begin(Walk& walk, const LinkFrame& link, const Verdict& verdict) {
  const uint64_t key = preemption_key(walk, link);
  if (const auto earlier = frames_.find(key); earlier != frames_.end())
    abandon(*walk.memory(), earlier);
  if (!verdict.has_values()) return;
  if (frames_.size() == 4 * max_ports) abandon_all(*walk.memory());
  (frames_[key] = {walk.origin()}).take(link.unit, verdict);
}

void PreemptedFrames::go_on(Walk& walk, const LinkFrame& link) {
  const auto found = frames_.find(preemption_key(walk, link));
  if (found == frames_.end() || found->second.next_fragment != link.piece.fragment_count ||
      found->second.bytes.size() + link.unit.size > longest_frame) {
    if (found != frames_.end()) abandon(*walk.memory(), found);
    return walk.add(Check::eth_fcs, Verdict::unverifiable(Reason::lost_fragment));
  }
  Unfinished& frame = found->second;
  const bool is_last = is_last_piece([&](bool as_last) { return frame.verify(link.unit, as_last); },
                                     Unit::of(frame.bytes), frame.bytes.size() + link.unit.size);
  const Verdict verdict = frame.verify(link.unit, is_last);
  add_piece(walk, verdict, link.unit, !is_last || frame.is_damaged);
  if (!verdict.has_values()) return abandon(*walk.memory(), found);
  frame.take(link.unit, verdict);
  frame.next_fragment = (frame.next_fragment + 1) & 3U;
  if (!is_last) return;
  // The piece that was damaged has taken the blame already.
  if (!frame.is_damaged && !walk.fcs_only) {
    walk.reassembled(frame.bytes.data(), Wire::good_fcs,
                     [&] { walk_ethernet(walk, Unit::of(frame.bytes)); });
  }
  frames_.erase(found);
}

void PreemptedFrames::abandon(WalkMemory& memory, Table::iterator frame) {
  memory.revisit(frame->second.origin, [](Walk& late) { late.skip(Reason::lost_fragment); });
  frames_.erase(frame);
}

void PreemptedFrames::abandon_all(WalkMemory& memory) {
  while (!frames_.empty()) abandon(memory, frames_.begin());
}

void walk_mpacket(Walk& walk, const LinkFrame& link) {
  using Kind = mpacket::Header::Kind;
  WalkMemory* memory = link.piece.kind == Kind::handshake ? nullptr : walk.memory();
  if (link.piece.kind == Kind::continuation) {
    if (memory != nullptr) memory->preempted.go_on(walk, link);
    return;
  }
  const Verdict verdict = mpacket::verify_piece(link.unit, 0, false);
  if (link.piece.kind == Kind::start) name_ethernet(walk, link.unit);
  add_piece(walk, verdict, link.unit, link.piece.kind == Kind::start);
  if (memory != nullptr) memory->preempted.begin(walk, link, verdict);
}

}  // namespace wiresum
