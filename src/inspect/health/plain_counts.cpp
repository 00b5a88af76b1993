#include "inspect/health/plain_counts.hpp"

#include <utility>

namespace wiresum {
namespace {

using SenderKey = SenderTotals::Key;

// All that counting asks of a frame in a burst of the usual kind.
constexpr Outline usual_outline(PlainEnding ending) noexcept {
  return {.ending = ending,
          .outer_is_v4 = true,
          .source_offset = ethernet::header_size + ipv4::source_offset};
}

SenderKey ip_sender_at(const uint8_t* source, bool is_v4) noexcept {
  return is_v4 ? SenderTotals::of_ipv4(source) : SenderTotals::of_ipv6(source);
}

// These three give 0 for none.
SenderKey link_sender_of(const Frame& frame, const Outline& outline) noexcept {
  if (outline.ending != PlainEnding::none)
    return SenderTotals::of_mac(frame.data + ethernet::source_offset);
  if (frame.link != LinkType::sll && frame.link != LinkType::sll2) return 0;
  const Bytes mac = (frame.link == LinkType::sll ? cooked::version_1 : cooked::version_2)
                        .source(Unit::of(frame.bytes()));
  return mac.empty() ? 0 : SenderTotals::of_mac(mac.data());
}

// Where only the FCS was checked, there is none.
SenderKey outer_sender_of(const Frame& frame, const Outline& outline) noexcept {
  if (outline.outer == Outcome::none) return 0;
  return ip_sender_at(frame.data + outline.source_offset, outline.outer_is_v4);
}

// One that is also the outer sender does not count twice.
SenderKey inner_sender_of(const Frame& frame, const Outline& outline) noexcept {
  if (outline.inner == Outcome::none) return 0;
  const SenderKey inner =
      ip_sender_at(frame.data + outline.source_offset + outline.inner_source_distance,
                   outline.inside == Inside::ipv4_packet);
  return inner == outer_sender_of(frame, outline) ? 0 : inner;
}

// Stands for the link's and the outer sender together, and is quicker to come by than either key.
SenderKey fingerprint_of(const Frame& frame, const Outline& outline) noexcept {
  // The two bytes after a link address are the same in most of its frames.
  uint64_t link = le64(frame.data + ethernet::source_offset);
  if (outline.ending == PlainEnding::none && frame.link != LinkType::sll) {
    static_assert(cooked::version_1.address_offset == ethernet::source_offset);
    link = frame.link == LinkType::sll2 ? le64(frame.data + cooked::version_2.address_offset) : 1;
  }
  const uint64_t ip = outline.outer_is_v4 ? le32(frame.data + outline.source_offset)
                                          : outer_sender_of(frame, outline);
  return link * SenderTotals::golden_ratio + ip + 1;
}

}  // namespace

// It calls nothing, so that all its values stay in registers.
[[gnu::noinline, gnu::flatten]] size_t PlainCounts::add_familiar(std::span<const Frame> burst,
                                                                 size_t at,
                                                                 auto outline_at) noexcept {
  uint64_t latest_ns = latest_ns_;
  const size_t size = burst.size();
  const auto find = by_fingerprint_.finder();
  for (; at < size; ++at) {
    const Frame& frame = burst[at];
    const Outline outline = outline_at(at);
    if (frame.time_ns < latest_ns) [[unlikely]]
      break;
    latest_ns = frame.time_ns;
    if (!outline.is_plain()) continue;
    const bool has_fcs = outline.ending == PlainEnding::right_fcs;
    const SenderKey fingerprint = fingerprint_of(frame, outline);
    SenderTotals::Entry& outer = find(fingerprint);
    if (outer.key != fingerprint || (has_fcs && frame.size >= right_fcs_by_size_.size()))
        [[unlikely]]
      break;
    if (const SenderKey inner = inner_sender_of(frame, outline)) {
      SenderTotals::Entry& entry = find(inner);
      if (entry.key != inner) break;
      ++entry.frames;
    }
    ++outer.frames;
    if (has_fcs) ++right_fcs_by_size_[frame.size];
  }
  latest_ns_ = latest_ns;
  return at;
}

void PlainCounts::add(std::span<const Frame> burst, const Outline* outlines, BurstKind kind) {
  constexpr size_t far_from_overflow = size_t{1} << 16;
  frames_since_move_ += burst.size();
  if (frames_since_move_ > far_from_overflow) move_sizes_to(other_sizes_);
  const auto add_all = [&](auto outline_at) {
    for (size_t at = 0; (at = add_familiar(burst, at, outline_at)) < burst.size(); ++at) {
      times_are_in_order_ &= burst[at].time_ns >= std::exchange(latest_ns_, burst[at].time_ns);
      if (outlines[at].is_plain()) count(burst[at], outlines[at], 1);
    }
  };
  switch (kind) {
    case BurstKind::usual_with_fcs:
      return add_all([](size_t) { return usual_outline(PlainEnding::right_fcs); });
    case BurstKind::usual_without_fcs:
      return add_all([](size_t) { return usual_outline(PlainEnding::filled); });
    case BurstKind::mixed: return add_all([outlines](size_t at) { return outlines[at]; });
  }
}

bool PlainCounts::take_order() noexcept {
  latest_ns_ = 0;
  return std::exchange(times_are_in_order_, true);
}

// A count may wrap around, until it is added to the rest of its sender's.
void PlainCounts::take_back(const Frame& frame, const Outline& outline) {
  count(frame, outline, -1);
}

void PlainCounts::count(const Frame& frame, const Outline& outline, int step) {
  if (outline.ending == PlainEnding::right_fcs) {
    if (frame.size < right_fcs_by_size_.size()) {
      right_fcs_by_size_[frame.size] += step;
    } else {
      other_sizes_.add(frame.size, {static_cast<uint64_t>(step)});
    }
  }
  count({fingerprint_of(frame, outline), link_sender_of(frame, outline),
         outer_sender_of(frame, outline)},
        step);
  if (const SenderKey inner = inner_sender_of(frame, outline))
    count({.fingerprint = inner, .ip = inner}, step);
}

void PlainCounts::count(const SenderPair& pair, int step) {
  if (by_fingerprint_.finder()(pair.fingerprint).key == 0) {
    if (pairs_.size() == SenderTotals::max_senders) move_pairs_to(earlier_senders_);
    pairs_.push_back(pair);
  }
  by_fingerprint_.add(pair.fingerprint, step);
}

void PlainCounts::move_pairs_to(SenderTotals& senders) {
  for (const auto& [fingerprint, link, ip] : pairs_) {
    const uint64_t frames = by_fingerprint_.finder()(fingerprint).frames;
    if (link != 0) senders.add(link, frames);
    if (ip != 0) senders.add(ip, frames);
  }
  pairs_.clear();
  by_fingerprint_.clear();
}

void PlainCounts::move_sizes_to(SizeCounts& sizes) {
  for (size_t size = 0; size < right_fcs_by_size_.size(); ++size) {
    if (const int32_t frames = std::exchange(right_fcs_by_size_[size], 0))
      sizes.add(size, {static_cast<uint64_t>(frames)});
  }
  frames_since_move_ = 0;
}

void PlainCounts::move_to(Health& health) {
  health.senders += earlier_senders_;
  earlier_senders_.clear();
  move_pairs_to(health.senders);
  health.line.sizes += std::exchange(other_sizes_, {});
  move_sizes_to(health.line.sizes);
}

}  // namespace wiresum
