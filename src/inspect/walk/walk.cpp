#include "inspect/walk/walk.hpp"

#include "inspect/walk/diagnosis.hpp"

namespace wiresum {
namespace {

static_assert(reason_count <= 32, "Walk::skipped() has a bit for each");

// The checks that a NIC can be asked to fill in.
bool can_be_offloaded(Check check) noexcept {
  return check == Check::ipv4 || check == Check::tcp || check == Check::udp ||
         check == Check::sctp || check == Check::gre;
}

}  // namespace

void Walk::start(const Frame& frame, Rulings* rulings, Wire wire) noexcept {
  frame_ = &frame;
  rulings_ = rulings;
  // A reader keeps many walks, so none may keep the room that one odd frame needed.
  constexpr size_t usual_most = 16;
  if (findings_.size() > usual_most) findings_ = std::vector<WalkFinding>();
  if (sightings.size() > usual_most / 4) sightings = std::vector<Sighting>();
  findings_.clear();
  sightings.clear();
  merge_suspect.reset();
  payload.reset();
  better_label.reset();
  passed_over_ = {};
  place_ = {frame.data, false, wire};
  link_ = network_ = {};
  outermost_ip_source_.kind = Address::Kind::none;
  skipped_ = warnings_ = depth_ = 0;
  path_ = fragment_mark = packet_end = 0;
  wanted_memory_ = loopback = false;
  segmented = (frame.flags & Frame::segmentation_offload) != 0;
  inbound = (frame.flags & Frame::inbound) != 0;
}

void Walk::judge_offload(WalkFinding& finding) const noexcept {
  if (place_.wire != Wire::unknown) {
    if (finding.reason == Reason::partial_sum) finding.cause = Cause::unfinished;
    finding.status = Status::bad;
    finding.reason = Reason::none;
  } else if (finding.status == Status::bad && can_be_offloaded(finding.check)) {
    const bool flagged = (frame_->flags & Frame::checksum_not_ready) != 0;
    if (segmented || flagged)
      finding.excuse(segmented ? Reason::segmentation : Reason::capture_flag);
  }
}

void Walk::add(Check check, const Verdict& verdict, Unit unit) {
  if (findings_.size() == max_findings) return skip(Reason::too_many_checks);
  // Built in place: copying a new Finding would stall on the stores that had just made it.
  WalkFinding& finding = findings_.emplace_back();
  static_cast<Verdict&>(finding) = verdict;
  finding.check = check;
  finding.reassembled = place_.reassembled;
  if (verdict.status == Status::bad || verdict.status == Status::offloaded) judge_offload(finding);
  if (unit.data != nullptr) finding.unit_offset = offset_of(unit);
  finding.unit_size = unit.size;
  if (!verdict.has_values()) return;
  if (finding.status == Status::bad) {
    diagnose(finding, unit.size, place_.wire == Wire::good_fcs && !is_link_fcs(check));
  }

  finding.field.offset += finding.unit_offset;
  if (is_located(finding.cause)) finding.byte += finding.unit_offset;
  if (is_link_fcs(check)) {
    place_.wire = finding.status == Status::good ? Wire::good_fcs : Wire::bad_fcs;
  }
}

bool Walk::failed() const noexcept {
  return std::ranges::any_of(findings_, fails_the_run, &WalkFinding::status);
}

void Walk::name_link(Address::Kind kind, Bytes source, Bytes destination) noexcept {
  if (link_.source.kind != Address::Kind::none) return;
  link_.source.assign(kind, source);
  link_.destination.assign(kind, destination);
}

void Walk::name_network(Bytes source, Bytes destination) noexcept {
  if (network_.source.kind != Address::Kind::none && failed()) return;
  const auto kind = source.size() == 4 ? Address::Kind::ipv4 : Address::Kind::ipv6;
  network_.source.assign(kind, source);
  network_.destination.assign(kind, destination);
  if (outermost_ip_source_.kind == Address::Kind::none) outermost_ip_source_.assign(kind, source);
}

}  // namespace wiresum
