#include "inspect/health/health_counter.hpp"

#include <utility>

namespace wiresum {
namespace {

SenderTotals::Key ip_sender_at(const uint8_t* source, bool is_v4) noexcept {
  return is_v4 ? SenderTotals::of_ipv4(source) : SenderTotals::of_ipv6(source);
}

// Before a tap's trailer there are two, of which the wire's comes second.
const WalkFinding& fcs_of_the_wire(std::span<const WalkFinding> findings) noexcept {
  const bool has_two = findings.size() > 1 && findings[1].check == findings[0].check &&
                       findings[1].has_values() &&
                       findings[1].unit_offset == findings[0].unit_offset;
  return findings[has_two ? 1 : 0];
}

void add_fcs_to_line(LineErrors& line, const WalkFinding& fcs) {
  // A MAC's mistake, or a switch's mark, is none of this line's doing.
  if (!fcs.has_values() || (fcs.cause != Cause::none && !is_located(fcs.cause))) return;
  line.of_size(fcs.unit_size) += {1, fcs.status == Status::bad};
  if (is_located(fcs.cause))
    line.locate(fcs.byte - fcs.unit_offset, fcs.bit, fcs.cause == Cause::single_bit);
}

}  // namespace

void HealthCounter::add_plain(const Frame* first, const Outline* outlines,
                              const OutlineCounts& run) {
  const std::span frames(first, run.frames);
  health_.gaps.since_last += run.bytes;
  pairs_.resize(size_t{1} << pair_bits);
  static_assert(cooked::version_1.address_offset == ethernet::source_offset);
  if (first->link == LinkType::sll2) {
    add_run<cooked::version_2.address_offset>(frames, outlines);
  } else if (outlines->ending == PlainEnding::none && first->link != LinkType::sll) {
    add_run<0>(frames, outlines);
  } else {
    add_run<ethernet::source_offset>(frames, outlines);
  }
  if (!run.inner.empty()) add_inner_senders(frames, outlines);
}

// Every sound frame passes here. An offset of 0 stands for bare IP.
template <size_t link_source_offset>
void HealthCounter::add_run(std::span<const Frame> frames, const Outline* outlines) {
  constexpr uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  const uint64_t earliest = frames.front().time_ns;
  const uint64_t reach = frames.back().time_ns - earliest;
  bool is_one_lump = reach < health_.timeline.end_of_lump(earliest) - earliest;
  std::span<FrameCount> sizes = health_.line.sizes;
  SenderPair* const pairs = pairs_.data();
#pragma GCC unroll 2
  for (const Frame& frame : frames) {
    const Outline& outline = *outlines++;
    is_one_lump &= frame.time_ns - earliest <= reach;
    if (outline.ending == PlainEnding::right_fcs && frame.size < sizes.size()) {
      ++sizes[frame.size].frames;
    } else if (outline.ending == PlainEnding::right_fcs) [[unlikely]] {
      ++health_.line.of_size(frame.size).frames;
      sizes = health_.line.sizes;
    }
    // The two bytes after a link address are the same in most of its frames.
    const uint64_t link = link_source_offset == 0 ? 1 : le64(frame.data + link_source_offset);
    const uint8_t* const source = frame.data + outline.source_offset;
    uint64_t ip = 0;
    if (outline.outer_is_v4) [[likely]] {
      ip = be32(source);
    } else if (outline.outer != Outcome::none) {
      ip = SenderTotals::of_ipv6(source);
    }
    const uint64_t fingerprint =
        (link * golden_ratio + ip + 1) * golden_ratio;  // a free pair has 0
    SenderPair& pair = pairs[fingerprint >> (64 - pair_bits)];
    if (pair.fingerprint != fingerprint) [[unlikely]]
      begin_pair(pair, fingerprint, frame, outline);
    ++pair.frames;
  }
  if (!is_one_lump) return add_times_apart(frames);
  health_.timeline.add(earliest, earliest + reach, {frames.size()});
}

void HealthCounter::add_times_apart(std::span<const Frame> frames) {
  for (size_t at = 0, end = 0; at < frames.size(); at = end) {
    const uint64_t earliest = frames[end++].time_ns;
    const uint64_t reach = health_.timeline.end_of_lump(earliest) - earliest;
    uint64_t latest = earliest;
    for (; end < frames.size() && frames[end].time_ns - earliest < reach; ++end)
      latest = std::max(latest, frames[end].time_ns);
    health_.timeline.add(earliest, latest, {end - at});
  }
}

void HealthCounter::add_inner_senders(std::span<const Frame> frames, const Outline* outlines) {
  for (const Frame& frame : frames) {
    const Outline& outline = *outlines++;
    if (outline.inner == Outcome::none) continue;
    const uint8_t* const outer = frame.data + outline.source_offset;
    const SenderTotals::Key inner =
        ip_sender_at(outer + outline.inner_source_distance, outline.inside == Inside::ipv4_packet);
    if (inner != ip_sender_at(outer, outline.outer_is_v4)) health_.senders.add(inner);
  }
}

[[gnu::noinline]] void HealthCounter::begin_pair(SenderPair& pair, uint64_t fingerprint,
                                                 const Frame& frame, const Outline& outline) {
  add_pair(pair);
  pair = {fingerprint};
  // Where only the FCS was checked, there is no IP address.
  if (outline.outer != Outcome::none)
    pair.ip = ip_sender_at(frame.data + outline.source_offset, outline.outer_is_v4);
  if (outline.ending != PlainEnding::none) {
    pair.link = SenderTotals::of_mac(frame.data + ethernet::source_offset);
  } else if (frame.link == LinkType::sll || frame.link == LinkType::sll2) {
    const Bytes mac = (frame.link == LinkType::sll ? cooked::version_1 : cooked::version_2)
                          .source(Unit::of(frame.bytes()));
    if (!mac.empty()) pair.link = SenderTotals::of_mac(mac.data());
  }
}

void HealthCounter::add_pair(const SenderPair& pair) {
  if (pair.link != 0) health_.senders.add(pair.link, pair.frames);
  if (pair.ip != 0) health_.senders.add(pair.ip, pair.frames);
}

void HealthCounter::add_walked(Walk& walk, bool has_fcs) {
  const Frame& frame = walk.frame();
  const bool failed = walk.failed();
  health_.timeline.add(frame.time_ns, frame.time_ns, {1, failed});
  health_.gaps.since_last += frame.size;
  if (has_fcs) add_fcs_to_line(health_.line, fcs_of_the_wire(walk.findings()));
  if (failed) health_.gaps.fail();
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
  health_.gaps.fail();
}

Health HealthCounter::take() {
  for (SenderPair& pair : pairs_) add_pair(std::exchange(pair, {}));
  return std::exchange(health_, {});
}

}  // namespace wiresum
