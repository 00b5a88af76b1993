#include "capture_samples.hpp"

#include <wiresum/audit.hpp>

#include <atomic>
#include <utility>

namespace wiresum::app {
namespace {

constexpr size_t most_samples = 10000;
constexpr size_t most_sample_bytes = size_t{16} << 20;
constexpr size_t longest_sample = 65535;

struct Pile : CaptureSamples {
  size_t bytes = 0;

  void add(ByteView sample, uint64_t frame) {
    if (sample.empty() || sample.size() > longest_sample) return;
    is_cut_short = samples.size() == most_samples || bytes >= most_sample_bytes;
    if (is_cut_short) return;
    samples.emplace_back(sample.begin(), sample.end());
    frames.push_back(frame);
    bytes += sample.size();
  }
};

}  // namespace

CaptureSamples sample_payloads(const std::string& path, const std::string& filter) {
  Pile payloads;
  Pile frames;
  frames.are_payloads = false;
  std::atomic<bool> has_enough = false;
  const auto collect = [&](const Inspection& inspection) {
    const Frame& frame = inspection.frame();
    if (frame.size != frame.wire_size) return;
    const std::optional<ByteView> payload = inspection.payload();
    (payload ? payloads : frames).add(payload.value_or(frame.bytes()), frame.number);
    has_enough = payloads.is_cut_short;
  };
  const Report result =
      audit({path},
            {.all = true, .filter = filter, .threads = 1, .on_frame = collect, .should_stop = [&] {
               return has_enough.load();
             }});
  if (!has_enough && !result.errors().empty()) throw std::runtime_error(result.errors()[0]);
  return std::move(payloads.samples.empty() ? frames : payloads);
}

}  // namespace wiresum::app
