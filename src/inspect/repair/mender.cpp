#include "inspect/repair/mender.hpp"

#include "inspect/walk/fragments.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

bool is_wrong(const WalkFinding& finding) noexcept {
  return finding.status == Status::bad || finding.status == Status::offloaded;
}

// A wrong FCS hides the hardware's mark, and a wrong IPv4 checksum an impossible length. The walk
// does not enter a packet of such a length, so a finding inside it shows that there is none.
bool may_hide_a_failure(std::span<const WalkFinding> findings) noexcept {
  for (size_t i = 0; i < findings.size(); ++i) {
    const WalkFinding& finding = findings[i];
    if (finding.status != Status::bad) continue;
    const bool was_entered = i + 1 < findings.size() && findings[i + 1].has_values() &&
                             findings[i + 1].unit_offset - finding.unit_offset < finding.unit_size;
    if (is_link_fcs(finding.check) || (finding.check == Check::ipv4 && !was_entered)) return true;
  }
  return false;
}

}  // namespace

bool Mender::is_chosen(const WalkFinding& finding) const noexcept {
  return options_.checks[static_cast<size_t>(finding.check)] &&
         (!options_.offloaded_only || finding.status == Status::offloaded);
}

bool Mender::may_be_data(const WalkFinding& finding) const noexcept {
  return is_link_fcs(finding.check) && finding.status == Status::bad &&
         std::ranges::any_of(endings_, [&](const Ending& ending) {
           return ending.reassembled == is_reassembled_ && ending.offset == finding.unit_offset &&
                  !ending.is_sure;
         });
}

void Mender::adopt(Endings endings, bool reassembled) noexcept {
  endings_ = endings;
  is_reassembled_ = reassembled;
}

// The endings are kept as they were, whatever the mended bytes would show.
void Mender::start_walk(Wire wire) {
  rulings_.clear();
  for (const Ending& ending : endings_) {
    if (ending.reassembled == is_reassembled_)
      rulings_.endings.emplace_back(ending).reassembled = false;
  }
  walk_.start(walked_, &rulings_, wire);
}

void Mender::leave(const WalkFinding& finding, Mending why) noexcept {
  if (finding.reason == Reason::adler32) {
    why = Mending::adler32;
  } else if (finding.status == Status::malformed) {
    why = Mending::malformed;
  } else if (!is_wrong(finding)) {
    return;
  } else if (!finding.has_values()) {
    // Adding or stripping the FCS settles that one was missing.
    if (finding.cause == Cause::missing && options_.fcs != RepairPlan::Fcs::keep) return;
    why = Mending::reported;
  }
  ++tally_.checks[finding.check][why];
  // Under a new FCS, an offloaded sum is simply wrong.
  const bool turns_bad =
      finding.status == Status::offloaded && options_.fcs == RepairPlan::Fcs::add;
  tally_.failures_left += fails_the_run(finding.status) || turns_bad;
}

void Mender::remember(std::span<const WalkFinding> findings) {
  before_.clear();
  changes_ = {};
  for (const WalkFinding& finding : findings) {
    if (!finding.reassembled) before_.push_back(finding);
  }
}

std::span<const WalkFinding> Mender::rewalk_frame(const Frame& frame, Bytes bytes) {
  walked_ = frame;
  walked_.data = bytes.data();
  start_walk(Wire::unknown);
  walk_link(walk_, unwrap(walked_));
  return walk_.findings();
}

Walk& Mender::walk_frame(const Frame& frame, Endings endings, Bytes bytes) {
  adopt(endings);
  rewalk_frame(frame, bytes);
  return walk_;
}

template <typename Rewalk>
bool Mender::restore_bit(const WalkFinding& finding, MutableBytes bytes, Rewalk rewalk) {
  if (!options_.correct_bits || !is_located(finding.cause) || !is_chosen(finding)) return false;
  const auto flip = [&] {
    finding.for_each_flip(
        [&](size_t byte, unsigned bit) { bytes[byte] ^= static_cast<uint8_t>(1 << bit); });
  };
  flip();
  // Heavier damage can point at an innocent bit, which a check further in then vouches for.
  const auto after = rewalk();
  // Of all random damage a fair share points at some byte, so that must also mend what covers it.
  const bool spoils = std::ranges::any_of(before_, [&](const WalkFinding& was) {
    const WalkFinding* now = find_finding(after, was.check, was.field.offset);
    const bool must_be_good =
        was.status == Status::good ||
        (finding.cause == Cause::one_byte && finding.byte - was.unit_offset < was.covered_end);
    return must_be_good && was.field.offset != finding.field.offset &&
           was.unit_offset > finding.unit_offset && now != nullptr && now->status == Status::bad;
  });
  if (spoils) flip();
  if (!spoils) finding.for_each_flip([&](size_t byte, unsigned) { changes_.add(byte, 1); });
  tally_.checks[finding.check][Mending::bit_restored] += !spoils;
  return !spoils;
}

