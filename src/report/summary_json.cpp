#include <nlohmann/json.hpp>

#include "capture/relabel.hpp"
#include "report/finding_text.hpp"
#include "report/summary.hpp"
#include "report/unread.hpp"

namespace wiresum::report {
namespace {

constexpr size_t listed_senders = 100;

// Only what was counted at all, by name.
template <typename Key, size_t size, typename Value>
Json counts_to_json(const CountsBy<Key, size, Value>& counts) {
  Json object = Json::object();
  for (const Key key : every<Key, size>()) {
    if (counts[key] == Value{}) continue;
    const std::string label(name(key).empty() ? "unknown" : name(key));
    if constexpr (std::is_integral_v<Value>) {
      object[label] = counts[key];
    } else {
      object[label] = counts_to_json(counts[key]);
    }
  }
  return object;
}

Json fcs_to_json(const Summary::Fcs& entry) {
  constexpr const char* bases[] = {"evidence", "declared", "option"};
  const FcsDecision& fcs = entry.decision;
  Json object{{"source", entry.source},
              {"interface", fcs.interface},
              {"present", fcs.fcs_size != 0},
              {"bits", 8 * fcs.fcs_size},
              {"basis", bases[static_cast<size_t>(fcs.basis)]},
              {"matched", fcs.matched},
              {"mismatched", fcs.mismatched},
              {"before_trailer", fcs.before_trailer},
              {"without", fcs.without},
              {"trailers", fcs.trailers},
              {"snapped", fcs.snapped}};
  if (!entry.interface_name.empty()) object["name"] = entry.interface_name;
  return object;
}

Json unread_to_json(const UnreadProtocol& protocol) {
  constexpr const char* checks[] = {"none", "unverified", "unknown"};
  return {{"numbering", protocol.numbering},
          {"number", protocol.number},
          {"name", protocol.name.empty() ? Json() : Json(protocol.name)},
          {"check", checks[static_cast<size_t>(protocol.check)]},
          {"frames", protocol.frames}};
}

Json sender_to_json(const FailureLog::SenderCount& count) {
  Json object{{"address", to_text(count.sender)},
              {"check", name(count.pattern.check)},
              {"status", name(count.pattern.status)},
              {"frames", count.frames}};
  if (count.pattern.cause != Cause::none) object["cause"] = name(count.pattern.cause);
  if (count.pattern.cause == Cause::two_mistakes) {
    for (const Cause mistake : count.pattern.mistakes.each())
      object["mistakes"].push_back(name(mistake));
  }
  return object;
}

}  // namespace

Json to_json(const Summary& summary) {
  const Tally& tally = summary.tally;
  CountsBy<Suspect, suspect_count> suspects;
  for (const Blame::Count& count : summary.failures.blame().counts()) {
    suspects[suspect_on(count.ground)] += count.frames;
  }
  Json json{{"verdict", name(summary.conclusion())},
            {"frames", tally.frames},
            {"bytes", tally.bytes},
            {"bad_frames", tally.bad_frames},
            {"warnings", counts_to_json(tally.warnings)},
            {"suspects", counts_to_json(suspects)},
            {"checks", counts_to_json(tally.statuses)},
            {"causes", counts_to_json(tally.causes)},
            {"reasons", counts_to_json(tally.reasons)},
            {"not_checked", counts_to_json(tally.skipped)},
            {"unknown_links", Json::object()},
            {"unread", Json::array()},
            {"better_links", Json::array()},
            {"given_up", Json::object()},
            {"fcs", Json::array()},
            {"senders", Json::array()},
            {"files", Json::array()},
            {"errors", Json::array()}};
  for (const auto& [link, frames] : tally.unknown_links.used())
    json["unknown_links"][std::to_string(static_cast<unsigned>(link))] = frames;
  for (const UnreadProtocol& protocol : unread_protocols(tally))
    json["unread"].push_back(unread_to_json(protocol));
  for (const auto& [label, frames] : tally.better_labels.used()) {
    json["better_links"].push_back(
        {{"link", capture::link_name(label.link)}, {"skip", label.skip}, {"frames", frames}});
  }
  for (const capture::Note& note : summary.notes) {
    if (note.count != 0) json["given_up"][note.name] = note.count;
  }
  for (const Summary::Fcs& entry : summary.fcs) json["fcs"].push_back(fcs_to_json(entry));
  for (const auto& count : summary.failures.senders(listed_senders)) {
    json["senders"].push_back(sender_to_json(count));
  }
  for (const Summary::File& file : summary.files) {
    json["files"].push_back({{"source", file.source},
                             {"frames", file.frames},
                             {"bad_frames", file.bad_frames},
                             {"verdict", name(file.conclusion)}});
  }
  for (const auto& [source, message] : summary.faults) {
    json["errors"].push_back({{"source", source}, {"message", message}});
  }
  return json;
}

std::string to_text(const Json& json) {
  return json.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';
}

std::string to_json_text(const Summary& summary) { return to_text(to_json(summary)); }

}  // namespace wiresum::report
