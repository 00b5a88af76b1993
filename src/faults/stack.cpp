#include "faults/stack.hpp"

#include <map>
#include <mutex>

#include "codes/spelling.hpp"
#include "faults/frame_damager.hpp"
#include "framers/link/ethernet.hpp"
#include "inspect/inspector.hpp"
#include "inspect/walk/link.hpp"

namespace wiresum {

// Inspects each frame as if no other had come before it.
class StackJudge : private Observer {
 public:
  struct Ruling {
    std::optional<Check> failed;  // the outermost
    bool any_good = false;
    bool is_fragment = false;
  };

  Ruling judge(const Frame& frame, uint8_t fcs_size) {
    const InspectorSettings options{.fcs = fcs_size == 0 ? FcsMode::absent : FcsMode::present,
                                    .hdlc_fcs_size = fcs_size,
                                    .observe_all = true,
                                    .look_ahead = false};
    Observer* const observer = this;
    ruling_ = {};
    inspectors_.try_emplace(fcs_size, options, observer).first->second.inspect({&frame, 1});
    if (ruling_.is_fragment) inspectors_.erase(fcs_size);
    return ruling_;
  }

 private:
  void observe(const InspectedFrame& inspected) override {
    if (inspected.revisited) return;
    ruling_.is_fragment = inspected.fragment != nullptr;
    for (const WalkFinding& finding : inspected.findings) {
      if (finding.status == Status::good) ruling_.any_good = true;
      if (fails_the_run(finding.status) && !ruling_.failed) ruling_.failed = finding.check;
    }
    // A receiver knows nothing of taps: to it, bytes after the FCS are damage.
    if (inspected.fcs_size == 0 && !inspected.endings.empty() &&
        inspected.endings[0].trailer != 0) {
      ruling_.failed = Check::eth_fcs;
    }
  }

  std::map<uint8_t, StagedInspector> inspectors_;  // by the size of the FCS
  Ruling ruling_;
};

namespace {

void run_stack_batch(const StackSample& sample, const DamagePlan& damage, Random& random,
                     uint64_t trials, const TrialOptions& options, Measurement& batch) {
  FrameDamager damager(damage, /*skip_clean_frames=*/true);
  StackJudge judge;
  while (batch.outcomes.falls_short_of(trials) && !options.stopped()) {
    const auto& entry = sample.entries()[random.below(sample.entries().size())];
    const DamagedFrame* damaged = damager.damage(entry.view(), entry.fcs_size, random);
    if (damaged == nullptr) {
      batch.outcomes.count(std::nullopt);
      continue;
    }
    const auto failed = judge.judge(damaged->frame, entry.fcs_size).failed;
    batch.outcomes.count(failed ? Fate::detected : Fate::undetected);
    if (failed) ++(*batch.caught_by)[*failed];
  }
}

}  // namespace

Frame StackSample::Entry::view() const noexcept {
  Frame whole = frame;
  whole.data = bytes.data();
  whole.size = whole.wire_size = static_cast<uint32_t>(bytes.size());
  return whole;
}

StackSample::StackSample() : judge_(std::make_unique<StackJudge>()) {}
StackSample::~StackSample() = default;

void StackSample::add(const Frame& frame, uint8_t fcs_size) {
  Entry entry{frame, {frame.data, frame.data + frame.size}, fcs_size};
  entry.frame.data = nullptr;
  if (fcs_size == 0 && frame.link == LinkType::ethernet) {
    entry.fcs_size = ethernet::fcs_size;
    entry.bytes.resize(frame.size + ethernet::fcs_size);
    fcs::seal(entry.bytes, ethernet::fcs_size);
  }
  entry.frame.declared_fcs = entry.fcs_size;

  const LinkFrame link = unwrap(frame);
  const bool is_cell =
      link.medium == Medium::atm_cell || link.medium == Medium::atm_cell_without_hec;
  if (link.unit.whole() && !is_cell) {
    const auto ruling = judge_->judge(entry.view(), entry.fcs_size);
    if (ruling.any_good && !ruling.failed && !ruling.is_fragment) {
      return entries_.push_back(std::move(entry));
    }
  }
  ++left_out_;
}

std::vector<Measurement> measure_stack(const StackSample& sample,
                                       std::span<const ErrorModel> models,
                                       const TrialOptions& options) {
  if (sample.entries().empty()) {
    refuse("the capture has no frame that is whole, passes its checks and is no fragment or cell");
  }
  FrameDamager survey({.rate = 0, .refresh_fcs = true});
  for (const auto& entry : sample.entries()) survey.damage(entry.view(), entry.fcs_size);
  for (const ErrorModel& model : models)
    model.require_room(survey.most_bits(), "the longest frame");

  std::vector<Measurement> results;
  for (const char* name : {"stack", "stack-without-fcs"}) {
    for (const ErrorModel& model : models) {
      Measurement& result = results.emplace_back();
      result.code.name = name;
      result.model = model;
      result.caught_by.emplace();
    }
  }
  std::mutex totals;
  run_batches(results.size(), options, [&]() -> RunBatch {
    return [&](size_t experiment, Random& random, uint64_t trials) {
      Measurement& result = results[experiment];
      Measurement batch;
      batch.caught_by.emplace();
      const DamagePlan damage{.model = result.model, .refresh_fcs = experiment >= models.size()};
      run_stack_batch(sample, damage, random, trials, options, batch);
      const std::scoped_lock lock(totals);
      result.outcomes += batch.outcomes;
      *result.caught_by += *batch.caught_by;
    };
  });
  return results;
}

}  // namespace wiresum