bool Mender::restore_fcs_bit(const InspectedFrame& inspected, MutableBytes bytes) {
  adopt(inspected.endings);
  remember(inspected.findings);
  return restore_bit(before_.front(), bytes, [&] { return rewalk_frame(inspected.frame, bytes); });
}

template <typename Rewalk>
void Mender::restore_bits(MutableBytes bytes, Rewalk rewalk) {
  restored_a_bit_ = false;
  for (size_t i = 0; i < before_.size(); ++i) {
    if (!restore_bit(before_[i], bytes, rewalk)) continue;
    restored_a_bit_ = true;
    before_[i].status = Status::good;
    if (!is_link_fcs(before_[i].check)) continue;
    // Everything under it may now read differently.
    const auto now = rewalk();
    before_.resize(i + 1);
    std::ranges::copy_if(now.subspan(std::min(i + 1, now.size())), std::back_inserter(before_),
                         [](const WalkFinding& finding) { return !finding.reassembled; });
  }
}

template <typename Rewalk>
void Mender::reseal(MutableBytes bytes, Rewalk rewalk) {
  for (size_t i = before_.size(); i-- != 0;) {
    const WalkFinding& was = before_[i];
    const bool is_doubtful = was.has_values() && may_be_data(was);
    const bool mends =
        is_wrong(was) && was.has_values() && is_chosen(was) && !is_doubtful && !was.is_continued;
    const bool stale = changes_.lie_under(was);
    const Mending why_not = was.is_continued ? Mending::scattered : Mending::not_chosen;
    if (!mends) leave(was, is_doubtful ? Mending::doubtful : why_not);
    if (!was.has_values() || (!mends && !(stale && was.status == Status::good))) continue;

    const WalkFinding* now = stale ? find_finding(rewalk(), was.check, was.field.offset) : &was;
    if (now == nullptr) continue;
    if (now->status != Status::good) {
      now->field.write(bytes.data(), now->expected);
      changes_.add(now->field.offset, now->field.size());
    } else if (!mends) {
      continue;
    }
    const bool rewritten = mends && now->status != Status::good;
    const Mending how = was.status == Status::bad ? Mending::resealed : Mending::filled_in;
    ++tally_.checks[was.check][rewritten ? how : Mending::updated];
  }
}

template <typename Rewalk>
bool Mender::mend(MutableBytes bytes, Rewalk rewalk) {
  restore_bits(bytes, rewalk);
  reseal(bytes, rewalk);
  const bool changed = changes_.any();

  if (changed && (restored_a_bit_ || may_hide_a_failure(before_))) {
    const auto is_new = [&](const WalkFinding& now) {
      const bool can_hide = now.cause == Cause::reported ||
                            (now.check == Check::ipv4 && now.status == Status::malformed);
      return can_hide && std::ranges::none_of(before_, [&](const WalkFinding& was) {
               return was.check == now.check && was.status == now.status && was.cause == now.cause;
             });
    };
    for (const WalkFinding& now : rewalk()) {
      if (is_new(now)) leave(now, {});
    }
  }
  return changed;
}

bool Mender::mend_frame(const Frame& frame, Endings endings, MutableBytes bytes,
                        std::span<const WalkFinding> found) {
  remember(found);
  adopt(endings);
  return mend(bytes, [&] { return rewalk_frame(frame, bytes); });
}

size_t Mender::mend_datagram(Datagram& datagram, Endings endings) {
  const auto rewalk = [&] {
    walked_ = {.data = datagram.bytes.data()};
    start_walk(datagram.wire);
    walk_datagram(walk_, datagram);
    return walk_.findings();
  };
  adopt(endings, true);
  remember(rewalk());
  const size_t findings = before_.size();
  mend(datagram.bytes, rewalk);
  return findings;
}

void Mender::patch_frame(const Frame& frame, Endings endings, MutableBytes bytes, size_t offset,
                         Bytes patch) {
  const auto rewalk = [&] { return rewalk_frame(frame, bytes); };
  remember(walk_frame(frame, endings, bytes).findings());
  // What is wrong in it has been dealt with, and counted, already.
  std::erase_if(before_, [](const WalkFinding& finding) { return finding.status != Status::good; });
  std::ranges::copy(patch, bytes.data() + offset);
  changes_.add(offset, patch.size());
  reseal(bytes, rewalk);
}

}  // namespace wiresum
