#include "inspect/fastpath/sound_runs.hpp"

#include <numeric>
#include <utility>

namespace wiresum::fastpath {
namespace {

struct TallyCounter {
  void add(Check check, Status status, Reason reason, size_t frames) noexcept {
    tally.statuses[check][status] += frames;
    if (reason != Reason::none) tally.reasons[check][reason] += frames;
  }
  void lack_fcs(size_t frames) noexcept { tally.skipped[Reason::no_fcs] += frames; }
  void pass_over_arp(size_t frames) noexcept {
    if (frames == 0) return;
    tally.skipped[Reason::unknown_protocol] += frames;
    tally.passed_over.add({Numbering::ethertype, ethertype::arp}, frames);
  }

  Tally& tally;
};

// Tells a counter of the findings that the dissector would have given for some sound frames.
template <typename Counter>
class FindingsOf {
 public:
  FindingsOf(FrameSet frames, size_t count, Counter& counter) noexcept
      : frames_(frames), count_(count), counter_(counter) {}

  // `link_has_fcs` says what the room at the end of a snapped frame held.
  void count(const Result& result, bool link_has_fcs) const noexcept {
    const Endings& endings = result.outer.endings;
    const FrameSet snapped_fcs = link_has_fcs ? endings.snapped_room : 0;
    add(endings.right_fcs, Check::eth_fcs);
    add(snapped_fcs, Check::eth_fcs, Status::unverifiable, Reason::snapped);
    counter_.lack_fcs(among(endings.all() & ~endings.right_fcs & ~snapped_fcs));
    count_layer(result.outer, frames_);
    if ((frames_ & (result.tunnels | result.roce | result.arp)) == 0) return;
    count_layer(result.inner, frames_ & result.tunnels);
    add(result.roce, Check::roce_icrc);
    counter_.pass_over_arp(among(result.arp));
  }

 private:
  // Most sets have all of a run's frames, or none.
  size_t among(FrameSet set) const noexcept {
    return (set & frames_) == frames_ ? count_ : size_of(set & frames_);
  }

  void add(FrameSet set, Check check, Status status = Status::good,
           Reason reason = Reason::none) const noexcept {
    if ((set & frames_) != 0) counter_.add(check, status, reason, among(set));
  }

  [[gnu::always_inline]] void count_layer(const Layer& layer, FrameSet frames) const noexcept {
    const auto add_segments = [&](FrameSet set, Status status, Reason reason) {
      add(set & layer.tcp, Check::tcp, status, reason);
      add(set & layer.udp, Check::udp, status, reason);
      if ((set & layer.icmp) == 0) return;
      add(set & layer.icmp & layer.ipv4, Check::icmp, status, reason);
      add(set & layer.icmp & layer.ipv6, Check::icmpv6, status, reason);
    };
    const FrameSet unchecked = frames & (layer.offloaded | layer.snapped | layer.absent);
    add(frames & layer.ipv4, Check::ipv4);
    add_segments(frames & ~unchecked, Status::good, Reason::none);
    if (unchecked == 0) return;
    add_segments(frames & layer.offloaded, Status::offloaded, Reason::partial_sum);
    add_segments(frames & layer.snapped, Status::unverifiable, Reason::snapped);
    add(frames & layer.absent, Check::udp, Status::absent, Reason::not_sent);
  }

