#include "inspect/health/sound_counts.hpp"

#include <utility>

#include "framers/link/cooked.hpp"

namespace wiresum {
namespace {

using fastpath::CheckedBurst;
using fastpath::Each;
using fastpath::FrameSet;
using fastpath::has;
using SenderKey = SenderTotals::Key;

// These three give 0 for none.
SenderKey link_sender_of(const CheckedBurst& burst, size_t n) noexcept {
  const auto source_of = [](const uint8_t* frame) {
    return SenderTotals::of_mac(frame + ethernet::source_offset);
  };
  const Unit frame = unit_of(*burst.frames, n);
  if (has(burst.known.ethernet, n)) return source_of(frame.data);
  if (!has(burst.known.bare_ip, n)) {
    const Bytes mac =
        (has(burst.known.cooked_v1, n) ? cooked::version_1 : cooked::version_2).source(frame);
    if (!mac.empty()) return SenderTotals::of_mac(mac.data());
  }
  // The outermost link address may be that of a frame in a tunnel.
  const fastpath::Result& result = burst.result;
  return has(result.tunnels & result.inner.endings.all(), n) ? source_of(result.tunnelled.data[n])
                                                             : 0;
}

SenderKey ip_sender_of(const fastpath::Frames& frames, const fastpath::Layer& layer,
                       size_t n) noexcept {
  if (has(layer.ipv4, n))
    return SenderTotals::of_ipv4(frames.data[n] + layer.network[n] + ipv4::source_offset);
  if (!has(layer.ipv6, n)) return 0;
  return SenderTotals::of_ipv6(frames.data[n] + layer.network[n] + ipv6::source_offset);
}

// One that is also the outer sender does not count twice.
SenderKey inner_sender_of(const CheckedBurst& burst, size_t n) noexcept {
  const SenderKey inner = ip_sender_of(burst.result.tunnelled, burst.result.inner, n);
  return inner == ip_sender_of(*burst.frames, burst.result.outer, n) ? 0 : inner;
}

// Stands for both senders together.
constexpr SenderKey fingerprint(uint64_t link, uint64_t ip) noexcept {
  return link * SenderTotals::golden_ratio + ip + 1;
}

}  // namespace

void SoundCounts::add(const CheckedBurst& burst) {
  constexpr size_t far_from_overflow = size_t{1} << 16;
  frames_since_move_ += burst.frames->count;
  if (frames_since_move_ > far_from_overflow) move_sizes_to(other_sizes_);
  count(burst, burst.result.sound, 1);
}

// A count may wrap around, until it is added to the rest of its sender's.
void SoundCounts::take_back(const CheckedBurst& burst, size_t n) {
  count(burst, fastpath::just(n), -1);
}

void SoundCounts::count(const CheckedBurst& burst, FrameSet frames, int step) {
  const fastpath::Layer& outer = burst.result.outer;
  count_sizes(*burst.frames, frames & outer.endings.right_fcs, burst.result.sums.shortest, step);

  const auto outer_pair = [&](size_t n) {
    return std::pair(link_sender_of(burst, n), ip_sender_of(*burst.frames, outer, n));
  };
  // For the commonest frames a fingerprint comes straight from the bytes, without either key. The
  // two bytes after a link address are the same in most of its frames.
  const FrameSet commonest = frames & burst.known.ethernet & outer.ipv4;
  const auto from_bytes = [data = burst.frames->data, sources = outer.ipv4_source](size_t n) {
    return fingerprint(le64(data[n] + ethernet::source_offset), sources[n]);
  };
  const FrameSet alike = commonest & outer.from_first_sender;
  if (alike != 0) {
    const auto from_source =
        [link = fingerprint(le64(burst.frames->data[*Each(alike)] + ethernet::source_offset), 0),
         sources = outer.ipv4_source](size_t n) { return link + sources[n]; };
    count_senders(alike, step, from_source, outer_pair);
  }
  count_senders(commonest ^ alike, step, from_bytes, outer_pair);
  const FrameSet without_ip = frames & burst.known.ethernet & ~outer.ip();
  const auto from_link = [data = burst.frames->data](size_t n) {
    return fingerprint(le64(data[n] + ethernet::source_offset), uint64_t{1} << 32);
  };
  count_senders(without_ip, step, from_link, outer_pair);
  const auto from_keys = [&](size_t n) { return std::apply(fingerprint, outer_pair(n)); };
  count_senders(frames ^ commonest ^ without_ip, step, from_keys, outer_pair);

  const auto inner_key = [&](size_t n) { return fingerprint(0, inner_sender_of(burst, n)); };
  const auto inner_pair = [&](size_t n) {
    return std::pair(SenderKey{0}, inner_sender_of(burst, n));
  };
  count_senders(frames & burst.result.tunnels, step, inner_key, inner_pair);
}

void SoundCounts::count_sizes(const fastpath::Frames& frames, FrameSet with_fcs, FrameSet shortest,
                              int step) {
  const auto add = [&](size_t size, int change) {
    if (size < right_fcs_by_size_.size()) [[likely]] {
      right_fcs_by_size_[size] += change;
    } else {
      other_sizes_.add(size, {static_cast<uint64_t>(change)});
    }
  };
  // Each addition to one count waits for the one before, so the commonest size is added at once.
  add(ethernet::sealed_size(0), step * static_cast<int>(fastpath::size_of(with_fcs & shortest)));
  for (const size_t n : Each(with_fcs & ~shortest)) add(frames.size[n], step);
}

void SoundCounts::count_senders(FrameSet frames, int step, auto fingerprint_of, auto pair_of) {
  for (; frames != 0; frames &= frames - 1) {
    frames = count_familiar(frames, step, fingerprint_of);
    if (frames == 0) return;
    const size_t n = *Each(frames);
    const auto [link, ip] = pair_of(n);
    count({fingerprint_of(n), link, ip}, step);
  }
}

// Gives the frames from the first whose senders are new. It calls nothing, so that all its values
// stay in registers.
[[gnu::noinline, gnu::flatten]] FrameSet SoundCounts::count_familiar(FrameSet frames, int step,
                                                                     auto fingerprint_of) noexcept {
  const auto find = by_fingerprint_.finder();
  for (; frames != 0; frames &= frames - 1) {
    const SenderKey key = fingerprint_of(*Each(frames));
    SenderTotals::Entry& entry = find(key);
    if (entry.key != key) [[unlikely]]
      break;
    entry.frames += step;
  }
  return frames;
}

void SoundCounts::count(const SenderPair& pair, int step) {
  if (by_fingerprint_.finder()(pair.fingerprint).key == 0) {
    if (pairs_.size() == SenderTotals::max_senders) move_pairs_to(earlier_senders_);
    pairs_.push_back(pair);
  }
  by_fingerprint_.add(pair.fingerprint, step);
}

void SoundCounts::move_pairs_to(SenderTotals& senders) {
  for (const auto& [fingerprint, link, ip] : pairs_) {
    const uint64_t frames = by_fingerprint_.finder()(fingerprint).frames;
    if (link != 0) senders.add(link, frames);
    if (ip != 0) senders.add(ip, frames);
  }
  pairs_.clear();
  by_fingerprint_.clear();
}

void SoundCounts::move_sizes_to(SizeCounts& sizes) {
  for (size_t size = 0; size < right_fcs_by_size_.size(); ++size) {
    if (const int32_t frames = std::exchange(right_fcs_by_size_[size], 0))
      sizes.add(size, {static_cast<uint64_t>(frames)});
  }
  frames_since_move_ = 0;
}

void SoundCounts::move_to(Health& health) {
  health.senders += earlier_senders_;
  earlier_senders_.clear();
  move_pairs_to(health.senders);
  health.line.sizes += std::exchange(other_sizes_, {});
  move_sizes_to(health.line.sizes);
}

}  // namespace wiresum
