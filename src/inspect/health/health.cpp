#include "inspect/health/health.hpp"

#include <cmath>

#include "inspect/walk/outline.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {
namespace {

SenderTotals::Key ip_sender_at(const uint8_t* source, bool is_v4) noexcept {
  return is_v4 ? SenderTotals::of_ipv4(source) : SenderTotals::of_ipv6(source);
}

// Before a tap's trailer there are two, of which the wire's comes second.
const Finding& fcs_of_the_wire(std::span<const Finding> findings) noexcept {
  const bool has_two = findings.size() > 1 && findings[1].check == findings[0].check &&
                       findings[1].has_values() &&
                       findings[1].unit_offset == findings[0].unit_offset;
  return findings[has_two ? 1 : 0];
}

void add_fcs_to_line(LineErrors& line, const Finding& fcs) {
  // A MAC's mistake, or a switch's mark, is none of this line's doing.
  if (!fcs.has_values() || (fcs.cause != Cause::none && !is_located(fcs.cause))) return;
  line.of_size(fcs.unit_size) += {1, fcs.status == Status::bad};
  if (is_located(fcs.cause))
    line.locate(fcs.byte - fcs.unit_offset, fcs.bit, fcs.cause == Cause::single_bit);
}

}  // namespace

void FailureGaps::fail() noexcept { *this += {.failures = 1}; }

FailureGaps& FailureGaps::operator+=(const FailureGaps& later) noexcept {
  if (later.failures == 0) {
    since_last += later.since_last;
    return *this;
  }
  const uint64_t between = since_last + later.before_first;
  const double gap = failures == 0 ? 0 : static_cast<double>(between);
  if (failures == 0) before_first = between;
  failures += later.failures;
  since_last = later.since_last;
  sum += gap + later.sum;
  sum_of_squares += gap * gap + later.sum_of_squares;
  return *this;
}

// Independent failures leave exponential gaps, whose variance is the square of their mean. The
// ratio strays by 2 over the root of their number, and further upwards (Greenwood's statistic).
std::optional<bool> FailureGaps::come_in_bursts() const noexcept {
  if (failures < 10) return std::nullopt;
  const auto count = static_cast<double>(failures);
  const auto around = static_cast<double>(before_first + since_last);  // the two ends make one more
  const double ratio = count * (sum_of_squares + around * around) / std::pow(sum + around, 2) - 1;
  return ratio > std::max(1.5, 1 + 10 / std::sqrt(count));
}

void Health::add_plain(std::span<const Frame> frames, const Outline* outlines) {
  uint64_t earliest = UINT64_MAX;
  uint64_t latest = 0;
  uint64_t bytes = 0;
  const LinkType link = frames[0].link;
  for (const Frame& frame : frames) {
    const Outline& outline = *outlines++;
    earliest = std::min(earliest, frame.time_ns);
    latest = std::max(latest, frame.time_ns);
    bytes += frame.wire_size;
    if (outline.ending == PlainEnding::right_fcs) ++line.of_size(frame.size).frames;
    if (link == LinkType::ethernet || link == LinkType::marvell_typed_tag) [[likely]] {
      senders.add(SenderTotals::of_mac(frame.data + ethernet::source_offset));
    } else if (link == LinkType::sll || link == LinkType::sll2) {
      const Bytes mac = (link == LinkType::sll ? cooked::version_1 : cooked::version_2)
                            .source(Unit::of(frame.bytes()));
      if (!mac.empty()) senders.add(SenderTotals::of_mac(mac.data()));
    }
    if (outline.outer == Outcome::none) [[unlikely]]
      continue;  // only its FCS was checked
    const SenderTotals::Key outer =
        ip_sender_at(frame.data + outline.source_offset, outline.outer_is_v4);
    senders.add(outer);
    if (outline.inner == Outcome::none) [[likely]]
      continue;
    const SenderTotals::Key inner =
        ip_sender_at(frame.data + outline.source_offset + outline.inner_source_distance,
                     outline.inside == Inside::ipv4_packet);
    if (inner != outer) senders.add(inner);
  }
  gaps.since_last += bytes;
  if (latest < timeline.end_of_lump(earliest))
    return timeline.add(earliest, latest, {frames.size()});
  for (size_t at = 0, end = 0; at < frames.size(); at = end) {
    earliest = latest = frames[end++].time_ns;
    const uint64_t limit = timeline.end_of_lump(earliest);
    for (; end < frames.size() && frames[end].time_ns - earliest < limit - earliest; ++end)
      latest = std::max(latest, frames[end].time_ns);
    timeline.add(earliest, latest, {end - at});
  }
}

void Health::add_walked(Walk& walk, bool has_fcs) {
  const Frame& frame = walk.frame();
  const bool failed = walk.failed();
  timeline.add(frame.time_ns, frame.time_ns, {1, failed});
  gaps.since_last += frame.wire_size;
  if (has_fcs) add_fcs_to_line(line, fcs_of_the_wire(walk.findings()));
  if (failed) gaps.fail();
  const Address& inner = walk.network().source;
  const Address& outer = walk.outermost_ip_source();
  const bool has_ip = outer.kind != Address::Kind::none;
  // A failed frame is counted elsewhere for the sender that is blamed.
  const bool blames_ip =
      failed && has_ip &&
      layer_of(std::ranges::find_if(walk.findings(), fails_the_run, &Finding::status)->check) ==
          Framer::ip;
  if (walk.link().source.kind != Address::Kind::none && (!failed || blames_ip))
    senders.add(SenderTotals::of(walk.link().source));
  if (failed || !has_ip) return;
  senders.add(SenderTotals::of(outer));
  if (inner != outer) senders.add(SenderTotals::of(inner));
}

void Health::add_late_failure(uint64_t time_ns) {
  timeline.add(time_ns, time_ns, {0, 1});
  gaps.fail();
}

Health& Health::operator+=(const Health& later) {
  timeline += later.timeline;
  line += later.line;
  gaps += later.gaps;
  senders += later.senders;
  return *this;
}

}  // namespace wiresum
