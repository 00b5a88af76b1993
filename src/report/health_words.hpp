// The link's health in words and in columns, for the text report and the page alike.
#pragma once

#include <string>
#include <vector>

#include "jobs/assessment.hpp"

namespace wiresum::report {

struct HealthRow {
  std::string label;  // "errored seconds"
  std::string text;
};
std::vector<HealthRow> health_rows(const jobs::Summary& summary,
                                   const jobs::HealthFigures& figures);

// Whether errors come in bursts, and whether they depend on length. Empty if none or all failed.
std::string error_pattern_text(const jobs::Summary& summary, const jobs::HealthFigures& figures);

// For `one-bit-lane` it names the bit.
std::string warning_advice(const jobs::Summary& summary, Warning warning);

// Under `one-bit-lane` it does not speak of noise.
std::string cause_advice(const jobs::Summary& summary, const Pattern& pattern, Ground ground);

// "12 of 1,000 frames (0.0120)"
std::string share_text(uint64_t part, uint64_t frames);
// "2024-01-01 00:00:05", in UTC.
std::string second_text(uint64_t time_ns);
// "1 h 2 min", "1.5 ms"
std::string duration_text(uint64_t ns);
// "2024-01-01 00:00:05 to 00:00:09"
std::string span_text(uint64_t start_ns, uint64_t end_ns);

// "65 to 127", in bytes.
std::string sizes_text(const SizeClass& sizes);

struct TimeColumns {
  uint64_t start_ns = 0;
  uint64_t column_ns = 0;
  std::vector<FrameCount> columns;
  uint64_t strays = 0;  // frames that are stamped far from the rest, and left out
};
TimeColumns columns_of(const Timeline& timeline, size_t most);

}  // namespace wiresum::report
