#include "inspect/fastpath/stateless_pass.hpp"

#include "inspect/fastpath/failures.hpp"

namespace wiresum::fastpath {
namespace {

FrameSet Known::*header_of(Medium medium) noexcept {
  switch (medium) {
    case Medium::ethernet: return &Known::ethernet;
    case Medium::sll: return &Known::cooked_v1;
    case Medium::sll2: return &Known::cooked_v2;
    case Medium::ip: return &Known::bare_ip;
    default: return nullptr;
  }
}

}  // namespace

void StatelessPass::read(std::span<const Frame> frames, const InspectorSettings& settings) {
  burst_count_ = used_ = taken_ = 0;
  for (size_t at = 0; at < frames.size(); at += burst_size) {
    Slot& slot = next_slot();
    slot.burst.assign(frames.subspan(at, std::min(burst_size, frames.size() - at)));
    check(slot.burst, settings, slot.checked);
  }
}

void StatelessPass::read(const Burst& burst, const InspectorSettings& settings) {
  burst_count_ = used_ = taken_ = 0;
  if (burst.count != 0) check(burst, settings, next_slot().checked);
}

[[gnu::always_inline]] inline StatelessPass::Slot& StatelessPass::next_slot() {
  if (burst_count_ == slots_.size()) [[unlikely]]
    slots_.push_back(std::make_unique<Slot>());
  return *slots_[burst_count_++];
}

void StatelessPass::check(const Burst& burst, const InspectorSettings& settings,
                          CheckedBurst& checked) {
  checked.frames = &burst;
  Known& known =
      checked.known = {.expects_fcs = saw_fcs_, .fcs_only = settings.fcs_only, .mtu = settings.mtu};
  for (FrameSet left = burst.all(); left != 0;) {
    const size_t first = *Each(left);
    const FrameSet run = before(left, burst.link_changes & left & ~just(first));
    left ^= run;
    const LinkKnowledge& link = knowledge_of(burst.like(first), settings);
    if (link.header != nullptr) known.*link.header |= run;
    if (link.may_have_fcs) known.may_have_fcs |= run;
    if (link.is_received) known.received |= run;
  }

  Result& result = checked.result;
  fastpath::check(burst, known, result);
  saw_fcs_ = result.with_fcs != 0;
  if (settings.observe_offloaded)
    result.sound &= ~(result.outer.offloaded | (result.tunnels & result.inner.offloaded));
  if (settings.keeps_health) {
    if (!sound_counts_) sound_counts_ = std::make_shared<SoundCounts>();
    sound_counts_->add(checked);
  }

  for (const size_t n : Each(burst.all() & ~result.sound)) {
    if (used_ == most_readings) break;
    if (used_ == readings_.size()) readings_.emplace_back();
    FirstReading& reading = readings_[used_++];
    if (!has(result.failed, n) || !settle_failure(checked, n, settings.fcs, reading))
      reading.read(burst.frame(n), settings, expects_wrong_fcs_);
  }
}

const StatelessPass::LinkKnowledge& StatelessPass::knowledge_of(
    const Frame& frame, const InspectorSettings& settings) noexcept {
  const uint64_t circumstances = circumstances_of(frame);
  LinkKnowledge& known = links_[circumstances * 0x9e3779b97f4a7c15 >> 61];
  if (known.is_filled_in && known.circumstances == circumstances) [[likely]]
    return known;

  // Unwrap a one-byte dummy to learn whether this link type has a pseudo-header.
  static constexpr uint8_t lone_byte = 0;
  Frame dummy = frame;
  dummy.data = &lone_byte;
  dummy.size = dummy.wire_size = 1;
  const LinkFrame link = unwrap(dummy, settings.fcs);
  const bool needs_dissector = link.unit.size != 1 || link.mark != Mark::none ||
                               (frame.flags & Frame::unselected) != 0 || settings.observe_all ||
                               settings.payload_check;
  // If the FCS alone is checked, an undeclared one is left to the dissector, which learns from
  // where the packet ends.
  const bool is_stated = link.claim == FcsClaim::declared || link.claim == FcsClaim::certain;
  return known = {.circumstances = circumstances,
                  .is_filled_in = true,
                  .header = needs_dissector ? nullptr : header_of(link.medium),
                  .may_have_fcs = settings.fcs_only ? is_stated : link.claim != FcsClaim::excluded,
                  .is_received = (frame.flags & Frame::inbound) != 0};
}

}  // namespace wiresum::fastpath