  FrameSet frames_;
  size_t count_;
  Counter& counter_;
};

}  // namespace

SoundFindings::SoundFindings(const CheckedBurst& burst, size_t n) noexcept {
  FindingsOf(just(n), 1, *this).count(burst.result, false);
}

void SoundFindings::add(Check check, Status status, Reason reason, size_t /*frames*/) noexcept {
  findings_[count_++] = {check, status, reason};
}

void SoundFindings::add_to(Tally& tally) const noexcept {
  TallyCounter counter{tally};
  for (const auto& [check, status, reason] : std::span(findings_).first(count_))
    counter.add(check, status, reason, 1);
  counter.lack_fcs(lacks_fcs_);
  counter.pass_over_arp(is_arp_);
}

// The end of a loop over a run of any length would be mispredicted. So a burst that has several
// runs is added up once, and each run is then a difference.
uint64_t SoundRuns::bytes_in(const Frames& frames, size_t first, size_t count) noexcept {
  if (count == frames.count)
    return std::accumulate(frames.captured, frames.captured + count, uint64_t{0});
  if (!std::exchange(has_totals_, true)) {
    uint64_t total = 0;
    for (size_t n = 0; n < frames.count; ++n) bytes_before_[n + 1] = total += frames.captured[n];
  }
  return bytes_before_[first + count] - bytes_before_[first];
}

[[gnu::flatten]] size_t SoundRuns::take(const CheckedBurst& burst, size_t first, Tally& tally) {
  const Burst& frames = *burst.frames;
  const Result& result = burst.result;
  LinkHistory* const history = history_of(burst, first);
  FrameSet stops = ~result.sound | (frames.link_changes & ~just(first));
  if (history != nullptr) stops |= history->must_see(result.outer.endings);
  const FrameSet from_first = ~FrameSet{0} << first;
  FrameSet run = before(from_first, stops & from_first);
  if ((run & result.tunnels) != 0) run = take_tunnelled(result, run);
  if (run == 0) return 0;

  const size_t count = std::bit_width(run) - first;
  const uint64_t bytes = bytes_in(frames, first, count);
  tally.frames += count;
  tally.bytes += bytes;
  TallyCounter counter{tally};
  FindingsOf(run, count, counter).count(result, history != nullptr && history->expects_fcs());
  if (history != nullptr)
    history->take_run(result.outer.endings & run, frames.data, result.outer.from_first_sender);
  return count;
}

bool SoundRuns::take_uncounted(const CheckedBurst& burst, size_t n) {
  if (has(burst.result.tunnels, n)) return false;
  LinkHistory* const history = history_of(burst, n);
  if (history == nullptr) return true;
  const Endings ending = burst.result.outer.endings & just(n);
  if ((ending.right_fcs | ending.filled) == 0 || history->must_see(ending) != 0) return false;
  history->take_run(ending, burst.frames->data, 0);
  return true;
}

bool SoundRuns::take_line_error(const CheckedBurst& burst, size_t n, Tally& tally,
                                LineError& error) {
  const Layer& outer = burst.result.outer;
  const Unit frame = unit_of(*burst.frames, n);
  const bool header_is_wrong = has(outer.wrong_ipv4_sum, n);
  const bool segment_is_wrong = has(burst.result.wrong_sum, n);
  const bool lacks_sum = has(outer.absent, n);
  error.packet = header_is_wrong || segment_is_wrong ? PacketState::damaged
                 : lacks_sum                         ? PacketState::unverified
                                                     : PacketState::intact;
  // The length in a wrong header says nothing.
  const uint32_t room = header_is_wrong ? EndingSigns::unknown : ethernet_room(frame, outer.end[n]);
  if (!history_of(burst, n)->take_line_error(error, ethernet::sender(frame.data), room))
    return false;

  error.number = burst.frames->number(n);
  error.time_ns = burst.frames->like(n).time_ns;
  error.interface = burst.frames->like(n).interface;
  error.size = frame.size;
  error.byte = burst.flipped_bits[n] / 8;
  error.bit = burst.flipped_bits[n] % 8;
  error.source.assign(Address::Kind::mac,
                      {frame.data + ethernet::source_offset, ethernet::address_size});
  if (const size_t at = error.byte - ethernet::source_offset; at < ethernet::address_size)
    error.source.bytes[at] ^= static_cast<uint8_t>(1 << error.bit);

  const auto count = [&](Check check, bool is_wrong, Cause cause = Cause::none) {
    ++tally.statuses[check][is_wrong ? Status::bad : Status::good];
    tally.causes[check][cause] += is_wrong;
  };
  ++tally.frames;
  ++tally.bad_frames;
  tally.bytes += frame.size;
  count(Check::eth_fcs, true, Cause::single_bit);
  if (has(outer.ipv4, n)) count(Check::ipv4, header_is_wrong);
  if (lacks_sum) {
    TallyCounter{tally}.add(Check::udp, Status::absent, Reason::not_sent, 1);
  } else {
    count(has(outer.tcp, n) ? Check::tcp : Check::udp, segment_is_wrong);
  }
  return true;
}

// Up to the first that its tunnel's history must see in full.
[[gnu::noinline]] FrameSet SoundRuns::take_tunnelled(const Result& result, FrameSet run) {
  const Endings& endings = result.inner.endings;
  for (const size_t n : Each(run & result.tunnels & endings.all())) {
    LinkHistory* const recent = histories_.of_recent_tunnel(result.tunnel_paths[n]);
    if (recent != nullptr && has(endings.filled, n) &&
        recent->take_if_routine(result.tunnelled.size[n])) [[likely]]
      continue;
    LinkHistory& history = histories_.of_tunnel(result.tunnel_paths[n], tunnelled_ethernet({}));
    if (!history.take_tunnelled(endings & just(n), unit_of(result.tunnelled, n)))
      return before(run, just(n));
  }
  return run;
}

// A sound frame's link follows from its circumstances alone.
LinkHistory* SoundRuns::history_of(const CheckedBurst& burst, size_t n) {
  if (!has(burst.known.ethernet, n)) return nullptr;
  const uint64_t circumstances = circumstances_of(burst.frames->like(n));
  if (latest_history_ == nullptr || circumstances != latest_circumstances_) [[unlikely]]
    find_history(burst.frames->frame(n));
  return latest_history_;
}

[[gnu::noinline]] void SoundRuns::find_history(const Frame& frame) {
  latest_circumstances_ = circumstances_of(frame);
  latest_history_ = &histories_.of_interface(frame, unwrap(frame, mode_));
}

}  // namespace wiresum::fastpath
