// The jobs that say how much damage a code misses: `measure` by trials, and `strength` by counting.
// See job.hpp and docs/detection-rates.md.
#pragma once

#include <wiresum/job.hpp>
#include <wiresum/traffic.hpp>

#include <memory>
#include <string>
#include <vector>

namespace wiresum {

struct MeasureOptions {
  unsigned version = 1;
  // What the codes protect: so many random bytes, or the frames of a capture.
  size_t size = 0;
  std::string capture{};
  uint64_t trials = 1000000;  // for each code and model
  uint64_t seed = 1;
  unsigned threads = 0;  // 0 for one on each core; the counts do not depend on it
  std::string plot{};    // draw the results there, as SVG

  OnNotice on_notice{};
  OnProgress on_progress{};
  ShouldStop should_stop{};  // the report is then of the trials so far
};

// One code under one model. Each trial is one of the four kinds.
struct Detection {
  std::string code;
  std::string model;
  uint64_t trials = 0;
  uint64_t detected = 0;
  uint64_t undetected = 0;
  uint64_t corrected = 0;
  uint64_t miscorrected = 0;
  // Of the share of trials in which wrong data got through: undetected or miscorrected.
  Interval interval;
  std::optional<double> theory;
};

class WIRESUM_API MeasureReport {
 public:
  struct State;
  explicit MeasureReport(std::shared_ptr<const State> state) noexcept : state_(std::move(state)) {}
  MeasureReport(const MeasureReport&) = default;
  MeasureReport& operator=(const MeasureReport&) = default;

  Rows<Detection> results() const noexcept;
  bool was_stopped() const noexcept;
  std::vector<std::string> errors() const;  // why the plot was not written
  std::string text() const;
  std::string json() const;
  std::string csv() const;
  std::string svg() const;

 private:
  std::shared_ptr<const State> state_;
};

// Tries each code, such as "crc-32", "internet" or "stack", under each model. A model is as for
// Damager, or a range such as "bits:1..8".
WIRESUM_API MeasureReport measure(const std::vector<std::string>& codes,
                                  const std::vector<std::string>& models,
                                  const MeasureOptions& options);

struct StrengthOptions {
  unsigned version = 1;
  std::vector<double> ber{1e-12, 1e-9, 1e-6, 1e-3};  // bit error rates to give the risk at
  double effort = 1;                                 // times the usual few seconds of search

  OnNotice on_notice{};
  OnProgress on_progress{};  // a search does not know how far it has to go
  ShouldStop should_stop{};  // it then throws Cancelled
};

class WIRESUM_API StrengthReport {
 public:
  struct State;
  explicit StrengthReport(std::shared_ptr<const State> state) noexcept : state_(std::move(state)) {}
  StrengthReport(const StrengthReport&) = default;
  StrengthReport& operator=(const StrengthReport&) = default;

  // Every error of fewer bits is detected. Unless it is exact, the Hamming distance may be more.
  unsigned distance() const noexcept;
  bool distance_is_exact() const noexcept;
  // How many errors of so many bits go undetected, if they could be counted.
  std::optional<double> undetected(unsigned bits) const noexcept;
  std::string text() const;
  std::string json() const;

 private:
  std::shared_ptr<const State> state_;
};

// `crc` is as for parse_crc_model(), and `data_bits` the length of a message without it.
WIRESUM_API StrengthReport strength(std::string_view crc, uint64_t data_bits,
                                    const StrengthOptions& options = {});

}  // namespace wiresum
