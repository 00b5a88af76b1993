#include "inspect/health/plain_counts.hpp"

#include <utility>

namespace wiresum {
namespace {

SenderTotals::Key ip_sender_at(const uint8_t* source, bool is_v4) noexcept {
  return is_v4 ? SenderTotals::of_ipv4(source) : SenderTotals::of_ipv6(source);
}

// `link` and `ip` stand for a frame's addresses. A free pair has 0.
constexpr uint64_t fingerprint_of(uint64_t link, uint64_t ip) noexcept {
  constexpr uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  return link * (golden_ratio * golden_ratio) + ip * golden_ratio + 1;
}

}  // namespace

// A step of -1 may wrap a count around, until it is added to the rest of its sender's.
[[gnu::always_inline]] inline void PlainCounts::count(const Frame& frame, const Outline& outline,
                                                      uint64_t step) {
  // The two bytes after a link address are the same in most of its frames.
  uint64_t link = le64(frame.data + ethernet::source_offset);
  if (outline.ending == PlainEnding::right_fcs) {
    if (frame.size >= right_fcs_by_size_.size()) [[unlikely]]
      right_fcs_by_size_.resize(frame.size + 1);
    right_fcs_by_size_[frame.size] += step;
  } else if (outline.ending == PlainEnding::none && frame.link != LinkType::sll) {
    static_assert(cooked::version_1.address_offset == ethernet::source_offset);
    link = frame.link == LinkType::sll2 ? le64(frame.data + cooked::version_2.address_offset) : 1;
  }
  const uint8_t* const source = frame.data + outline.source_offset;
  uint64_t ip = 0;
  if (outline.outer_is_v4) [[likely]] {
    ip = be32(source);
  } else if (outline.outer != Outcome::none) {
    ip = SenderTotals::of_ipv6(source);
  }
  const uint64_t fingerprint = fingerprint_of(link, ip);
  SenderPair& pair = place_for(fingerprint);
  if (pair.fingerprint != fingerprint) [[unlikely]]
    begin_pair(pair, fingerprint, frame, outline);
  pair.frames += step;
  if (outline.inner == Outcome::none) [[likely]]
    return;
  const SenderTotals::Key inner =
      ip_sender_at(source + outline.inner_source_distance, outline.inside == Inside::ipv4_packet);
  if (inner != ip_sender_at(source, outline.outer_is_v4)) senders_.add(inner, step);
}

// Untagged IPv4 on Ethernet, with a right FCS and no tunnel, whose size and senders have their
// places. It calls nothing, so that all its values stay in registers.
[[gnu::noinline]] size_t PlainCounts::add_usual(std::span<const Frame> frames,
                                                const Outline* outlines,
                                                uint64_t since_ns) noexcept {
  constexpr uint8_t source_offset = ethernet::header_size + ipv4::source_offset;
  constexpr auto usual = std::bit_cast<uint64_t>(Outline{
      .ending = PlainEnding::right_fcs, .outer_is_v4 = true, .source_offset = source_offset});
  constexpr auto asked = std::bit_cast<uint64_t>(Outline{.ending = PlainEnding{0xff},
                                                         .outer_is_v4 = true,
                                                         .inner = Outcome{0xff},
                                                         .source_offset = 0xff});
  const std::span<uint64_t> by_size = right_fcs_by_size_;
  const Frame* frame = frames.data();
#pragma GCC unroll 4
  for (size_t at = 0; at < frames.size(); ++at, ++frame) {
    const size_t size = frame->size;
    if ((std::bit_cast<uint64_t>(outlines[at]) & asked) != usual || size >= by_size.size() ||
        frame->time_ns < since_ns) [[unlikely]]
      return at;
    since_ns = frame->time_ns;
    const uint64_t fingerprint = fingerprint_of(le64(frame->data + ethernet::source_offset),
                                                be32(frame->data + source_offset));
    SenderPair& pair = place_for(fingerprint);
    if (pair.fingerprint != fingerprint) [[unlikely]]
      return at;
    ++pair.frames;
    ++by_size[size];
  }
  return frames.size();
}

bool PlainCounts::add(std::span<const Frame> frames, const Outline* outlines) {
  uint64_t since_ns = 0;
  uint64_t steps_back = 0;
  for (size_t at = 0; at < frames.size();) {
    at += add_usual(frames.subspan(at), outlines + at, since_ns);
    if (at != 0) since_ns = frames[at - 1].time_ns;
    // Where one frame is not of the usual kind, the next few seldom are.
    for (const size_t end = std::min(at + outline_burst_size, frames.size()); at < end; ++at) {
      steps_back += frames[at].time_ns < std::exchange(since_ns, frames[at].time_ns);
      if (outlines[at].is_plain()) [[likely]]
        count(frames[at], outlines[at], 1);
    }
  }
  return steps_back == 0;
}

void PlainCounts::take_back(const Frame& frame, const Outline& outline) {
  count(frame, outline, ~uint64_t{0});
}

[[gnu::noinline]] void PlainCounts::begin_pair(SenderPair& pair, uint64_t fingerprint,
                                               const Frame& frame, const Outline& outline) {
  empty(pair);
  pair.fingerprint = fingerprint;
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

void PlainCounts::empty(SenderPair& pair) {
  if (pair.link != 0) senders_.add(pair.link, pair.frames);
  if (pair.ip != 0) senders_.add(pair.ip, pair.frames);
  pair = {};
}

void PlainCounts::move_to(Health& health) {
  for (SenderPair& pair : pairs_) empty(pair);
  health.senders += std::exchange(senders_, {});
  // The largest first, so that the line's table grows once.
  for (size_t size = right_fcs_by_size_.size(); size-- != 0;) {
    if (right_fcs_by_size_[size] != 0) health.line.of_size(size).frames += right_fcs_by_size_[size];
  }
  right_fcs_by_size_.clear();
}

}  // namespace wiresum
