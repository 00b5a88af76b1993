#include <wiresum/files.hpp>

#include "capture/output_file.hpp"
#include "job_api/support.hpp"
#include "traffic/wrapping.hpp"

namespace wiresum {
namespace {

// Says how many it gave.
template <typename Take>
uint64_t give_frames(traffic::Generator& generator, uint64_t count, const GenerateOptions& options,
                     const Take& take) {
  uint64_t frames = 0;
  while (const std::optional<Frame> frame = generator.next()) {
    take(*frame);
    if (++frames % 1024 != 1) continue;
    Progress progress{.frames = frames};
    // How many cells a PDU takes is not known ahead.
    if (frame->link != LinkType::atm_cell)
      progress.fraction = static_cast<double>(frames) / static_cast<double>(count);
    job_api::checkpoint(options, progress);
  }
  return frames;
}

}  // namespace

uint64_t generate(const std::string& output, const TrafficOptions& traffic,
                  const GenerateOptions& options) {
  using capture::Format;
  job_api::begin_job(options);
  if (traffic.count == 0) refuse("--count must be at least 1");
  // Only a pipe has room for the endless traffic that is the default.
  if (traffic.count == UINT64_MAX && output != "-") refuse("say how many frames: give --count");
  const TrafficPlan plan = traffic_plan(traffic, options.stream);
  traffic::Generator generator(plan.options, plan.stack);
  std::vector<uint8_t> bytes;

  if (!options.stream) {
    if (options.idle != 0 || options.scramble) refuse("--idle and --scramble need --stream");
    const Format format = capture::format_for(output, options.format, Format::pcap);
    const bool names_format = capture::format_named(output).has_value();
    CaptureWriter writer(output, options.format == FileFormat::by_name && !names_format
                                     ? FileFormat::pcap
                                     : options.format);
    job_api::warn_if_misnamed(options.on_notice, output, format);
    const uint64_t frames = give_frames(generator, traffic.count, options, [&](const Frame& frame) {
      // No registered link type holds bare cells.
      const bool as_record =
          options.erf_records || format == Format::erf || frame.link == LinkType::atm_cell;
      writer.write(as_record ? traffic::as_erf(frame, bytes) : frame);
    });
    writer.close();
    return frames;
  }

  if (options.erf_records || options.format != FileFormat::by_name)
    refuse("--stream excludes --format and --erf-records");
  if (traffic.fcs == FcsMode::absent)
    refuse("frames on a line always have their FCS: drop --fcs absent");
  require_between("--idle", static_cast<double>(options.idle), 0, 65535);
  traffic::LineEncoder encoder(*options.stream, *plan.stack.link, {options.idle, options.scramble});
  capture::OutputFile file(output);
  file.refuse_terminal();
  job_api::warn_if_misnamed(options.on_notice, output, Format::stream);
  const uint64_t frames = give_frames(generator, traffic.count, options, [&](const Frame& frame) {
    encoder.send(frame, bytes);
    file.write(bytes);
    bytes.clear();
  });
  encoder.finish(bytes);
  file.write(bytes);
  file.commit();
  return frames;
}

}  // namespace wiresum
