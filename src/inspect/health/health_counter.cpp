#include "inspect/health/health_counter.hpp"

#include <utility>

namespace wiresum {
namespace {

// Before a tap's trailer there are two, of which the wire's comes second.
const WalkFinding& fcs_of_the_wire(std::span<const WalkFinding> findings) noexcept {
  const bool has_two = findings.size() > 1 && findings[1].check == findings[0].check &&
                       findings[1].has_values() &&
                       findings[1].unit_offset == findings[0].unit_offset;
  return findings[has_two ? 1 : 0];
}

}  // namespace

void add_fcs_to_line(LineErrors& line, std::span<const WalkFinding> findings) {
  const WalkFinding& fcs = fcs_of_the_wire(findings);
  // A MAC's mistake, or a switch's mark, is none of this line's doing.
  if (!fcs.has_values() || (fcs.cause != Cause::none && !is_located(fcs.cause))) return;
  line.sizes.add(fcs.unit_size, {1, fcs.status == Status::bad});
  if (is_located(fcs.cause))
    line.locate(fcs.byte - fcs.unit_offset, fcs.bit, fcs.cause == Cause::single_bit);
}

void HealthCounter::draw_on(const std::shared_ptr<SoundCounts>& counts) {
  if (std::ranges::count(sound_counts_, counts) == 0) sound_counts_.push_back(counts);
}

void HealthCounter::add_sound(const fastpath::Burst& burst, size_t first, size_t count,
                              uint64_t bytes) {
  gap_bytes_ += bytes;
  const uint64_t last_ns = burst.like(first + count - 1).time_ns;
  for (size_t n = first; n < first + count; ++n) {
    add_time(burst.like(n).time_ns);
    if (!burst.times_are_in_order || !lump_.takes(last_ns)) continue;
    lump_.latest_ns = std::max(lump_.latest_ns, last_ns);
    lump_.frames += first + count - 1 - n;
    return;
  }
}

void HealthCounter::add_sound(const Frame& frame) {
  gap_bytes_ += frame.size;
  add_time(frame.time_ns);
}

void HealthCounter::add_time(uint64_t time_ns) {
  if (!lump_.takes(time_ns)) {
    end_lump();
    lump_ = {time_ns, time_ns, health_.timeline.end_of_lump(time_ns)};
  }
  lump_.latest_ns = std::max(lump_.latest_ns, time_ns);
  ++lump_.frames;
}

void HealthCounter::end_lump() {
  const Lump lump = std::exchange(lump_, {});
  if (lump.frames != 0) health_.timeline.add(lump.earliest_ns, lump.latest_ns, {lump.frames});
}

void HealthCounter::add(const LineError& error) {
  health_.timeline.add(error.time_ns, error.time_ns, {1, 1});
  health_.line.sizes.add(error.size, {1, 1});
  health_.line.locate(error.byte, error.bit, true);
  gap_bytes_ += error.size;
  end_gap();
}

void HealthCounter::add_walked(Walk& walk, bool has_fcs) {
  const Frame& frame = walk.frame();
  const bool failed = walk.failed();
  if (failed) {
    health_.timeline.add(frame.time_ns, frame.time_ns, {1, 1});
  } else {
    add_time(frame.time_ns);
  }
  gap_bytes_ += frame.size;
  if (has_fcs) add_fcs_to_line(health_.line, walk.findings());
  if (failed) end_gap();
  const Address& inner = walk.network().source;
  const Address& outer = walk.outermost_ip_source();
  const bool has_ip = outer.kind != Address::Kind::none;
  // A failed frame is counted elsewhere for the sender that is blamed.
  const bool blames_ip =
      failed && has_ip &&
      layer_of(std::ranges::find_if(walk.findings(), fails_the_run, &WalkFinding::status)->check) ==
          Framer::ip;
  if (walk.link().source.kind != Address::Kind::none && (!failed || blames_ip))
    health_.senders.add(SenderTotals::of(walk.link().source));
  if (failed || !has_ip) return;
  health_.senders.add(SenderTotals::of(outer));
  if (inner != outer) health_.senders.add(SenderTotals::of(inner));
}

void HealthCounter::add_late_failure(uint64_t time_ns) {
  health_.timeline.add(time_ns, time_ns, {0, 1});
  end_gap();
}

void HealthCounter::end_gap() noexcept {
  health_.gaps.since_last += std::exchange(gap_bytes_, 0);
  health_.gaps.fail();
}

Health HealthCounter::take() {
  end_lump();
  health_.gaps.since_last += std::exchange(gap_bytes_, 0);
  for (const auto& counts : sound_counts_) counts->move_to(health_);
  return std::exchange(health_, {});
}

}  // namespace wiresum
