#include "inspect/inspector.hpp"

#include "api/finding.hpp"
#include "api/inspection.hpp"
#include "api/options.hpp"
#include "inspect/health/health_counter.hpp"

namespace wiresum {
namespace {

const Endpoints& endpoints_of(const InspectedFrame& inspected) noexcept {
  return endpoints_for(inspected.failed ? outermost_failure(inspected).check : Check::ipv4,
                       inspected);
}

// 0 for a value that this library does not know.
template <typename Key, size_t size>
uint64_t count_in(const CountsBy<Key, size>& counts, Key key) noexcept {
  return static_cast<size_t>(key) < size ? counts[key] : 0;
}

}  // namespace

const Frame& Inspection::frame() const noexcept { return state_.inspected->frame; }
std::span<const Finding> Inspection::findings() const noexcept { return state_.findings; }
Suspect Inspection::suspect() const noexcept { return state_.suspect; }
size_t Inspection::fcs_size() const noexcept { return state_.inspected->fcs_size; }
std::string_view Inspection::input() const noexcept { return state_.input; }
std::string Inspection::source() const { return to_text(endpoints_of(*state_.inspected).source); }

std::string Inspection::destination() const {
  return to_text(endpoints_of(*state_.inspected).destination);
}

const Finding* Inspection::failure() const noexcept {
  const auto found = std::ranges::find_if(state_.findings, &Finding::failed);
  return found == state_.findings.end() ? nullptr : &*found;
}

std::optional<ByteView> Inspection::payload() const noexcept {
  const std::optional<Unit>& payload = state_.inspected->payload;
  if (!payload || !payload->whole() || !is_readable(frame().link)) return std::nullopt;
  return payload->bytes();
}

Conclusion Totals::conclusion() const noexcept { return state_->conclusion; }
uint64_t Totals::frames() const noexcept { return state_->tally.frames; }
uint64_t Totals::bytes() const noexcept { return state_->tally.bytes; }
uint64_t Totals::bad_frames() const noexcept { return state_->tally.bad_frames; }

uint64_t Totals::count(Check check, Status status) const noexcept {
  return row_of(check) ? count_in(state_->tally.statuses[*row_of(check)], status) : 0;
}

uint64_t Totals::count(Check check, Cause cause) const noexcept {
  return row_of(check) ? count_in(state_->tally.causes[*row_of(check)], cause) : 0;
}

uint64_t Totals::count(Reason reason) const noexcept {
  uint64_t total = count_in(state_->tally.skipped, reason);
  for (const auto& of_check : state_->tally.reasons.values) total += count_in(of_check, reason);
  return total;
}

uint64_t Totals::count(Warning warning) const noexcept {
  return count_in(state_->tally.warnings, warning);
}

uint64_t Totals::count(Suspect suspect) const noexcept {
  return count_in(state_->suspects, suspect);
}

class __attribute__((visibility("hidden"))) Inspector::State final : private Observer {
 public:
  State(Callback callback, const InspectorOptions& options)
      : inspector(settings_for(options), this), callback_(std::move(callback)) {}

  void inspect(std::span<const Frame> burst) {
    const auto is_complete = [](const Frame& frame) {
      return frame.number != 0 && frame.wire_size >= frame.size;
    };
    // A few bursts at a time, so that the frames are still in the cache when they are inspected.
    for (size_t at = 0; at < burst.size(); at += completed_.size()) {
      std::span<const Frame> part =
          burst.subspan(at, std::min(completed_.size(), burst.size() - at));
      if (!std::ranges::all_of(part, is_complete)) part = complete(part);
      taken_ += part.size();
      inspector.inspect(part);
    }
  }

  Totals totals() const {
    Tally tally = inspector.tally();
    tally.warnings = warnings_of(tally, wrong_fcs_);
    return Totals(std::make_shared<Totals::State>(
        Totals::State{tally, blame_.suspects(), tally.conclusion()}));
  }

  StagedInspector inspector;

 private:
  std::span<const Frame> complete(std::span<const Frame> frames) noexcept {
    for (size_t i = 0; i < frames.size(); ++i) completed_[i] = completed(frames[i], taken_ + i + 1);
    return {completed_.data(), frames.size()};
  }

  void observe(const InspectedFrame& inspected) override {
    const Suspect suspect =
        inspected.failed ? suspect_on(blame_.add(inspected, 0)) : Suspect::unknown;
    if (inspected.failed && inspected.has_own_fcs) add_fcs_to_line(wrong_fcs_, inspected.findings);
    if (callback_) shown_.show(inspected, suspect, callback_);
  }

  Callback callback_;
  Blame blame_;
  LineErrors wrong_fcs_;
  Inspection::State shown_;
  uint64_t taken_ = 0;
  std::array<Frame, 192> completed_;
};

Inspector::Inspector(Callback callback, const InspectorOptions& options)
    : state_(std::make_unique<State>(std::move(callback), options)) {}
Inspector::Inspector(Inspector&&) noexcept = default;
Inspector& Inspector::operator=(Inspector&&) noexcept = default;
Inspector::~Inspector() = default;

void Inspector::inspect(std::span<const Frame> burst) { state_->inspect(burst); }
void Inspector::flush() { state_->inspector.flush(); }
Totals Inspector::totals() const { return state_->totals(); }

Totals Inspector::finish() {
  state_->inspector.finish();
  return totals();
}

}  // namespace wiresum
