// One finding in words.
#pragma once

#include <string>
#include <string_view>

#include "api/finding.hpp"
#include "inspect/blame.hpp"

namespace wiresum::report {

// Whether a finding is reported without --all.
constexpr bool is_notable(const WalkFinding& finding) noexcept {
  return fails_the_run(finding.status) || finding.status == Status::corrected;
}

inline std::string value_text(const WalkFinding& finding, uint64_t value) {
  return wiresum::value_text(value, finding.field.bits);
}
inline std::string describe(const WalkFinding& finding) { return to_string(to_public(finding)); }

// "udp byte-swapped", "eth.fcs bad"
std::string pattern_text(const Pattern& pattern);
inline std::string cause_text(const Pattern& pattern) {
  return wiresum::cause_text(pattern.cause, pattern.mistakes.each());
}

using wiresum::to_text;
std::string to_text(const Endpoints& endpoints);
std::string source_text(const std::string& source);  // of a file or a port
std::string time_text(uint64_t time_ns);             // in UTC, to the microsecond

}  // namespace wiresum::report
