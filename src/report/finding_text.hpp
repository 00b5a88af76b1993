// One finding, in words and as JSON.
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

// Appends one line of `--format jsonl`. `source` is a JSON member such as "file":"a.pcap".
void append_json_line(std::string& out, std::string_view source, uint64_t frame,
                      const Finding& finding, Suspect suspect);

// "byte-swapped", or "byte-swapped and inverted"
std::string cause_text(const Pattern& pattern);

std::string to_text(const Address& address);
std::string to_text(const Endpoints& endpoints);
std::string time_text(uint64_t time_ns);  // in UTC, to the microsecond

}  // namespace wiresum::report
