#include "report/live/replay_report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "report/live/rates.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

using ports::NotSent;

struct Omission {
  const char* name;
  uint64_t frames;
  std::string explanation;
};

std::vector<Omission> omissions(const jobs::ReplayResult& result) {
  const auto count = [&](NotSent reason) {
    return result.sent.not_sent[static_cast<size_t>(reason)];
  };
  std::vector<Omission> all{
      {"not-ethernet", count(NotSent::not_ethernet), "not Ethernet"},
      {"snapped", count(NotSent::snapped), "cut short by the capture's snap length"},
      {"too-short", count(NotSent::too_short), "shorter than an Ethernet header"},
      {"too-long", count(NotSent::too_long), "too long: " + result.how_to_send_longest},
      {"refused", count(NotSent::refused),
       "the port would not take them: check the MTU, the other end and --tx-fcs"},
      {"link-down", count(NotSent::link_down), "the link went down"},
  };
  std::erase_if(all, [](const Omission& omission) { return omission.frames == 0; });
  return all;
}

std::string rate_text(const ports::SendReport& sent) {
  return scaled(sent.frames_per_second(), "pps") + ", " + scaled(sent.bits_per_second(), "bit/s");
}

}  // namespace

std::vector<std::string> omission_sentences(const jobs::ReplayResult& result) {
  std::vector<std::string> sentences;
  for (const Omission& omission : omissions(result))
    sentences.push_back(counted(omission.frames, "frame") +
                        " not sent: " + printable(omission.explanation));
  return sentences;
}

std::string replay_to_text(const jobs::ReplayResult& result) {
  const ports::SendReport& sent = result.sent;
  std::string text =
      fmt::format("{}: sent {}, {}, in {:.3f} s", printable(result.port),
                  counted(sent.frames, "frame"), counted(sent.bytes, "byte"), sent.seconds);
  text += sent.frames < 2 ? "\n" : ": " + rate_text(sent) + '\n';
  if (result.damaged) text += fmt::format("  {} damaged\n", counted(*result.damaged, "frame"));
  for (const std::string& sentence : omission_sentences(result)) text += "  " + sentence + '\n';
  return text;
}

std::string replay_to_json(const jobs::ReplayResult& result) {
  const ports::SendReport& sent = result.sent;
  Json json{{"port", result.port},
            {"frames", sent.frames},
            {"bytes", sent.bytes},
            {"seconds", sent.seconds},
            {"pps", sent.frames_per_second()},
            {"mbps", sent.bits_per_second() / 1e6},
            {"loops", result.passes},
            {"damaged", result.damaged.value_or(0)},
            {"not_sent", Json::object()},
            {"errors", Json::array()}};
  for (const Omission& omission : omissions(result))
    json["not_sent"][omission.name] = omission.frames;
  if (!result.fault.empty()) json["errors"].push_back({{"message", result.fault}});
  return to_text(json);
}

std::string replay_status(const ports::SendReport& sent) {
  return counted(sent.frames, "frame") + ", " + rate_text(sent);
}

}  // namespace wiresum::report
