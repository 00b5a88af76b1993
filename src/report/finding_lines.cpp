#include "report/finding_lines.hpp"

#include <fmt/format.h>

#include "inspect/health/timeline.hpp"
#include "report/finding_text.hpp"

namespace wiresum::report {
namespace {

// Each is empty where it is not known.
struct FrameFields {
  FrameFields(const InspectedFrame& inspected, Check check) {
    const Frame& frame = inspected.frame;
    if (frame.time_ns != 0)
      time = fmt::format("{}.{:09}", frame.time_ns / ns_per_second, frame.time_ns % ns_per_second);
    if (!inspected.revisited) length = fmt::format_int(frame.wire_size).str();
    source = to_text(endpoints_for(check, inspected).source);
    destination = to_text(endpoints_for(check, inspected).destination);
  }

  std::string time;  // in seconds since the epoch
  std::string length;
  std::string source;
  std::string destination;
};

}  // namespace

void append_json_line(std::string& out, std::string_view source, const InspectedFrame& inspected,
                      const WalkFinding& finding, Suspect suspect) {
  const auto member = [&](std::string_view key, std::string_view value,
                          std::string_view quote = "\"") {
    out.append(",\"").append(key).append("\":");
    if (value.empty()) {
      out += "null";
    } else {
      out.append(quote).append(value).append(quote);
    }
  };
  out.append("{\"file\":").append(source);
  member("frame", fmt::format_int(inspected.frame.number).c_str(), "");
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
  if (finding.locates_damage())
    out += fmt::format(R"(,"byte":{},"bit":{})", finding.byte, finding.bit);
  if (finding.later_flips != 0) {
    out += R"(,"flips":[)";
    finding.for_each_flip(
        [&](size_t byte, unsigned bit) { out += fmt::format("[{},{}],", byte, bit); });
    out.back() = ']';
  }
  if (finding.reason != Reason::none) member("reason", name(finding.reason));
  if (finding.reassembled) out += R"(,"reassembled":true)";
  if (fails_the_run(finding.status)) member("suspect", name(suspect));
  const FrameFields fields(inspected, finding.check);
  member("time", fields.time, "");
  member("length", fields.length, "");
  member("source", fields.source);
  member("destination", fields.destination);
  out += "}\n";
}

void append_csv_line(std::string& out, std::string_view source, const InspectedFrame& inspected,
                     const WalkFinding& finding, Suspect suspect) {
  const FrameFields fields(inspected, finding.check);
  const std::string values = finding.has_values()
                                 ? value_text(finding, finding.whole_stored()) + ',' +
                                       value_text(finding, finding.whole_expected())
                                 : ",";
  const std::string place =
      finding.locates_damage() ? fmt::format("{},{}", finding.byte, finding.bit) : ",";
  out += fmt::format("{},{},{},{},{},{},{},{},{},{},{},{},{}\n", source, inspected.frame.number,
                     fields.time, fields.length, fields.source, fields.destination,
                     name(finding.check), name(finding.status), name(finding.cause),
                     fails_the_run(finding.status) ? name(suspect) : "", values, place,
                     name(finding.reason));
}

}  // namespace wiresum::report
