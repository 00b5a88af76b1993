#include <wiresum/measure.hpp>

#include <chrono>
#include <thread>

#include "capture/output_file.hpp"
#include "codes/crc_names.hpp"
#include "job_api/support.hpp"
#include "jobs/sample.hpp"
#include "report/codes/measure_report.hpp"
#include "report/codes/strength_report.hpp"

namespace wiresum {
namespace {

bool is_hec(const MeasuredCode& code) noexcept { return code.kind == MeasuredCode::Kind::hec; }

class Experiment {
 public:
  Experiment(const std::vector<std::string>& codes, const std::vector<std::string>& models,
             const MeasureOptions& options)
      : options_(options), size_(options.size) {
    for (const std::string& text : codes) {
      if (name_key(text) == "stack") {
        stack_.emplace();
      } else {
        plain_codes_.push_back(parse_measured_code(text));
        job_api::notify(options.on_notice, doubt_about_code(text));
      }
    }
    for (const std::string& text : models)
      std::ranges::move(parse_error_models(text), std::back_inserter(models_));
  }

  report::MeasureRun run() {
    report::MeasureRun run{.data = options_.capture.empty() ? make_data() : read_data(),
                           .seed = options_.seed};
    if (size_ != 4 && std::ranges::any_of(plain_codes_, is_hec))
      run.data += ", of which hec takes 4 bytes";
    TrialOptions trials{options_.trials, options_.seed, options_.threads, options_.should_stop};
    if (trials.threads == 0) trials.threads = std::max(1U, std::thread::hardware_concurrency());
    // The stack and the plain codes take turns, and each counts as half.
    const double parts = stack_ && !plain_codes_.empty() ? 2 : 1;
    double parts_done = 0;
    if (options_.on_progress) {
      trials.progress = [&](double done) {
        options_.on_progress({.fraction = (parts_done + done) / parts});
      };
    }
    if (stack_) run.results = measure_stack(*stack_, models_, trials);
    parts_done = parts - 1;
    if (!plain_codes_.empty()) {
      std::ranges::move(measure(plain_codes_, models_, payloads_, trials),
                        std::back_inserter(run.results));
    }
    run.interrupted = trials.stopped();
    return run;
  }

 private:
  // These two return a description of the data.
  std::string read_data() {
    const auto [frames, is_cut_short] = job_api::unless_cancelled(options_.should_stop, [&] {
      return jobs::sample_capture(options_.capture, options_.should_stop,
                                  plain_codes_.empty() ? nullptr : &payloads_,
                                  stack_ ? &*stack_ : nullptr);
    });
    if (is_cut_short)
      job_api::notify(options_.on_notice,
                      "using only the first " + report::counted(frames, "frame"));
    if (stack_ && stack_->left_out() != 0) {
      job_api::notify(options_.on_notice,
                      "the stack leaves out " + report::counted(stack_->left_out(), "frame") +
                          ": snapped, fragments, cells, or not good before any damage");
    }
    return report::counted(frames, "frame") + " of " + options_.capture;
  }

  std::string make_data() {
    if (size_ == 0) {
      if (stack_ || !std::ranges::all_of(plain_codes_, is_hec))
        refuse("say what the codes protect: --size BYTES or --capture FILE");
      size_ = plain_codes_[0].data_size(0);
    }
    payloads_ = Payloads(size_);
    if (stack_) jobs::sample_generated(size_, options_.seed, *stack_);
    return plain_codes_.empty() ? concat("generated UDP frames of ", size_, " bytes")
                                : report::counted(size_, "random byte");
  }

