#include "capture_samples.hpp"

#include <utility>

#include "capture/filter.hpp"
#include "capture/reader.hpp"
#include "framers/tcp.hpp"
#include "framers/udp.hpp"
#include "inspect/inspector.hpp"

namespace wiresum::app {
namespace {

constexpr size_t most_samples = 10000;
constexpr size_t most_bytes = size_t{16} << 20;
constexpr size_t longest_sample = 65535;
constexpr size_t ipv4_checksum_offset = 10;
constexpr size_t ipv4_length_offset = 2;

Bytes slice(Bytes frame, size_t begin, size_t end) noexcept {
  return begin < end && end <= frame.size() ? frame.subspan(begin, end - begin) : Bytes();
}

// The inspector has found the headers: each lies at a fixed distance before its check field.
// Nothing if the frame has neither UDP nor TCP.
std::optional<Bytes> payload_of(const InspectedFrame& inspected) {
  const Bytes frame = inspected.frame.bytes().first(inspected.frame.size - inspected.fcs_size);
  std::optional<Bytes> payload;
  Bytes in_ipv4;
  for (const Finding& finding : inspected.findings) {
    const bool is_placed = finding.has_values() && !finding.reassembled;
    if (finding.check == Check::ipv4 && is_placed) {
      const size_t header = finding.field.offset - ipv4_checksum_offset;
      in_ipv4 = slice(frame, header + 4 * (frame[header] & 15U),
                      header + be16(&frame[header + ipv4_length_offset]));
    }
    if (finding.check != Check::udp && finding.check != Check::tcp) continue;
    const bool is_udp = finding.check == Check::udp;
    Bytes unit = std::exchange(in_ipv4, {});
    if (is_placed) {
      const size_t header =
          finding.field.offset - (is_udp ? udp::checksum_offset : tcp::checksum_offset);
      if (unit.data() != &frame[header]) unit = slice(frame, header, frame.size());
    }
    payload.emplace();
    if (finding.reassembled || inspected.fragment != nullptr ||
        unit.size() < (is_udp ? udp::header_size : tcp::header_size))
      continue;
    payload = is_udp ? slice(unit, udp::header_size, be16(&unit[udp::length_offset]))
                     : slice(unit, 4 * (unit[tcp::data_offset_offset] >> 4), unit.size());
  }
  return payload;
}

struct Pile : CaptureSamples {
  size_t bytes = 0;

  void add(Bytes sample, uint64_t frame) {
    if (sample.empty() || sample.size() > longest_sample) return;
    is_cut_short = samples.size() == most_samples || bytes >= most_bytes;
    if (is_cut_short) return;
    samples.emplace_back(sample.begin(), sample.end());
    frames.push_back(frame);
    bytes += sample.size();
  }
};

struct Collector : Observer {
  void observe(const InspectedFrame& inspected) override {
    const Frame& frame = inspected.frame;
    if (inspected.revisited || frame.size != frame.wire_size) return;
    if (const auto payload = payload_of(inspected)) {
      payloads.add(*payload, frame.number);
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
  Collector collector;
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
