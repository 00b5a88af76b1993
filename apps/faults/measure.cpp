#include <fmt/format.h>
#include <wiresum/measure.hpp>

#include "../progress_bar.hpp"
#include "../stop_signals.hpp"
#include "damage_options.hpp"

namespace wiresum::app {
namespace {

class Measure : public Command {
 public:
  Measure() : Command("measure", "Count the errors that slip past a code, beside the theory") {}

  void declare(Options& options) override {
    options.add("--code", codes_, "The codes to try").placeholder("CODE").required();
    options.add("--model", models_, "The errors to try").placeholder("MODEL").required();
    const Option size = options.add("--size", job_.size, "Protect this many random bytes")
                            .placeholder("BYTES")
                            .between(1, 1 << 18);
    options.add("--capture", job_.capture, "Protect the frames of this capture")
        .placeholder("FILE")
        .excludes(size);
    options.add("--trials", job_.trials, "For each code and model (default: 1e6)").between(1, 1e15);
    options.add("--seed", job_.seed, "The same seed gives the same counts (default: 1)");
    options.add("--threads", job_.threads, "(default: one for each core)").between(1, 1024);
    options.choice("--format", format_,
                   {{"text", &MeasureReport::text},
                    {"json", &MeasureReport::json},
                    {"csv", &MeasureReport::csv}},
                   "The form of the results");
    options.add("--plot", job_.plot, "Also draw them").placeholder("OUT.svg");
    options.footer(
        "CODE is a CRC as for 'wiresum sum', internet, fletcher16, parity, column, parity2d,\n"
        "hamming, secded, hec (ATM's, in correction mode), or stack (every check of real "
        "frames).\n\n" +
        model_help() + R"(
A range stands for several: bits:1..8, burst:30..40, ber:1e-6..1e-2.

Examples:
  wiresum measure --code crc-8 internet secded --model bits:1..6 --size 64 --plot rates.svg
  wiresum measure --code stack --model bits:2 swap stuck-00:4 --capture traffic.pcap)");
  }

  Exit run() override {
    ProgressBar bar("measuring");
    job_.on_notice = bar.on_notice();
    job_.on_progress = bar.on_progress();
    catch_stop_signals(ClosedPipe::ends_the_process);
    job_.should_stop = stop_was_asked;
    const MeasureReport result = measure(codes_, models_, job_);
    bar.clear();
    if (job_.plot != "-") fmt::print("{}", (result.*format_)());
    warn_of(result.errors());
    if (result.was_stopped()) warn("interrupted: these are the results so far");
    return result.was_stopped() || !result.errors().empty() ? Exit::not_done : Exit::ok;
  }

 private:
  std::vector<std::string> codes_;
  std::vector<std::string> models_;
  MeasureOptions job_;
  std::string (MeasureReport::*format_)() const = &MeasureReport::text;
} measure_command;

}  // namespace
}  // namespace wiresum::app
