// Reads JSON summaries back, so that those of many runs can be added up. The first release's lack
// some members.
#include <arpa/inet.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "capture/relabel.hpp"
#include "codes/spelling.hpp"
#include "report/health_json.hpp"
#include "report/unread.hpp"

namespace wiresum::report {
namespace {

template <typename Key, size_t size>
Key key_named(const std::string& label) {
  for (const Key key : every<Key, size>()) {
    if (label == (name(key).empty() ? "unknown" : name(key))) return key;
  }
  throw std::runtime_error("it has the name " + quote(label) +
                           ", which this wiresum does not know");
}

template <typename Key, size_t size, typename Value>
void add_counts(const Json& object, CountsBy<Key, size, Value>& counts) {
  for (const auto& [label, value] : object.items()) {
    if constexpr (std::is_integral_v<Value>) {
      counts[key_named<Key, size>(label)] += json_count(value);
    } else {
      add_counts(value, counts[key_named<Key, size>(label)]);
    }
  }
}

// Null, which has no items, if it is not there.
const Json& member_of(const Json& object, const char* key) {
  static const Json none;
  return object.contains(key) ? object[key] : none;
}

uint64_t count_of(const Json& object, const char* key) {
  return member_of(object, key).is_null() ? 0 : json_count(object[key]);
}

Pattern read_pattern(const Json& object) {
  Pattern pattern{key_named<Check, check_count>(object.at("check")),
                  key_named<Status, status_count>(object.at("status")),
                  key_named<Cause, cause_count>(object.value("cause", "unknown"))};
  if (pattern.cause != Cause::two_mistakes) return pattern;
  const Json& both = object.at("mistakes");
  pattern.mistakes = Mistakes::of(key_named<Cause, cause_count>(both.at(0)),
                                  key_named<Cause, cause_count>(both.at(1)));
  return pattern;
}

Address read_address(const std::string& text) {
  Address address;
  const auto parts = split(text, ": /");
  if (inet_pton(AF_INET, text.c_str(), address.bytes.data()) == 1) {
    address.kind = Address::Kind::ipv4;
  } else if (inet_pton(AF_INET6, text.c_str(), address.bytes.data()) == 1) {
    address.kind = Address::Kind::ipv6;
  } else if (parts.size() == 6) {
    address = {Address::Kind::mac};
    for (size_t i = 0; i < parts.size(); ++i)
      address.bytes[i] = parse_number<uint8_t>(parts[i], 16).value_or(0);
  } else if (parts.size() == 4) {  // "VPI/VCI 1/32"
    address = {Address::Kind::atm_circuit};
    for (const size_t i : {0U, 1U})
      put_be16(&address.bytes[2 * i], parse_number<uint16_t>(parts[2 + i]).value_or(0));
  } else {
    throw std::runtime_error(quote(text) + " is no address");
  }
  return address;
}

Summary::Fcs read_fcs(const Json& object) {
  using Basis = FcsDecision::Basis;
  const std::string basis = object.at("basis");
  return {object.at("source"),
          object.value("name", ""),
          {.interface = static_cast<uint32_t>(count_of(object, "interface")),
           .basis = basis == "declared" ? Basis::declared
                                        : (basis == "option" ? Basis::option : Basis::evidence),
           .fcs_size = static_cast<uint8_t>(count_of(object, "bits") / 8),
           .matched = count_of(object, "matched"),
           .mismatched = count_of(object, "mismatched"),
           .before_trailer = count_of(object, "before_trailer"),
           .without = count_of(object, "without"),
           .trailers = count_of(object, "trailers"),
           .snapped = count_of(object, "snapped")}};
}

Tally read_tally(const Json& json) {
  Tally tally{json_count(json.at("frames")), json_count(json.at("bytes")),
              json_count(json.at("bad_frames"))};
  add_counts(json.at("checks"), tally.statuses);
  add_counts(member_of(json, "causes"), tally.causes);
  add_counts(member_of(json, "reasons"), tally.reasons);
  add_counts(member_of(json, "not_checked"), tally.skipped);
  add_counts(member_of(json, "warnings"), tally.warnings);
  for (const auto& [number, frames] : member_of(json, "unknown_links").items())
    tally.unknown_links.add(static_cast<LinkType>(parse_number<uint16_t>(number).value_or(0)),
                            json_count(frames));
  for (const Json& entry : member_of(json, "unread")) {
    if (const auto protocol =
            protocol_keyed(entry.at("numbering").get<std::string>(), count_of(entry, "number")))
      tally.passed_over.add(protocol, count_of(entry, "frames"));
  }
  for (const Json& entry : member_of(json, "better_links"))
    tally.better_labels.add(
        {capture::link_named(entry.at("link")), static_cast<uint32_t>(count_of(entry, "skip"))},
        count_of(entry, "frames"));
  return tally;
}

void add_failures(const Json& json, FailureLog& failures) {
  for (const Json& entry : member_of(json, "blame"))
    failures.add(Blame::Count{read_pattern(entry),
                              key_named<Ground, ground_count>(entry.at("evidence")),
                              count_of(entry, "frames")});
  for (const char* list : {"senders", "unconfirmed_senders"}) {
    for (const Json& entry : member_of(json, list))
      failures.add(FailureLog::SenderCount{read_address(entry.at("address")), read_pattern(entry),
                                           std::max<uint64_t>(count_of(entry, "frames"), 1)});
  }
  if (!json.value("senders_are_complete", false)) failures.note_dropped_senders();
}

void add_summary(const Json& json, Summary& summary) {
  const Tally tally = read_tally(json);
  summary.tally += tally;
  summary.nic_crc_errors += count_of(json, "nic_crc_errors");
  summary.skipped_files += count_of(json, "skipped_files");
  add_failures(json, summary.failures);
  for (const Json& entry : member_of(json, "fcs")) summary.fcs.push_back(read_fcs(entry));
  for (const Json& entry : member_of(json, "errors"))
    summary.faults.push_back({entry.at("source"), entry.at("message")});
  for (const auto& [label, count] : member_of(json, "given_up").items())
    summary.add({label, "given up: " + label, json_count(count)});
  for (const Json& entry : member_of(json, "files")) {
    summary.files.push_back({entry.at("source"), count_of(entry, "frames"),
                             count_of(entry, "bad_frames"),
                             key_named<Conclusion, 4>(entry.at("verdict"))});
    summary.sources.push_back(entry.at("source"));
  }
  if (member_of(json, "files").empty()) {
    const Json& named = json.contains("ports") ? json["ports"] : member_of(json, "fcs");
    summary.sources.push_back(
        named.empty() ? "" : named.at(0).value(json.contains("ports") ? "name" : "source", ""));
    summary.files.push_back(
        {summary.sources.back(), tally.frames, tally.bad_frames,
         count_of(json, "nic_crc_errors") != 0 ? Conclusion::failed : tally.conclusion()});
  }
  if (json.contains("health")) return add_json_health(json["health"], summary);
  summary.health.timeline.untimed += {tally.frames, tally.bad_frames};
  summary.health.senders.is_complete = false;
  summary.lacks_health = true;
}

}  // namespace

size_t add_json_summaries(std::string_view text, Summary& summary) {
  std::istringstream stream{std::string(text)};
  size_t count = 0;
  for (; !(stream >> std::ws).eof(); ++count) {
    try {
      Json json;
      stream >> json;
      add_summary(json, summary);
    } catch (const Json::exception&) {
      throw std::runtime_error("item " + std::to_string(count + 1) +
                               " is no summary from `--format json`");
    }
  }
  return count;
}

}  // namespace wiresum::report
