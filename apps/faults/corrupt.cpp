#include <fmt/format.h>
#include <wiresum/files.hpp>

#include "../captures/check_options.hpp"
#include "../progress_bar.hpp"
#include "damage_options.hpp"

namespace wiresum::app {
namespace {

class Corrupt : public Command {
 public:
  Corrupt() : Command("corrupt", "Damage frames of a capture, or a raw stream, on purpose") {}

  void declare(Options& options) override {
    options.add("IN", input_, "A capture, or - for standard input").required();
    options.add("-o,--output", output_, "The damaged copy").placeholder("OUT").required();
    auto [model, refresh_fcs] = declare_damage_options(options, model_, job_);
    model.required();
    options.add("--log", job_.log, "Write what was done, a line of JSON a frame")
        .placeholder("FILE");
    declare_fcs_option(options, job_.fcs);
    stream_ = options.choice<std::optional<LineCode>>(
        "--stream", job_.stream,
        {{"atm-cells", LineCode::atm_cells},
         {"hdlc-bits", LineCode::hdlc_bits},
         {"hdlc-octets", LineCode::hdlc_octets},
         {"bytes", std::nullopt}},
        "IN is a raw stream, whose cells or blocks stand for frames");
    stream_->excludes(refresh_fcs);
    options.add("--block", job_.block, "The bytes in a block of the stream (default: 1024)")
        .between(1, 1 << 24)
        .needs(*stream_);
    options.footer(
        model_help() +
        "\n\nExample:\n  wiresum corrupt in.pcap -o out.pcap --model burst:20 --rate 0.1 "
        "--log damage.jsonl");
  }

  Exit run() override {
    job_.any_bytes = stream_->given() && !job_.stream;
    ProgressBar bar;
    job_.on_notice = bar.on_notice();
    job_.on_progress = bar.on_progress();
    const CorruptReport result = corrupt(input_, output_, model_, job_);
    bar.clear();
    fmt::print(stderr, "{}", result.text());
    return Exit::ok;
  }

 private:
  std::string input_;
  std::string output_;
  std::string model_;
  CorruptOptions job_;
  std::optional<Option> stream_;
} corrupt_command;

}  // namespace
}  // namespace wiresum::app