  const MeasureOptions& options_;
  size_t size_;
  std::vector<MeasuredCode> plain_codes_;
  std::vector<ErrorModel> models_;
  Payloads payloads_;
  std::optional<StackSample> stack_;
};

Detection detection_of(const Measurement& result) {
  const auto& [unchanged, detected, undetected, corrected, miscorrected] = result.outcomes;
  const uint64_t trials = result.outcomes.trials();
  Detection row{result.code.name, result.model.name,
                trials,           detected,
                undetected,       corrected,
                miscorrected,     confidence_interval(undetected + miscorrected, trials)};
  const Theory& theory = result.theory;
  if (theory.undetected && (theory.miscorrected || !result.code.corrects()))
    row.theory = theory.undetected->value + theory.miscorrected.value_or(Rate{}).value;
  return row;
}

}  // namespace

struct MeasureReport::State {
  report::MeasureRun run;
  std::vector<Detection> rows;
  std::vector<std::string> errors;
};

Rows<Detection> MeasureReport::results() const noexcept {
  return job_api::rows_of(state_, state_->rows);
}
bool MeasureReport::was_stopped() const noexcept { return state_->run.interrupted; }
std::vector<std::string> MeasureReport::errors() const { return state_->errors; }
std::string MeasureReport::text() const { return report::measure_text(state_->run); }
std::string MeasureReport::json() const { return report::measure_json(state_->run); }
std::string MeasureReport::csv() const { return report::measure_csv(state_->run); }
std::string MeasureReport::svg() const { return report::measure_svg(state_->run); }

MeasureReport measure(const std::vector<std::string>& codes, const std::vector<std::string>& models,
                      const MeasureOptions& options) {
  job_api::begin_job(options);
  if (codes.empty() || models.empty()) refuse("measure needs a --code and a --model");
  if (options.size != 0 && !options.capture.empty()) refuse("--size excludes --capture");
  require_between("--size", static_cast<double>(options.size), 0, Payloads::largest);
  require_between("--trials", static_cast<double>(options.trials), 1, 1e15);
  require_between("--threads", options.threads, 0, 1024);
  Experiment experiment(codes, models, options);
  std::optional<capture::OutputFile> plot;
  if (!options.plot.empty()) {
    plot.emplace(options.plot, std::vector{options.capture});
    job_api::warn_if_misnamed(options.on_notice, options.plot, "svg");
  }
  auto state = std::make_shared<MeasureReport::State>();
  state->run = experiment.run();
  for (const Measurement& result : state->run.results) state->rows.push_back(detection_of(result));
  try {
    if (plot) plot->write(report::measure_svg(state->run));
    if (plot) plot->commit();
  } catch (const std::runtime_error& error) {
    state->errors.emplace_back(error.what());
  }
  return MeasureReport(state);
}

struct StrengthReport::State {
  Strength strength;
};

unsigned StrengthReport::distance() const noexcept { return state_->strength.least_distance; }
bool StrengthReport::distance_is_exact() const noexcept {
  return state_->strength.distance_is_exact();
}
std::string StrengthReport::text() const { return report::strength_text(state_->strength); }
std::string StrengthReport::json() const { return report::strength_json(state_->strength); }

std::optional<double> StrengthReport::undetected(unsigned bits) const noexcept {
  const auto count = bits == 0 ? 0 : state_->strength.weights.count(bits);
  return count ? std::optional(static_cast<double>(*count)) : std::nullopt;
}

StrengthReport strength(std::string_view crc, uint64_t data_bits, const StrengthOptions& options) {
  job_api::begin_job(options);
  for (const double ber : options.ber) require_between("--ber", ber, 0, 1);
  require_between("--effort", options.effort, 0.001, 1e6);
  const NamedGenerator generator = parse_generator(crc);
  job_api::notify(options.on_notice, doubt_about_code(crc));
  using Clock = std::chrono::steady_clock;
  const Heartbeat heartbeat = [&, due = Clock::time_point()]() mutable {
    if (Clock::now() < due) return;
    due = Clock::now() + std::chrono::milliseconds(20);
    job_api::checkpoint(options, {});
  };
  return StrengthReport(std::make_shared<StrengthReport::State>(StrengthReport::State{
      crc_strength(generator, data_bits, options.ber, options.effort, heartbeat)}));
}

}  // namespace wiresum
