// One finding in words.
#pragma once

#include <string>
#include <string_view>

#include "inspect/blame.hpp"

namespace wiresum::report {

// Whether a finding is reported without --all.
constexpr bool is_notable(const Finding& finding) noexcept {
  return fails_the_run(finding.status) || finding.status == Status::corrected;
}

// "0x1234", with as many digits as the finding's field has.
std::string value_text(const Finding& finding, uint64_t value);

// "udp bad: stored 0x1234, expected 0x3412 (byte-swapped)"
std::string describe(const Finding& finding);

// "single-bit, byte 61 bit 3", for a finding that locates its damage.
std::string damage_text(const Finding& finding);

// "udp byte-swapped", "eth.fcs bad"
std::string pattern_text(const Pattern& pattern);
// "byte-swapped", or "byte-swapped and inverted"
std::string cause_text(const Pattern& pattern);

std::string to_text(const Address& address);
std::string to_text(const Endpoints& endpoints);
std::string source_text(const std::string& source);  // of a file or a port
std::string time_text(uint64_t time_ns);             // in UTC, to the microsecond

}  // namespace wiresum::report
