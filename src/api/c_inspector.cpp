#include "inspect/inspector.hpp"

#include <chrono>
#include <exception>

#include "api/conversions.hpp"
#include "inspect/walk/link.hpp"

using namespace wiresum;

struct wiresum_inspector final : Observer {
  wiresum_inspector(LinkType link_type, FcsMode fcs, wiresum_failure_fn callback, void* its_context)
      : inspector({.fcs = fcs, .look_ahead = false}, this),
        link(link_type),
        on_failure(callback),
        context(its_context) {}

  size_t inspect(std::span<const wiresum_frame> burst, uint8_t* verdicts) {
    // Only the age of fragments depends on the time.
    const std::chrono::nanoseconds now = std::chrono::steady_clock::now().time_since_epoch();
    first_number = inspector.tally().frames + 1;
    good = verdicts;
    good_count = burst.size();
    std::fill_n(good, burst.size(), 1);
    for (size_t at = 0; at < burst.size(); at += frames.size()) {
      const size_t count = std::min(frames.size(), burst.size() - at);
      for (size_t i = 0; i < count; ++i) {
        const auto size = static_cast<uint32_t>(burst[at + i].size);
        frames[i] = {burst[at + i].data,
                     size,
                     size,
                     first_number + at + i,
                     static_cast<uint64_t>(now.count()),
                     0,
                     link};
      }
      inspector.inspect(std::span(frames).first(count));
    }
    return good_count;
  }

  void observe(const InspectedFrame& inspected) override {
    if (!inspected.failed || inspected.revisited) return;
    const size_t index = inspected.frame.number - first_number;
    good[index] = 0;
    --good_count;
    for (const WalkFinding& finding : inspected.findings) {
      if (on_failure == nullptr || !fails_the_run(finding.status)) continue;
      const wiresum_finding failure = to_c(finding);
      on_failure(context, index, &failure);
    }
  }

  StagedInspector inspector;
  LinkType link;
  wiresum_failure_fn on_failure;
  void* context;
  std::array<Frame, 64> frames;
  uint64_t first_number = 1;  // of the burst at hand
  uint8_t* good = nullptr;
  size_t good_count = 0;
};

wiresum_inspector* wiresum_inspector_new(unsigned link_type, wiresum_fcs fcs,
                                         wiresum_failure_fn on_failure, void* context) {
  const auto link = known<LinkType, static_cast<size_t>(LinkType::atm_cell)>(link_type);
  const auto mode = known<FcsMode, WIRESUM_FCS_ABSENT + 1>(fcs);
  if (!link || !mode || !is_readable(*link)) return nullptr;
  try {
    return new wiresum_inspector(*link, *mode, on_failure, context);
  } catch (const std::exception&) {
    return nullptr;
  }
}

void wiresum_inspector_free(wiresum_inspector* inspector) { delete inspector; }

size_t wiresum_inspect_burst(wiresum_inspector* inspector, const wiresum_frame* frames,
                             size_t count, uint8_t* good) {
  try {
    return inspector->inspect({frames, count}, good);
  } catch (const std::exception&) {
    return SIZE_MAX;
  }
}

uint64_t wiresum_inspector_count(const wiresum_inspector* inspector, wiresum_check check,
                                 wiresum_status status) {
  return count_for_c(inspector->inspector.tally(), check, status);
}
