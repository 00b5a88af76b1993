#include "report/finding_text.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ctime>

#include "report/text.hpp"

namespace wiresum::report {

std::string value_text(const Finding& finding, uint64_t value) {
  return fmt::format("0x{:0{}x}", value, (finding.field.bits + 3) / 4);
}

std::string describe(const Finding& finding) {
  std::string text = fmt::format("{} {}", name(finding.check), name(finding.status));
  if (finding.reason != Reason::none) return fmt::format("{}: {}", text, explain(finding.reason));
  if (finding.status == Status::good) return text;
  if (finding.locates_damage()) return text + ": " + damage_text(finding);
  if (finding.has_values()) {
    text += fmt::format(": {}, expected {}", value_text(finding, finding.whole_stored()),
                        value_text(finding, finding.whole_expected()));
  }
  if (finding.cause != Cause::none) text += " (" + cause_text(Pattern::of(finding)) + ")";
  return text;
}

std::string damage_text(const Finding& finding) {
  std::string text;
  if (finding.cause == Cause::one_byte) {
    text = fmt::format("one-byte, byte {} bits {:#04x}", finding.byte,
                       (finding.later_flips | 1) << finding.bit);
  } else if (finding.cause == Cause::scrambled_bit) {
    text = fmt::format("scrambled-bit, from byte {} bit {}", finding.byte, finding.bit);
  } else {
    text = fmt::format("single-bit, byte {} bit {}", finding.byte, finding.bit);
  }
  return finding.reassembled ? text + " of the reassembled unit" : text;
}

std::string pattern_text(const Pattern& pattern) {
  return fmt::format(
      "{} {}", name(pattern.check),
      pattern.cause == Cause::none ? std::string(name(pattern.status)) : cause_text(pattern));
}

std::string source_text(const std::string& source) {
  return source == "-" ? "standard input" : printable(source);
}

std::string cause_text(const Pattern& pattern) {
  if (pattern.cause != Cause::two_mistakes) return std::string(name(pattern.cause));
  const auto [first, second] = pattern.mistakes.each();
  return fmt::format("{} and {}", name(first), name(second));
}

std::string to_text(const Address& address) {
  const uint8_t* bytes = address.bytes.data();
  char text[INET6_ADDRSTRLEN] = {};
  switch (address.kind) {
    case Address::Kind::mac: return fmt::format("{:02x}", fmt::join(address.view(), ":"));
    case Address::Kind::ipv4: return inet_ntop(AF_INET, bytes, text, sizeof text);
    case Address::Kind::ipv6: return inet_ntop(AF_INET6, bytes, text, sizeof text);
    case Address::Kind::atm_circuit:
      return fmt::format("VPI/VCI {}/{}", be16(bytes), be16(bytes + 2));
    case Address::Kind::none: break;
  }
  return {};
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
