#include "quantity.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "codes/spelling.hpp"

namespace wiresum::app {
namespace {

// The wider type makes 1.1k come out as 1100 exactly.
struct Suffix {
  std::string_view spellings;
  long double factor;
};

constexpr Suffix multiples[] = {{"k", 1e3L},     {"m", 1e6L},     {"g", 1e9L},     {"t", 1e12L},
                                {"ki", 0x1p10L}, {"mi", 0x1p20L}, {"gi", 0x1p30L}, {"%", 1e-2L}};
constexpr Suffix times[] = {{"ms", 1e-3L}, {"s sec", 1}, {"m min", 60}, {"h", 3600}, {"d", 86400}};
constexpr Suffix rates[] = {
    {"pps fps", 1}, {"k kpps kfps", 1e3L}, {"m mpps mfps", 1e6L}, {"g gpps", 1e9L}};
constexpr Suffix bit_rates[] = {{"bps bit/s", 1e-6L},
                                {"k kbps kbit kbit/s kb/s", 1e-3L},
                                {"m mbps mbit mbit/s mb/s", 1},
                                {"g gbps gbit gbit/s gb/s gbe", 1e3L}};
constexpr Suffix memory[] = {{"k kb kib", 0x1p-10L}, {"m mb mib", 1}, {"g gb gib", 0x1p10L}};

struct Measure {
  std::span<const Suffix> suffixes;
  std::string_view examples;
};

// In the order of Unit.
constexpr Measure measures[] = {{multiples, "1500, 10k, 1e-6 or 1%"},
                                {times, "30s, 5m or 1h"},
                                {rates, "500, 10k or 1.5Mpps"},
                                {bit_rates, "100, 100M or 1.5Gbps"},
                                {memory, "64, 64M or 1G"}};

}  // namespace

std::optional<double> parse_quantity(std::string_view text, Unit unit) {
  const size_t end = text.find_last_of("0123456789.") + 1;
  const std::string suffix = lower_case(trimmed(text.substr(end)));
  const std::string_view digits = trimmed(text.substr(0, end));
  std::optional<double> value;
  if (suffix.empty()) value = parse_number<double>(digits);
  // In MB/s the capital B means bytes.
  if (text.find("B/") != std::string_view::npos) return std::nullopt;
  for (const auto& [spellings, factor] : measures[static_cast<size_t>(unit)].suffixes) {
    if (std::ranges::count(split(spellings, " "), suffix) == 0) continue;
    if (const auto number = parse_number<long double>(digits))
      value = static_cast<double>(*number * factor);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<uint64_t> parse_count(std::string_view text) {
  if (const auto exact = parse_number<uint64_t>(text)) return exact;
  const auto value = parse_quantity(text);
  if (!value || *value < 0 || *value >= 0x1p64 || *value != std::floor(*value) ||
      text.ends_with('%'))
    return std::nullopt;
  return static_cast<uint64_t>(*value);
}

std::string_view examples_of(Unit unit) noexcept {
  return measures[static_cast<size_t>(unit)].examples;
}

}  // namespace wiresum::app
