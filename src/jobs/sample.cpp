#include "jobs/sample.hpp"

#include "capture/reader.hpp"
#include "inspect/inspector.hpp"
#include "inspect/walk/link.hpp"
#include "traffic/generator.hpp"

namespace wiresum::jobs {
namespace {

constexpr size_t most_bytes = size_t{256} << 20;
constexpr size_t overhead = 128;  // of holding one frame

struct Collector : Observer {
  void observe(const InspectedFrame& inspected) override {
    if (inspected.revisited || is_full()) return;
    ++frames;
    held += inspected.frame.size + overhead;
    if (stack != nullptr) stack->add(inspected.frame, inspected.fcs_size);
    const LinkFrame link = unwrap(inspected.frame);
    if (payloads == nullptr || link.medium == Medium::no_packet) return;
    const size_t size = link.unit.size - std::min<size_t>(link.unit.size, inspected.fcs_size);
    const Bytes payload = link.unit.first(std::min(size, Payloads::largest)).bytes();
    if (!payload.empty()) payloads->add(payload);
  }

  bool is_full() const noexcept { return held >= most_bytes; }

  Payloads* payloads = nullptr;
  StackSample* stack = nullptr;
  uint64_t frames = 0;
  size_t held = 0;
};

}  // namespace

Sampled sample_capture(const std::string& path, const StopTest& is_stopped, Payloads* payloads,
                       StackSample* stack) {
  Collector collector;
  collector.payloads = payloads;
  collector.stack = stack;
  capture::Reader reader(path, nullptr, is_stopped);
  StagedInspector inspector({.fcs_only = true, .observe_all = true}, &collector);
  for (capture::Batch batch; !collector.is_full() && reader.read(batch);) {
    inspector.inspect(batch.frames);
  }
  inspector.finish();
  return {collector.frames, collector.is_full()};
}

void sample_generated(size_t size, uint64_t seed, StackSample& stack) {
  constexpr size_t frames = 1024;
  traffic::Generator generator({.size = size, .count = frames, .flows = frames, .seed = seed});
  while (const std::optional<Frame> frame = generator.next())
    stack.add(*frame, frame->declared_fcs);
}

}  // namespace wiresum::jobs
