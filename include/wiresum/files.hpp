// The jobs that write captures: `fix`, `corrupt` and `generate`. See job.hpp.
// If one is stopped it throws Cancelled, and no file is written.
#pragma once

#include <wiresum/capture.hpp>
#include <wiresum/finding.hpp>
#include <wiresum/job.hpp>
#include <wiresum/traffic.hpp>

#include <string>
#include <vector>

namespace wiresum {

struct FixOptions {
  unsigned version = 1;
  bool dry_run = false;       // report what would change, and write nothing
  bool correct_bits = false;  // restore the bits that a check locates, in place of resealing
  std::vector<Check> only{};  // empty for all
  bool only_offloaded = false;
  bool add_fcs = false;
  bool strip_fcs = false;
  // As in AuditOptions.
  FcsMode fcs = FcsMode::automatic;
  unsigned hdlc_fcs = 0;
  std::string link{};
  uint32_t skip = 0;

  OnNotice on_notice{};
  OnProgress on_progress{};
  ShouldStop should_stop{};
};

class WIRESUM_API FixReport {
 public:
  struct State;
  explicit FixReport(std::shared_ptr<const State> state) noexcept : state_(std::move(state)) {}
  FixReport(const FixReport&) = default;
  FixReport& operator=(const FixReport&) = default;

  uint64_t frames() const noexcept;
  uint64_t changed_frames() const noexcept;
  uint64_t failures_left() const noexcept;  // checks that still fail in the copy
  std::string text() const;
  std::string json() const;

 private:
  std::shared_ptr<const State> state_;
};

// Copies a capture with its wrong and offloaded checks recomputed, and every other byte as it was.
// Resealing hides real damage, so look at a dry run first.
WIRESUM_API FixReport fix(const std::string& input, const std::string& output,
                          const FixOptions& options = {});

struct CorruptOptions {
  unsigned version = 1;
  // As in DamageOptions.
  double rate = 1;
  uint64_t seed = 1;
  bool refresh_fcs = false;

  FcsMode fcs = FcsMode::automatic;
  std::string log{};  // write a line of JSON there for each damaged frame
  // The input is a raw line, or any bytes at all, and its cells or blocks stand for frames.
  std::optional<LineCode> stream{};
  bool any_bytes = false;
  size_t block = 0;  // bytes in a block; 0 for 1024

  OnNotice on_notice{};
  OnProgress on_progress{};
  ShouldStop should_stop{};
};

class WIRESUM_API CorruptReport {
 public:
  struct State;
  explicit CorruptReport(std::shared_ptr<const State> state) noexcept : state_(std::move(state)) {}
  CorruptReport(const CorruptReport&) = default;
  CorruptReport& operator=(const CorruptReport&) = default;

  uint64_t frames() const noexcept;
  uint64_t damaged_frames() const noexcept;
  std::string text() const;

 private:
  std::shared_ptr<const State> state_;
};

// Copies a capture with damage done to it. `model` is as for Damager.
WIRESUM_API CorruptReport corrupt(const std::string& input, const std::string& output,
                                  std::string_view model, const CorruptOptions& options = {});

struct GenerateOptions {
  unsigned version = 1;
  FileFormat format = FileFormat::by_name;  // pcap, if the name does not say
  bool erf_records = false;                 // in a pcap or pcapng file
  std::optional<LineCode> stream{};         // write a raw line, and no capture
  size_t idle = 0;                          // cells or flags after each cell or frame of it
  bool scramble = false;

  OnNotice on_notice{};
  OnProgress on_progress{};
  ShouldStop should_stop{};
};

// Writes valid traffic, whose `count` must be given. Returns the number of frames or cells.
WIRESUM_API uint64_t generate(const std::string& output, const TrafficOptions& traffic,
                              const GenerateOptions& options = {});

}  // namespace wiresum
