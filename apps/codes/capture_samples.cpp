#include "capture_samples.hpp"

#include <utility>

#include "capture/filter.hpp"
#include "capture/reader.hpp"
#include "inspect/inspector.hpp"

namespace wiresum::app {
namespace {

constexpr size_t most_samples = 10000;
constexpr size_t most_sample_bytes = size_t{16} << 20;
constexpr size_t longest_sample = 65535;

struct Pile : CaptureSamples {
  size_t bytes = 0;

  void add(Bytes sample, uint64_t frame) {
    if (sample.empty() || sample.size() > longest_sample) return;
    is_cut_short = samples.size() == most_samples || bytes >= most_sample_bytes;
    if (is_cut_short) return;
    samples.emplace_back(sample.begin(), sample.end());
    frames.push_back(frame);
    bytes += sample.size();
  }
};

struct SampleCollector : Observer {
  void observe(const InspectedFrame& inspected) override {
    const Frame& frame = inspected.frame;
    if (inspected.revisited || frame.size != frame.wire_size) return;
    if (inspected.payload && is_readable(frame.link)) {
      if (inspected.payload->whole()) payloads.add(inspected.payload->bytes(), frame.number);
    } else {
      frames.add(frame.bytes(), frame.number);
    }
  }

  Pile payloads;
  Pile frames;
};

}  // namespace

CaptureSamples sample_payloads(const std::string& path, const std::string& filter) {
  capture::Reader reader(path);
  std::optional<capture::Filter> selection;
  if (!filter.empty()) selection.emplace(filter);
  SampleCollector collector;
  Inspector inspector({.observe_all = true}, &collector);
  for (capture::Batch batch; !collector.payloads.is_cut_short && reader.read(batch);) {
    if (selection) selection->mark(batch.frames);
    inspector.inspect(batch.frames);
  }
  inspector.finish();
  collector.frames.are_payloads = false;
  return std::move(collector.payloads.samples.empty() ? collector.frames : collector.payloads);
}

}  // namespace wiresum::app
