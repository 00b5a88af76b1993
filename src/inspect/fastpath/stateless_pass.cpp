#include "inspect/fastpath/stateless_pass.hpp"

#include "inspect/fastpath/failures.hpp"

namespace wiresum::fastpath {
namespace {

[[gnu::noinline]] Known known_from_link(const Frame& frame,
                                        const InspectorSettings& settings) noexcept {
  // Unwrap a one-byte dummy to learn whether this link type has a pseudo-header.
  static constexpr uint8_t lone_byte = 0;
  Frame dummy = frame;
  dummy.data = &lone_byte;
  dummy.size = dummy.wire_size = 1;
  const LinkFrame link = unwrap(dummy, settings.fcs);
  if (link.unit.size != 1 || link.mark != Mark::none || (frame.flags & Frame::unselected) != 0 ||
      settings.observe_all || settings.payload_check)
    return {};
  // If the FCS alone is checked, an undeclared one is left to the dissector, which learns from
  // where the packet ends.
  const bool is_stated = link.claim == FcsClaim::declared || link.claim == FcsClaim::certain;
  const auto all_if = [](bool holds) { return holds ? ~FrameSet{0} : 0; };
  return {.ethernet = all_if(link.medium == Medium::ethernet),
          .cooked_v1 = all_if(link.medium == Medium::sll),
          .cooked_v2 = all_if(link.medium == Medium::sll2),
          .bare_ip = all_if(link.medium == Medium::ip),
          .may_have_fcs = all_if(settings.fcs_only ? is_stated : link.claim != FcsClaim::excluded),
          .received = all_if((frame.flags & Frame::inbound) != 0)};
}

}  // namespace

[[gnu::always_inline]] inline const Known& StatelessPass::known_of(
    const Frame& frame, const InspectorSettings& settings) noexcept {
  const uint64_t circumstances = circumstances_of(frame);
  LinkKnowledge& link = links_[circumstances * 0x9e3779b97f4a7c15 >> 61];
  if (!link.is_filled_in || link.circumstances != circumstances) [[unlikely]]
    link = {circumstances, true, known_from_link(frame, settings)};
  return link.known;
}

[[gnu::always_inline]] inline void StatelessPass::check(const Burst& burst,
                                                        const InspectorSettings& settings,
                                                        CheckedBurst& checked) {
  Known known{.expects_fcs = saw_fcs_, .fcs_only = settings.fcs_only, .mtu = settings.mtu};
  const auto add = [&](const Frame& frame, FrameSet run) {
    const Known& link = known_of(frame, settings);
    for (const auto set : {&Known::ethernet, &Known::cooked_v1, &Known::cooked_v2, &Known::bare_ip,
                           &Known::may_have_fcs, &Known::received})
      known.*set |= link.*set & run;
  };
  add(burst.first, before(burst.all(), burst.link_changes));
  for (FrameSet changes = burst.link_changes & burst.all(); changes != 0;) {
    const size_t first = *Each(changes);
    changes &= changes - 1;
    add(burst.like(first), before(burst.all() & ~first_frames(first), changes));
  }
  checked.frames = &burst;
  checked.known = known;

  Result& result = checked.result;
  fastpath::check(burst, checked.known, result);
  saw_fcs_ = result.with_fcs != 0;
  if (settings.observe_offloaded)
    result.sound &= ~(result.outer.offloaded | (result.tunnels & result.inner.offloaded));
  if (settings.keeps_health) {
    if (!sound_counts_) sound_counts_ = std::make_shared<SoundCounts>();
    sound_counts_->add(checked);
  }
  if (result.sound != burst.all()) read_the_rest(checked, settings);
}

void StatelessPass::read(std::span<const Frame> frames, const InspectorSettings& settings) {
  burst_count_ = used_ = taken_ = 0;
  for (size_t at = 0; at < frames.size(); at += burst_size) {
    if (burst_count_ == slots_.size()) slots_.push_back(std::make_unique<Slot>());
    Slot& slot = *slots_[burst_count_++];
    slot.burst.assign(frames.subspan(at, std::min(burst_size, frames.size() - at)));
    check(slot.burst, settings, slot.checked);
  }
}

const CheckedBurst& StatelessPass::read(const Burst& burst, const InspectorSettings& settings) {
  used_ = taken_ = 0;
  check(burst, settings, lone_);
  return lone_;
}

void StatelessPass::read_the_rest(CheckedBurst& checked, const InspectorSettings& settings) {
  find_line_errors(checked);
  for (const size_t n :
       Each(checked.frames->all() & ~checked.result.sound & ~checked.line_errors)) {
    if (used_ == most_readings) break;
    if (used_ == readings_.size()) readings_.push_back(std::make_unique<FirstReading>());
    read_frame(checked, n, settings, *readings_[used_++]);
  }
}

void StatelessPass::read_frame(const CheckedBurst& burst, size_t n,
                               const InspectorSettings& settings, FirstReading& reading) const {
  if (!has(burst.result.failed, n) || !settle_failure(burst, n, settings.fcs, reading))
    reading.read(burst.frames->frame(n), settings, expects_wrong_fcs_);
}

}  // namespace wiresum::fastpath
