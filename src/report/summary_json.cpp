#include <nlohmann/json.hpp>

#include "capture/relabel.hpp"
#include "report/finding_text.hpp"
#include "report/health_json.hpp"
#include "report/summary.hpp"
#include "report/summary_words.hpp"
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

void add_pattern(const Pattern& pattern, uint64_t frames, Json& object) {
  object["check"] = name(pattern.check);
  object["status"] = name(pattern.status);
  object["frames"] = frames;
  if (pattern.cause != Cause::none) object["cause"] = name(pattern.cause);
  if (pattern.cause != Cause::two_mistakes) return;
  for (const Cause mistake : pattern.mistakes.each()) object["mistakes"].push_back(name(mistake));
}

// An entry for each way in which a sender's frames failed.
Json senders_to_json(const std::vector<jobs::SenderFigures>& senders, size_t most) {
  std::vector<std::pair<const FailureLog::SenderCount*, const jobs::SenderFigures*>> entries;
  for (const jobs::SenderFigures& sender : first_few(senders, most)) {
    for (const FailureLog::SenderCount& count : sender.failures)
      entries.emplace_back(&count, &sender);
  }
  std::ranges::stable_sort(entries, std::greater{},
                           [](const auto& entry) { return entry.first->frames; });
  Json list = Json::array();
  for (const auto& [count, sender] : entries) {
    Json& object = list.emplace_back(Json{{"address", to_text(sender->address)}});
    add_pattern(count->pattern, count->frames, object);
    object["sender_frames"] = sender->frames;
    object["sender_bad_frames"] = sender->failed;
    object["sender_error_rate"] = sender->rate();
  }
  return list;
}

}  // namespace

Json to_json(const Summary& summary, size_t top) {
  const Tally& tally = summary.tally;
  const jobs::Senders senders = jobs::senders_of(summary);
  const size_t most_senders = top != 0 ? top : listed_senders;
  Json json{{"verdict", name(summary.conclusion())},
            {"frames", tally.frames},
            {"bytes", tally.bytes},
            {"bad_frames", tally.bad_frames},
            {"warnings", counts_to_json(jobs::warnings_of(summary))},
            {"suspects", counts_to_json(summary.failures.blame().suspects())},
            {"blame", Json::array()},
            {"checks", counts_to_json(tally.statuses)},
            {"causes", counts_to_json(tally.causes)},
            {"reasons", counts_to_json(tally.reasons)},
            {"not_checked", counts_to_json(tally.skipped)},
            {"unknown_links", Json::object()},
            {"unread", Json::array()},
            {"better_links", Json::array()},
            {"given_up", Json::object()},
            {"fcs", Json::array()},
            {"senders", senders_to_json(senders.known, most_senders)},
            {"unconfirmed_senders", senders_to_json(senders.unconfirmed, most_senders)},
            {"senders_are_complete",
             !senders.are_lower_bounds &&
                 std::max(senders.known.size(), senders.unconfirmed.size()) <= most_senders},
            {"files", Json::array()},
            {"skipped_files", summary.skipped_files},
            {"errors", Json::array()},
            {"health", health_to_json(summary)}};
  for (const auto& [pattern, ground, frames] : summary.failures.blame().counts()) {
    Json& object = json["blame"].emplace_back(
        Json{{"suspect", name(suspect_on(ground))}, {"evidence", name(ground)}});
    add_pattern(pattern, frames, object);
  }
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

std::string to_json_text(const Summary& summary, size_t top) {
  return to_text(to_json(summary, top));
}

}  // namespace wiresum::report
