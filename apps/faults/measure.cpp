#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "../output_name.hpp"
#include "capture/output_file.hpp"
#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"
#include "damage_options.hpp"
#include "report/codes/measure_report.hpp"
#include "report/progress.hpp"
#include "report/text.hpp"
#include "sample.hpp"

namespace wiresum::app {
namespace {

std::atomic<bool> interrupted = false;

void interrupt(int /*signal*/) { interrupted = true; }

bool is_hec(const MeasuredCode& code) noexcept { return code.kind == MeasuredCode::Kind::hec; }

class Measure : public Command {
 public:
  Measure() : Command("measure", "Count the errors that slip past a code, beside the theory") {}

  void declare(Options& options) override {
    options.add("--code", codes_, "The codes to try").placeholder("CODE").required();
    options.add("--model", models_, "The errors to try").placeholder("MODEL").required();
    const Option size = options.add("--size", size_, "Protect this many random bytes")
                            .placeholder("BYTES")
                            .between(1, Payloads::largest);
    options.add("--capture", capture_, "Protect the frames of this capture")
        .placeholder("FILE")
        .excludes(size);
    options.add("--trials", trials_.trials, "For each code and model (default: 1e6)")
        .between(1, 1e15);
    options.add("--seed", trials_.seed, "The same seed gives the same counts (default: 1)");
    options.add("--threads", threads_, "(default: one for each core)").between(1, 1024);
    options.choice("--format", format_,
                   {{"text", report::measure_text},
                    {"json", report::measure_json},
                    {"csv", report::measure_csv}},
                   "The form of the results");
    options.add("--plot", plot_, "Also draw them").placeholder("OUT.svg");
    options.footer(
        "CODE is a CRC as for 'wiresum sum', internet, fletcher16, parity, column, parity2d,\n"
        "hamming, secded, hec (ATM's, in correction mode), or stack (every check of real "
        "frames).\n\n" +
        DamageFlags::model_help() + R"(
A range stands for several: bits:1..8, burst:30..40, ber:1e-6..1e-2.

Examples:
  wiresum measure --code crc-8 internet secded --model bits:1..6 --size 64 --plot rates.svg
  wiresum measure --code stack --model bits:2 swap stuck-00:4 --capture traffic.pcap)");
  }

  Exit run() override {
    parse();
    std::optional<capture::OutputFile> plot;
    if (!plot_.empty()) {
      plot.emplace(plot_, capture_.empty() ? std::vector<std::string>() : std::vector{capture_});
      warn_if_misnamed(plot_, "svg");
    }
    report::MeasureRun run{.data = gather(), .seed = trials_.seed};
    if (size_ != 4 && std::ranges::any_of(plain_codes_, is_hec))
      run.data += ", of which hec takes 4 bytes";
    run.results = run_trials();
    run.interrupted = interrupted;

    if (plot_ != "-") fmt::print("{}", format_(run));
    if (plot) {
      plot->write(report::measure_svg(run));
      plot->commit();
    }
    if (run.interrupted) fmt::print(stderr, "wiresum: interrupted: these are the results so far\n");
    return run.interrupted ? Exit::not_done : Exit::ok;
  }

 private:
  void parse() {
    for (const std::string& text : codes_) {
      if (name_key(text) == "stack") {
        stack_.emplace();
      } else {
        plain_codes_.push_back(parse_measured_code(text));
        warn(doubt_about_code(text));
      }
    }
    for (const std::string& text : models_) {
      std::ranges::move(parse_error_models(text), std::back_inserter(error_models_));
    }
  }

  // Returns a description of the data.
  std::string gather() {
    if (!capture_.empty()) {
      const uint64_t frames = sample_capture(capture_, plain_codes_.empty() ? nullptr : &payloads_,
                                             stack_ ? &*stack_ : nullptr);
      return report::counted(frames, "frame") + " of " + capture_;
    }
    if (size_ == 0) {
      if (stack_ || !std::ranges::all_of(plain_codes_, is_hec)) {
        refuse("say what the codes protect: --size BYTES or --capture FILE");
      }
      size_ = plain_codes_[0].data_size(0);
    }
    payloads_ = Payloads(size_);
    if (stack_) sample_generated(size_, trials_.seed, *stack_);
    return plain_codes_.empty() ? fmt::format("generated UDP frames of {} bytes", size_)
                                : report::counted(size_, "random byte");
  }

  std::vector<Measurement> run_trials() {
    report::Progress progress("measuring");
    trials_.progress = [&progress](double done) { progress.update(done); };
    trials_.threads = static_cast<unsigned>(threads_);
    trials_.stop = &interrupted;
    std::signal(SIGINT, interrupt);
    std::signal(SIGTERM, interrupt);
    std::vector<Measurement> results;
    if (stack_) results = measure_stack(*stack_, error_models_, trials_);
    if (!plain_codes_.empty()) {
      std::ranges::move(measure(plain_codes_, error_models_, payloads_, trials_),
                        std::back_inserter(results));
    }
    return results;
  }

  std::vector<std::string> codes_;
  std::vector<std::string> models_;
  uint64_t size_ = 0;
  std::string capture_;
  uint64_t threads_ = std::max(1U, std::thread::hardware_concurrency());
  std::string (*format_)(const report::MeasureRun&) = report::measure_text;
  std::string plot_;
  TrialOptions trials_{.trials = 1000000};

  std::vector<MeasuredCode> plain_codes_;
  std::vector<ErrorModel> error_models_;
  Payloads payloads_;
  std::optional<StackSample> stack_;
} measure_command;

}  // namespace
}  // namespace wiresum::app
