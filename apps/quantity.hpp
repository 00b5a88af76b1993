// Numbers as people type them: 10k, 1.5Gbps, 30s, 1%.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace wiresum::app {

// What an option's number counts. Each takes suffixes of its own, in any letter case.
enum class Unit : uint8_t { none, seconds, per_second, megabits_per_second, mebibytes };

// In that unit. Nothing if the text is no finite number, or has a suffix of another unit.
std::optional<double> parse_quantity(std::string_view text, Unit unit = Unit::none);
// Nothing if it is negative or has a fraction.
std::optional<uint64_t> parse_count(std::string_view text);

// "30s, 5m or 1h", for a message.
std::string_view examples_of(Unit unit) noexcept;

}  // namespace wiresum::app
