#include "report/finding_text.hpp"

#include <fmt/format.h>

#include <ctime>

#include "report/text.hpp"

namespace wiresum::report {

std::string pattern_text(const Pattern& pattern) {
  return fmt::format(
      "{} {}", name(pattern.check),
      pattern.cause == Cause::none ? std::string(name(pattern.status)) : cause_text(pattern));
}

std::string source_text(const std::string& source) {
  return source == "-" ? "standard input" : printable(source);
}

std::string to_text(const Endpoints& endpoints) {
  if (endpoints.destination.kind == Address::Kind::none) return to_text(endpoints.source);
  return to_text(endpoints.source) + " > " + to_text(endpoints.destination);
}

std::string time_text(uint64_t time_ns) {
  const auto seconds = static_cast<time_t>(time_ns / 1'000'000'000);
  tm parts{};
  char text[32] = {};
  std::strftime(text, sizeof text, "%FT%T", gmtime_r(&seconds, &parts));
  return fmt::format("{}.{:06}Z", text, time_ns % 1'000'000'000 / 1000);
}

}  // namespace wiresum::report
