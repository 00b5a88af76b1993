#include <fmt/format.h>

#include <filesystem>

#include "../captures/check_options.hpp"
#include "../output_name.hpp"
#include "capture/rewrite.hpp"
#include "codes/spelling.hpp"
#include "damage_options.hpp"
#include "report/codes/damage_log.hpp"
#include "report/text.hpp"

namespace wiresum::app {
namespace {

using capture::OutputFile;

class Corrupter : public FrameEditor {
 public:
  Corrupter(const DamageOptions& damage, FcsMode fcs, OutputFile* log)
      : FrameEditor({.fcs = fcs, .fcs_only = true, .observe_all = true}),
        damager(damage),
        log_(log) {}

  FrameDamager damager;
  uint64_t damaged = 0;
  uint64_t resealed = 0;

 private:
  void edit(const InspectedFrame& inspected) override {
    const DamagedFrame* result = damager.damage(inspected.frame, inspected.fcs_size);
    if (result == nullptr) return;
    replace(result->frame);
    ++damaged;
    if (result->new_fcs) ++resealed;
    if (log_ != nullptr) log_->write(report::damage_log_line(*result));
  }

  OutputFile* log_;
};

// A stream is decompressed as `audit` would do it.
void read_stream(const std::string& path, StreamDamager& damager) {
  std::optional<capture::Input> input;
  std::vector<uint8_t> piece(capture::Reader::piece_size);
  const auto next_piece = [&] {
    try {
      if (!input) input.emplace(path);
      return Bytes(piece).first(input->read(piece));
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(report::printable(path) + ": " + error.what());
    }
  };
  for (Bytes bytes = next_piece(); !bytes.empty(); bytes = next_piece()) damager.feed(bytes);
  damager.finish();
}

class Corrupt : public Command {
 public:
  Corrupt() : Command("corrupt", "Damage frames of a capture, or a raw stream, on purpose") {}

  void declare(Options& options) override {
    options.add("IN", input_, "A capture, or - for standard input").required();
    options.add("-o,--output", output_, "The damaged copy").placeholder("OUT").required();
    auto [model, refresh_fcs] = damage_.declare(options);
    model.required();
    options.add("--log", log_, "Write what was done, a line of JSON a frame").placeholder("FILE");
    declare_fcs_option(options, fcs_);
    Option stream = options.choice<std::optional<StreamLayout>>(
        "--stream", stream_,
        {{"atm-cells", StreamLayout{.atm_cells = true}},
         {"hdlc-bits", StreamLayout{}},
         {"hdlc-octets", StreamLayout{}},
         {"bytes", StreamLayout{.order = BitOrder::msb_first}}},
        "IN is a raw stream, whose cells or blocks stand for frames");
    stream.excludes(refresh_fcs);
    options.add("--block", block_size_, "The bytes in a block of the stream (default: 1024)")
        .between(1, 1 << 24)
        .needs(stream);
    options.footer(
        DamageFlags::model_help() +
        "\n\nExample:\n  wiresum corrupt in.pcap -o out.pcap --model burst:20 --rate 0.1 "
        "--log damage.jsonl");
  }

  Exit run() override {
    const DamageOptions damage = *damage_.parsed();
    OutputFile out(output_, {input_});
    out.refuse_terminal();
    std::optional<OutputFile> log;
    if (!log_.empty()) {
      const auto place = [](const std::string& path) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(path));
      };
      if (place(log_) == place(output_)) refuse("--log and --output must be different files");
      log.emplace(log_, std::vector{input_});
    }
    OutputFile* const log_file = log ? &*log : nullptr;
    const std::string summary =
        stream_ ? damage_stream(damage, out, log_file) : damage_capture(damage, out, log_file);
    if (log) log->commit();
    out.commit();
    fmt::print(stderr, "{}\n", summary);
    return Exit::ok;
  }

 private:
  std::string damage_capture(const DamageOptions& damage, OutputFile& out, OutputFile* log) const {
    capture::Reader reader(input_);
    warn_of_copy_format(output_, reader);
    Corrupter corrupter(damage, fcs_, log);
    capture::rewrite(reader, corrupter, &out, {.resizes = damage.model.changes_size()});

    if (corrupter.tally().frames != 0) {
      damage.model.require_room(corrupter.damager.most_bits(), "the longest frame");
    }
    std::string summary = fmt::format("Damaged {} of {}.", report::grouped(corrupter.damaged),
                                      report::counted(corrupter.tally().frames, "frame"));
    if (const uint64_t spared = corrupter.damager.too_short(); spared != 0) {
      summary += fmt::format(" Too short for the damage: {}.", report::grouped(spared));
    }
    if (damage.refresh_fcs && corrupter.resealed != corrupter.damaged) {
      summary += fmt::format(" Without an FCS to refresh: {}.",
                             report::grouped(corrupter.damaged - corrupter.resealed));
    }
    return summary;
  }

  std::string damage_stream(const DamageOptions& damage, OutputFile& out, OutputFile* log) const {
    warn_if_misnamed(output_, capture::Format::stream);
    StreamLayout layout = *stream_;
    if (block_size_ != 0 && layout.atm_cells) refuse("--block does not apply to ATM cells");
    if (block_size_ != 0) layout.block_size = block_size_;
    uint64_t blocks = 0;
    uint64_t damaged = 0;
    StreamDamager damager(damage, layout, [&](const StreamBlock& block) {
      out.write(block.bytes);
      blocks = block.number;
      if (block.damage == nullptr) return;
      ++damaged;
      if (log != nullptr) log->write(report::damage_log_line(block));
    });
    read_stream(input_, damager);
    return fmt::format("Damaged {} of {}.", report::grouped(damaged),
                       report::counted(blocks, layout.atm_cells ? "cell" : "block"));
  }

  std::string input_;
  std::string output_;
  std::string log_;
  DamageFlags damage_;
  FcsMode fcs_ = FcsMode::automatic;
  std::optional<StreamLayout> stream_;
  uint64_t block_size_ = 0;
} corrupt_command;

}  // namespace
}  // namespace wiresum::app
