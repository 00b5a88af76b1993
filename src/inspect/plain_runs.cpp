#include "inspect/plain_runs.hpp"

namespace wiresum {
namespace {

void add_to_history(LinkHistory& history, const OutlineCounts& run, const Frame* frames,
                    const Outline* outlines) {
  history.take_run(run.endings, run.frames, [&](size_t i) {
    return PlainFrame{.sender = ethernet::sender(frames[i].data), .ending = outlines[i].ending};
  });
}

}  // namespace

size_t PlainRuns::take(std::span<const Frame> frames, const Outline* outlines,
                       const TunnelledFrame* tunnelled, Tally& tally) {
  OutlineCounts run =
      OutlineCounts::of_run(frames.first(std::min(frames.size(), longest_run_)), outlines);
  LinkHistory* history = history_of(frames[0], outlines[0]);
  size_t size = history == nullptr || history->takes_run(run.endings) ? run.frames : 0;
  if (run.inside[Inside::ipv4_packet] + run.inside[Inside::ipv6_packet] != 0)
    size = take_tunnelled(size, outlines, tunnelled);
  longest_run_ = size == run.frames ? std::min(2 * longest_run_, OutlineCounts::most) : 1;
  if (size == 0) return 0;
  if (size != run.frames) run = OutlineCounts::of_run(frames.first(size), outlines);
  run.add_to(tally, history != nullptr && history->expects_fcs());
  if (history != nullptr) add_to_history(*history, run, frames.data(), outlines);
  return size;
}

bool PlainRuns::take_uncounted(const Frame& frame, const Outline& outline) {
  if (outline.ending > PlainEnding::filled || outline.inner != Outcome::none) return false;
  LinkHistory* history = history_of(frame, outline);
  if (history == nullptr) return true;
  const OutlineCounts run = OutlineCounts::of_run({&frame, 1}, &outline);
  if (!history->takes_run(run.endings)) return false;
  add_to_history(*history, run, &frame, &outline);
  return true;
}

// Up to the first that its tunnel's history will not take as it is.
size_t PlainRuns::take_tunnelled(size_t size, const Outline* outlines,
                                 const TunnelledFrame* tunnelled) {
  for (size_t i = 0; i < size; ++i) {
    const auto& [path, frame] = tunnelled[i];
    if (outlines[i].inner == Outcome::none || frame.ending == PlainEnding::none) continue;
    if (!histories_.of_tunnel(path, tunnelled_ethernet({})).take_tunnelled(frame)) return i;
  }
  return size;
}

// A plain frame's link follows from its circumstances alone.
LinkHistory* PlainRuns::history_of(const Frame& frame, const Outline& outline) {
  if (outline.ending == PlainEnding::none) return nullptr;
  if (latest_history_ == nullptr || circumstances_of(frame) != latest_circumstances_) {
    latest_circumstances_ = circumstances_of(frame);
    latest_history_ = &histories_.of_interface(frame, unwrap(frame, mode_));
  }
  return latest_history_;
}

}  // namespace wiresum
