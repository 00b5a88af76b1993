// Runs frames through the inspector and writes its findings as short strings.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "inspect/blame.hpp"
#include "inspect/inspector.hpp"
#include "support/specimens.hpp"

namespace wiresum::test {

using Lines = std::vector<std::string>;

struct Setting {
  LinkType link = LinkType::ethernet;
  uint8_t declared_fcs = Frame::fcs_unknown;
  size_t snap_length = SIZE_MAX;
  uint8_t flags = 0;
  bool directions_alternate = false;  // inbound and outbound, in short runs
  uint64_t gap_ns = 1000;
  size_t burst = 32;
  bool only_counts_line_errors = false;
  InspectorSettings options{.observe_all = true};
};
inline const Setting declared{.declared_fcs = 4};

struct Inspection final : Observer {
  // For each frame: "ipv4 udp:bad/zero". A check alone is good.
  Lines lines;
  std::vector<WalkFinding> findings;
  // For each frame that failed: all that an observer is told of it, as numbers.
  std::vector<std::vector<uint64_t>> failures;
  std::vector<std::vector<uint64_t>> line_errors;  // the same for those that are one, however told
  bool only_counts = false;
  Tally tally;
  std::vector<FcsDecision> decisions;
  Blame blame;
  Health health;

  void observe(const InspectedFrame& inspected) override {
    std::string& line = lines.at(inspected.frame.number - 1);
    for (const WalkFinding& finding : inspected.findings) {
      if (!line.empty()) line += ' ';
      line += name(finding.check);
      if (finding.status != Status::good) (line += ':') += name(finding.status);
      if (finding.cause != Cause::none) (line += '/') += name(finding.cause);
      if (finding.reason != Reason::none) (line += '/') += name(finding.reason);
      findings.push_back(finding);
    }
    if (!inspected.failed) return;
    blame.add(inspected, 0);
    failures.push_back(numbers_of(inspected));
    const WalkFinding& first = inspected.findings.front();
    if (first.check != Check::eth_fcs || first.cause != Cause::single_bit ||
        inspected.endings.empty())
      return;
    const Frame& frame = inspected.frame;
    const Ending& ending = inspected.endings.front();
    line_errors.push_back(
        numbers_of(LineError{frame.number, frame.time_ns, frame.interface, frame.size, first.byte,
                             first.bit, inspected.link.source, ending.packet,
                             ending.link_has_right_fcs, ending.sender_has_right_fcs}));
  }

  bool only_counts_line_errors() const noexcept override { return only_counts; }
  void count(const LineError& error) override {
    blame.add(error, 0);
    line_errors.push_back(numbers_of(error));
  }

  static std::vector<uint64_t> numbers_of(const LineError& error) {
    return {error.number,
            error.time_ns,
            error.interface,
            error.size,
            error.byte,
            error.bit,
            be64(error.source.bytes.data()),
            static_cast<uint64_t>(error.packet),
            error.link_has_right_fcs,
            error.sender_has_right_fcs};
  }

  static std::vector<uint64_t> numbers_of(const InspectedFrame& inspected) {
    std::vector<uint64_t> numbers{inspected.frame.number, inspected.fcs_size,
                                  inspected.has_own_fcs};
    const auto add = [&](auto... values) {
      (numbers.push_back(static_cast<uint64_t>(values)), ...);
    };
    for (const WalkFinding& found : inspected.findings) {
      add(found.check, found.status, found.cause, found.reason, found.covered_end,
          found.field.offset, found.field.bits, found.stored, found.expected, found.byte, found.bit,
          found.later_flips, found.unit_offset, found.unit_size);
    }
    for (const Ending& ending : inspected.endings)
      add(ending.offset, ending.size(), ending.is_sure, ending.packet, ending.sender_has_right_fcs);
    for (const Address& address : {inspected.link.source, inspected.link.destination,
                                   inspected.network.source, inspected.network.destination})
      add(address.kind, be64(&address.bytes[0]), be64(&address.bytes[8]));
    if (inspected.payload) add(inspected.payload->size, inspected.payload->captured);
    return numbers;
  }

  // "link=2 sender=1"
  std::string suspects() const {
    CountsBy<Suspect, suspect_count> counts;
    for (const Blame::Count& count : blame.counts())
      counts[suspect_on(count.ground)] += count.frames;
    return listed(counts);
  }
  std::string warnings() const { return listed(tally.warnings); }

  template <typename Key, size_t size>
  static std::string listed(const CountsBy<Key, size>& counts) {
    std::string text;
    for (const Key key : every<Key, size>()) {
      if (counts[key] == 0) continue;
      text +=
          (text.empty() ? "" : " ") + std::string(name(key)) + '=' + std::to_string(counts[key]);
    }
    return text;
  }
};

inline std::vector<Frame> frames_of(const std::vector<Buffer>& buffers, const Setting& setting) {
  std::vector<Frame> frames;
  for (const Buffer& bytes : buffers) {
    const uint64_t number = frames.size() + 1;
    frames.push_back({bytes.data(),
                      static_cast<uint32_t>(std::min(bytes.size(), setting.snap_length)),
                      static_cast<uint32_t>(bytes.size()), number, number * setting.gap_ns, 0,
                      setting.link, setting.declared_fcs, setting.flags});
    if (setting.directions_alternate)
      frames.back().flags = number * number % 7 < 2 ? Frame::inbound : Frame::outbound;
  }
  return frames;
}

inline Inspection inspect(const std::vector<Buffer>& buffers, const Setting& setting = {}) {
  Inspection inspection;
  inspection.only_counts = setting.only_counts_line_errors;
  inspection.lines.resize(buffers.size());
  StagedInspector inspector(setting.options, &inspection);
  const std::vector<Frame> frames = frames_of(buffers, setting);
  for (size_t at = 0; at < frames.size(); at += setting.burst) {
    inspector.inspect(std::span(frames).subspan(at, std::min(setting.burst, frames.size() - at)));
  }
  inspector.finish();
  inspection.tally = inspector.tally();
  inspection.health = inspector.take_health();
  inspection.decisions = inspector.fcs_decisions();
  return inspection;
}

// `make(i)` for each i below `count`.
template <typename Make>
std::vector<Buffer> series(size_t count, const Make& make) {
  std::vector<Buffer> frames;
  frames.reserve(count);
  for (size_t i = 0; i < count; ++i) frames.push_back(make(i));
  return frames;
}

// Too many bits for the syndrome to point at one.
inline Buffer garbled(const Buffer& frame, size_t at) {
  return flipped(flipped(frame, at, 1), at + 1, 5);
}

inline std::string verdicts(const Buffer& frame, const Setting& setting = {}) {
  return inspect({frame}, setting).lines[0];
}

}  // namespace wiresum::test
