#include <wiresum/files.hpp>

#include "inspect/repair/repair.hpp"
#include "job_api/support.hpp"
#include "jobs/corrupt.hpp"
#include "report/codes/damage_log.hpp"
#include "report/repair_report.hpp"

namespace wiresum {
namespace {

void warn_of_copy_format(const OnNotice& on_notice, std::string_view path,
                         const capture::Reader& reader) {
  if (reader.converted_from().empty())
    return job_api::warn_if_misnamed(on_notice, path, reader.parser().format());
  job_api::notify(on_notice, report::printable(reader.name() + " is " + reader.converted_from() +
                                               ", so its copy is written as pcapng"));
}

RepairPlan repair_plan(const FixOptions& options) {
  RepairPlan plan{.offloaded_only = options.only_offloaded, .correct_bits = options.correct_bits};
  if (options.add_fcs && options.strip_fcs) refuse("--add-fcs excludes --strip-fcs");
  if (options.add_fcs) plan.fcs = RepairPlan::Fcs::add;
  if (options.strip_fcs) plan.fcs = RepairPlan::Fcs::strip;
  // The file would declare an FCS for the link type that it names.
  if (plan.fcs != RepairPlan::Fcs::keep && (!options.link.empty() || options.skip != 0))
    refuse("--link and --skip exclude --add-fcs and --strip-fcs");
  if (!options.only.empty()) plan.checks.reset();
  for (const Check check : options.only) {
    if (check >= users_check)
      refuse("--only: there is no framer for check ", static_cast<int>(check));
    plan.checks.set(static_cast<size_t>(check));
  }
  return plan;
}

// Nothing for a capture.
std::optional<StreamLayout> stream_layout(const CorruptOptions& options) {
  if (!options.stream && !options.any_bytes) {
    if (options.block != 0) refuse("--block needs --stream");
    return std::nullopt;
  }
  if (options.stream && options.any_bytes) refuse("a stream is a line or any bytes, but not both");
  if (options.refresh_fcs) refuse("--stream excludes --refresh-fcs");
  StreamLayout layout{.order = options.any_bytes ? BitOrder::msb_first : BitOrder::lsb_first,
                      .atm_cells = options.stream == LineCode::atm_cells};
  if (options.block == 0) return layout;
  if (layout.atm_cells) refuse("--block does not apply to ATM cells");
  require_between("--block", static_cast<double>(options.block), 1, 1 << 24);
  layout.block_size = options.block;
  return layout;
}

}  // namespace

struct FixReport::State {
  RepairTally repairs;
  Tally input;
  bool dry_run;
};

uint64_t FixReport::frames() const noexcept { return state_->input.frames; }
uint64_t FixReport::changed_frames() const noexcept { return state_->repairs.frames_changed; }
uint64_t FixReport::failures_left() const noexcept { return state_->repairs.failures_left; }

std::string FixReport::text() const {
  return report::repairs_to_text(state_->repairs, state_->input, state_->dry_run);
}

std::string FixReport::json() const {
  return report::repairs_to_json(state_->repairs, state_->input, state_->dry_run);
}

FixReport fix(const std::string& input, const std::string& output, const FixOptions& options) {
  job_api::begin_job(options);
  if (output.empty() && !options.dry_run) refuse("fix needs -o OUT, or --dry-run");
  Repairer repairer(settings_for({.fcs = options.fcs, .hdlc_fcs = options.hdlc_fcs}),
                    repair_plan(options));
  capture::RewriteOptions rewrite{.relabel = job_api::relabel_for(options.link, options.skip)};
  if (options.add_fcs || options.strip_fcs) rewrite.ethernet_fcs = options.add_fcs ? 4 : 0;

  std::optional<capture::OutputFile> out;
  job_api::unless_cancelled(options.should_stop, [&] {
    capture::Reader reader(input, nullptr, options.should_stop);
    if (!options.dry_run) {
      out.emplace(output, std::vector{input});
      warn_of_copy_format(options.on_notice, output, reader);
    }
    rewrite.after_each_batch = [&] {
      job_api::checkpoint(options, {reader.name(), reader.progress(), repairer.tally().frames});
    };
    capture::rewrite(reader, repairer, out ? &*out : nullptr, rewrite);
  });
  if (out) out->commit();
  return FixReport(std::make_shared<FixReport::State>(
      FixReport::State{repairer.repairs(), repairer.tally(), options.dry_run}));
}

struct CorruptReport::State {
  jobs::Corruption done;
  std::string_view noun = "frame";
};

uint64_t CorruptReport::frames() const noexcept { return state_->done.frames; }
uint64_t CorruptReport::damaged_frames() const noexcept { return state_->done.damaged; }

std::string CorruptReport::text() const {
  using report::grouped;
  const auto& [frames, damaged, too_short, not_resealed] = state_->done;
  std::string text =
      concat("Damaged ", grouped(damaged), " of ", report::counted(frames, state_->noun), ".");
  if (too_short != 0) text += concat(" Too short for the damage: ", grouped(too_short), ".");
  if (not_resealed != 0) text += concat(" Without an FCS to refresh: ", grouped(not_resealed), ".");
  return text + '\n';
}

CorruptReport corrupt(const std::string& input, const std::string& output, std::string_view model,
                      const CorruptOptions& options) {
  job_api::begin_job(options);
  const DamagePlan damage = damage_plan(
      model, {.rate = options.rate, .seed = options.seed, .refresh_fcs = options.refresh_fcs});
  const std::optional<StreamLayout> layout = stream_layout(options);
  capture::OutputFile out(output, {input});
  out.refuse_terminal();
  if (job_api::is_same_place(options.log, output))
    refuse("--log and --output must be different files");
  std::optional<capture::OutputFile> log;
  if (!options.log.empty()) log.emplace(options.log, std::vector{input});
  const auto write_log = [&](const auto& damaged) {
    if (log) log->write(report::damage_log_line(damaged));
  };

  auto state = std::make_shared<CorruptReport::State>();
  state->done = job_api::unless_cancelled(options.should_stop, [&] {
    if (layout) {
      job_api::warn_if_misnamed(options.on_notice, output, capture::Format::stream);
      state->noun = layout->atm_cells ? "cell" : "block";
      return jobs::corrupt_stream(input, options.should_stop, out, damage, *layout, write_log,
                                  [&](uint64_t blocks) {
                                    job_api::checkpoint(options, {input, {}, blocks});
                                  });
    }
    capture::Reader reader(input, nullptr, options.should_stop);
    warn_of_copy_format(options.on_notice, output, reader);
    return jobs::corrupt_capture(reader, out, damage, options.fcs, write_log, [&](uint64_t frames) {
      job_api::checkpoint(options, {reader.name(), reader.progress(), frames});
    });
  });
  if (log) log->commit();
  out.commit();
  return CorruptReport(state);
}

}  // namespace wiresum
