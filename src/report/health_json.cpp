#include "report/health_json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "codes/spelling.hpp"
#include "jobs/assessment.hpp"

namespace wiresum::report {
namespace {

// `counts` is what `merge` needs. Summaries that users keep hold it, so a change takes a new
// version and must still read this one. Each list is one string, of rows such as "64:700:2", so
// that it takes one line when the JSON is laid out.
constexpr uint64_t counts_version = 1;
constexpr size_t seconds_kept_at_each_end = 300;
constexpr size_t busiest_senders_kept = 256;

void add_row(std::string& rows, std::initializer_list<uint64_t> numbers) {
  rows += fmt::format("{}{}", rows.empty() ? "" : " ", fmt::join(numbers, ":"));
}

// Those that are left out at the end of a row are 0.
std::vector<std::array<uint64_t, 6>> read_rows(const Json& member) {
  std::vector<std::array<uint64_t, 6>> rows;
  for (const std::string_view text : split(member.get_ref<const std::string&>(), " ")) {
    auto& row = rows.emplace_back();
    size_t at = 0;
    for (const std::string_view field : split(text, ":")) {
      const auto number = parse_number<uint64_t>(field);
      if (!number || at == row.size()) throw std::runtime_error("its health counts are damaged");
      row[at++] = *number;
    }
  }
  return rows;
}

Json timeline_counts(Timeline timeline) {
  timeline.settle(seconds_kept_at_each_end, seconds_kept_at_each_end);
  std::string seconds;
  for (const auto& [second, spell] : timeline.open_seconds) {
    if (spell.failed == 0) {
      add_row(seconds, {second, spell.frames});
    } else {
      add_row(seconds, {second, spell.frames, spell.failed, spell.first_failure_ns % ns_per_second,
                        spell.last_failure_ns % ns_per_second});
    }
  }
  std::string episodes;
  for (const Spell& spell : timeline.settled.episodes)
    add_row(episodes, {spell.frames, spell.failed, spell.first_failure_ns, spell.last_failure_ns,
                       spell.errored_seconds});
  std::string buckets;
  for (const auto& [index, count] : timeline.buckets)
    add_row(buckets, {index, count.frames, count.failed});
  const SettledSeconds& settled = timeline.settled;
  std::string totals;
  add_row(totals, {timeline.start_ns, timeline.end_ns, timeline.first_failure_ns,
                   timeline.last_failure_ns, timeline.bucket_ns});
  add_row(totals, {settled.seconds, settled.errored, settled.severely_errored,
                   settled.dropped_episodes, timeline.untimed.frames, timeline.untimed.failed});
  return {{"totals", totals}, {"seconds", seconds}, {"episodes", episodes}, {"buckets", buckets}};
}

Timeline read_timeline(const Json& counts) {
  Timeline timeline;
  const auto totals = read_rows(counts.at("totals"));
  if (totals.size() != 2 || totals[0][4] % Timeline::finest_bucket_ns != 0 ||
      !std::has_single_bit(totals[0][4] / Timeline::finest_bucket_ns))
    throw std::runtime_error("its timeline is damaged");
  timeline.start_ns = totals[0][0];
  timeline.end_ns = totals[0][1];
  timeline.first_failure_ns = totals[0][2];
  timeline.last_failure_ns = totals[0][3];
  timeline.bucket_ns = totals[0][4];
  timeline.settled = {.seconds = totals[1][0],
                      .errored = totals[1][1],
                      .severely_errored = totals[1][2],
                      .dropped_episodes = totals[1][3]};
  timeline.untimed = {totals[1][4], totals[1][5]};
  for (const auto& row : read_rows(counts.at("seconds"))) {
    const uint64_t start_ns = row[0] * ns_per_second;
    timeline.open_seconds[row[0]] =
        row[2] == 0 ? Spell{{row[1]}}
                    : Spell{{row[1], row[2]}, start_ns + row[3], start_ns + row[4]};
  }
  for (const auto& row : read_rows(counts.at("episodes")))
    timeline.settled.episodes.push_back({{row[0], row[1]}, row[2], row[3], row[4]});
  for (const auto& row : read_rows(counts.at("buckets"))) {
    if (row[0] > UINT64_MAX / timeline.bucket_ns)
      throw std::runtime_error("its timeline is damaged");
    timeline.bucket(row[0]) = {row[1], row[2]};
  }
  return timeline;
}

template <typename Counts>
std::string sparse_rows(const Counts& counts) {
  std::string rows;
  for (size_t index = 0; index < counts.size(); ++index) {
    if (counts[index] != 0) add_row(rows, {index, counts[index]});
  }
  return rows;
}

Json health_counts(const Summary& summary) {
  const Health& health = summary.health;
  std::string sizes;
  for (size_t size = 0; size < health.line.sizes.limit(); ++size) {
    const FrameCount count = health.line.sizes[size];
    if (count.frames != 0) add_row(sizes, {size, count.frames, count.failed});
  }
  std::string senders;
  const std::vector<SenderTotals::Entry> entries = health.senders.entries();
  for (size_t i = 0; i < std::min(entries.size(), busiest_senders_kept); ++i)
    add_row(senders, {entries[i].key, entries[i].frames});
  const FailureGaps& gaps = health.gaps;
  return {
      {"version", counts_version},
      {"timeline", timeline_counts(health.timeline)},
      {"sizes", sizes},
      {"positions", sparse_rows(health.line.positions)},
      {"lanes", sparse_rows(health.line.lanes)},
      {"gaps", {gaps.failures, gaps.before_first, gaps.since_last, gaps.sum, gaps.sum_of_squares}},
      {"senders", senders},
      {"has_all_senders", health.senders.is_complete && entries.size() <= busiest_senders_kept},
      {"is_partial", summary.lacks_health},
      {"may_hide_bad_frames", summary.may_hide_bad_frames}};
}

// In seconds since the epoch, to the microsecond.
Json json_time(uint64_t time_ns) {
  const uint64_t microseconds = time_ns / 1000;
  return time_ns == 0 || time_ns == UINT64_MAX ? Json()
                                               : Json(static_cast<double>(microseconds) / 1e6);
}

}  // namespace

uint64_t json_count(const Json& value) {
  if (!value.is_number_unsigned())
    throw std::runtime_error("a count is no whole number of 0 or more");
  return value.get<uint64_t>();
}

Json health_to_json(const Summary& summary) {
  constexpr const char* no_rate_names[] = {"no-fcs", "never-right", "not-the-line", "not-counted",
                                           "hidden"};
  constexpr const char* length_names[] = {"proportional", "none", "uneven"};
  const jobs::HealthFigures figures = jobs::assess_health(summary);
  const Timeline& timeline = summary.health.timeline;
  const auto& rate = figures.bit_error_rate;
  const auto lane = summary.health.line.bit_lane();
  Json episodes = Json::array();
  for (const Spell& episode : figures.seconds.episodes) {
    episodes.push_back({{"start", json_time(episode.first_failure_ns)},
                        {"end", json_time(episode.last_failure_ns)},
                        {"bad_frames", episode.failed},
                        {"errored_seconds", episode.errored_seconds}});
  }
  return {{"start", json_time(timeline.start_ns)},
          {"end", json_time(timeline.end_ns)},
          {"seconds", figures.seconds.seconds},
          {"errored_seconds", figures.seconds.errored},
          {"severely_errored_seconds", figures.seconds.severely_errored},
          {"untimed_frames", timeline.untimed.frames},
          {"frame_error_rate", figures.frame_error_rate ? Json(*figures.frame_error_rate) : Json()},
          {"bit_error_rate", rate ? Json(rate->rate) : Json()},
          {"bit_error_rate_low", rate ? Json(rate->low) : Json()},
          {"bit_error_rate_high", rate ? Json(rate->high) : Json()},
          {"no_bit_error_rate",
           rate ? Json() : Json(no_rate_names[static_cast<size_t>(figures.why_no_rate)])},
          {"bursts", figures.comes_in_bursts ? Json(*figures.comes_in_bursts) : Json()},
          {"length_effect", figures.length_effect
                                ? Json(length_names[static_cast<size_t>(*figures.length_effect)])
                                : Json()},
          {"bit_lane", lane ? Json{{"word_bits", lane->word_bits}, {"bit", lane->bit}} : Json()},
          {"first_failure", json_time(timeline.first_failure_ns)},
          {"last_failure", json_time(timeline.last_failure_ns)},
          {"episodes", episodes},
          {"unlisted_episodes", figures.seconds.dropped_episodes},
          {"counts", health_counts(summary)}};
}

void add_json_health(const Json& json, Summary& summary) {
  const Json& counts = json.at("counts");
  if (json_count(counts.at("version")) != counts_version)
    throw std::runtime_error("a later wiresum wrote it: merge it with that one");
  Health health{.timeline = read_timeline(counts.at("timeline"))};
  for (const auto& row : read_rows(counts.at("sizes"))) {
    if (row[0] == 0 || row[2] > row[1]) throw std::runtime_error("its health counts are damaged");
    health.line.sizes.add(row[0], {row[1], row[2]});
  }
  for (const auto& row : read_rows(counts.at("positions")))
    health.line.at_position(row[0]) += row[1];
  for (const auto& row : read_rows(counts.at("lanes")))
    health.line.lanes[row[0] % LineErrors::widest_word] += row[1];
  const Json& gaps = counts.at("gaps");
  health.gaps = {json_count(gaps.at(0)), json_count(gaps.at(1)), json_count(gaps.at(2)),
                 gaps.at(3).get<double>(), gaps.at(4).get<double>()};
  for (const auto& row : read_rows(counts.at("senders"))) {
    if (row[0] != 0) health.senders.add(row[0], row[1]);
  }
  health.senders.is_complete = counts.at("has_all_senders").get<bool>();
  summary.lacks_health |= counts.at("is_partial").get<bool>();
  summary.may_hide_bad_frames |= counts.at("may_hide_bad_frames").get<bool>();
  summary.health += health;
}

}  // namespace wiresum::report
