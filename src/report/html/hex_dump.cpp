#include "report/html/hex_dump.hpp"

#include <fmt/format.h>

namespace wiresum::report::html {

std::string hex_dump(const jobs::FailureLog::Example& example) {
  constexpr size_t line_size = 16;
  constexpr size_t first_lines = 5;
  const std::vector<uint8_t>& bytes = example.bytes;
  if (bytes.empty()) return {};
  std::map<size_t, std::string> marks;  // the attributes of each marked byte
  for (const WalkFinding& finding : example.findings) {
    if (finding.reassembled || !finding.has_values()) continue;
    for (size_t i = 0; i < finding.field.size(); ++i)
      marks.try_emplace(finding.field.offset + i,
                        fmt::format("class='field' title='{}'", name(finding.check)));
    if (!finding.locates_damage()) continue;
    std::map<size_t, unsigned> flips;
    finding.for_each_flip([&](size_t byte, unsigned bit) { flips[byte] |= 1U << bit; });
    for (const auto& [byte, mask] : flips)
      marks[byte] = fmt::format("title='sent as {:02x}'", bytes.at(byte) ^ mask);
  }
  std::string out = "<pre>";
  bool is_skipping = false;
  for (size_t start = 0; start < bytes.size(); start += line_size) {
    const auto next_mark = marks.lower_bound(start - std::min(start, line_size));
    const bool is_shown = start < first_lines * line_size || bytes.size() <= 10 * line_size ||
                          (next_mark != marks.end() && next_mark->first < start + 2 * line_size);
    if (!is_shown && !is_skipping) out += "...\n";
    is_skipping = !is_shown;
    if (is_skipping) continue;
    out += fmt::format("{:>5} ", start);
    for (size_t at = start; at < std::min(start + line_size, bytes.size()); ++at) {
      const auto mark = marks.find(at);
      out += mark == marks.end() ? fmt::format(" {:02x}", bytes[at])
                                 : fmt::format(" <mark {}>{:02x}</mark>", mark->second, bytes[at]);
    }
    out += '\n';
  }
  return out + "</pre>\n";
}

}  // namespace wiresum::report::html
