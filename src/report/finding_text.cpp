#include "report/finding_text.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ctime>

namespace wiresum::report {
namespace {

bool locates_a_bit(const Finding& finding) noexcept {
  return finding.cause == Cause::single_bit || finding.status == Status::corrected;
}

}  // namespace

std::string value_text(const Finding& finding, uint64_t value) {
  return fmt::format("0x{:0{}x}", value, (finding.field.bits + 3) / 4);
}

std::string describe(const Finding& finding) {
  std::string text = fmt::format("{} {}", name(finding.check), name(finding.status));
  if (finding.reason != Reason::none) return fmt::format("{}: {}", text, explain(finding.reason));
  if (finding.status == Status::good) return text;
  if (locates_a_bit(finding)) {
    return fmt::format("{}: single-bit, byte {} bit {}{}", text, finding.byte, finding.bit,
                       finding.reassembled ? " of the reassembled unit" : "");
  }
  if (finding.has_values()) {
    text += fmt::format(": {}, expected {}", value_text(finding, finding.whole_stored()),
                        value_text(finding, finding.whole_expected()));
  }
  if (finding.cause != Cause::none) text += " (" + cause_text(Pattern::of(finding)) + ")";
  return text;
}

void append_json_line(std::string& out, std::string_view source, uint64_t frame,
                      const Finding& finding, Suspect suspect) {
  const auto member = [&](std::string_view key, std::string_view word) {
    out.append(",\"").append(key).append("\":\"").append(word) += '"';
  };
  out.append("{").append(source).append(",\"frame\":").append(fmt::format_int(frame).c_str());
  member("check", name(finding.check));
  member("status", name(finding.status));
  if (finding.has_values()) {
    member("stored", value_text(finding, finding.whole_stored()));
    member("expected", value_text(finding, finding.whole_expected()));
  }
  if (finding.cause != Cause::none) member("cause", name(finding.cause));
  if (finding.cause == Cause::two_mistakes) {
    const auto [first, second] = finding.mistakes.each();
    out += fmt::format(R"(,"mistakes":["{}","{}"])", name(first), name(second));
  }
  if (locates_a_bit(finding))
    out += fmt::format(R"(,"byte":{},"bit":{})", finding.byte, finding.bit);
  if (finding.reason != Reason::none) member("reason", name(finding.reason));
  if (finding.reassembled) out += R"(,"reassembled":true)";
  if (fails_the_run(finding.status)) member("suspect", name(suspect));
  out += "}\n";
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
