#include "report/codes/measure_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "codes/spelling.hpp"
#include "faults/interval.hpp"
#include "report/codes/rates.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

using Cells = std::vector<std::string>;

double share(uint64_t events, uint64_t trials) {
  return static_cast<double>(events) / static_cast<double>(trials);
}

// The first `words` columns to the left, and the rest, which are figures, to the right.
std::string aligned(const std::vector<Cells>& rows, size_t words) {
  std::vector<size_t> widths(rows[0].size());
  for (const Cells& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const Cells& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      text += i < words ? fmt::format("{:<{}}  ", row[i], widths[i])
                        : fmt::format("{:>{}}  ", row[i], widths[i]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

Cells labelled(const Measurement& result, const Cells& figures) {
  Cells row = {printable(result.code.name), printable(result.model.name)};
  row.insert(row.end(), figures.begin(), figures.end());
  return row;
}

// No events are shown as a bound: a rate of 0 is more than trials can show.
Cells rate_row(const Measurement& result, uint64_t total, uint64_t events,
               const std::optional<Rate>& theory) {
  const uint64_t trials = result.outcomes.trials();
  if (trials == 0) return labelled(result, {"0", "0", "-", "-", rate_text(theory)});
  const auto [low, high] = confidence_interval(events, trials);
  return labelled(result, {grouped(total), grouped(events),
                           events == 0 ? "< " + rate_text(high) : rate_text(share(events, trials)),
                           rate_text(low) + " to " + rate_text(high), rate_text(theory)});
}

// A line for each layer that caught something, and one for the words that passed them all.
std::string layer_table(const std::vector<Measurement>& results) {
  std::vector<Cells> rows = {{"code", "model", "first caught by", "frames", "share"}};
  for (const Measurement& result : results) {
    if (!result.caught_by || result.outcomes.trials() == 0) continue;
    const size_t first_row = rows.size();
    const auto add = [&](std::string_view layer, uint64_t frames) {
      if (frames == 0) return;
      rows.push_back(labelled(result, {std::string(layer), grouped(frames),
                                       rate_text(share(frames, result.outcomes.trials()))}));
      if (rows.size() > first_row + 1) rows.back()[0] = rows.back()[1] = "";
    };
    for (size_t i = 0; i < check_count; ++i) {
      add(name(static_cast<Check>(i)), result.caught_by->values[i]);
    }
    add("no layer", result.outcomes.undetected);
  }
  return rows.size() == 1 ? "" : "\n" + aligned(rows, 3);
}

// A result's figures under the names that JSON and CSV share. Where one does not apply or is not
// known, it is empty.
std::vector<std::pair<std::string, std::string>> figures(const Measurement& result) {
  const Outcomes& outcomes = result.outcomes;
  std::vector<std::pair<std::string, std::string>> fields;
  const auto add = [&fields](const std::string& key, auto value, bool known = true) {
    fields.emplace_back(key, known ? fmt::format("{}", value) : "");
  };
  const auto add_rate = [&](const std::string& prefix, uint64_t events,
                            const std::optional<Rate>& theory, bool applies) {
    const auto [low, high] = confidence_interval(events, outcomes.trials());
    add(prefix + "low", low, applies);
    add(prefix + "high", high, applies);
    add(prefix + "theory", theory.value_or(Rate{}).value, theory.has_value());
    add(prefix + "theory_exact", theory.value_or(Rate{}).exact, theory.has_value());
  };
  add("trials", outcomes.trials());
  add("undetected", outcomes.undetected);
  add_rate("", outcomes.undetected, result.theory.undetected, true);
  add("detected", outcomes.detected);
  add("unchanged", outcomes.unchanged);
  add("corrected", outcomes.corrected, result.code.corrects());
  add("miscorrected", outcomes.miscorrected, result.code.corrects());
  add_rate("miscorrected_", outcomes.miscorrected, result.theory.miscorrected,
           result.code.corrects());
  return fields;
}

Cells layers(const Measurement& result, fmt::format_string<std::string_view, uint64_t> format) {
  Cells items;
  for (size_t i = 0; result.caught_by && i < check_count; ++i) {
    if (result.caught_by->values[i] == 0) continue;
    items.push_back(
        fmt::format(format, name(static_cast<Check>(i)), uint64_t{result.caught_by->values[i]}));
  }
  return items;
}

// For a code that corrects, a word that is mended wrongly is delivered wrong too.
std::optional<Rate> wrong_delivery(const Measurement& result) {
  const auto& [undetected, miscorrected] = result.theory;
  if (!result.code.corrects()) return undetected;
  if (!undetected || !miscorrected) return std::nullopt;
  return Rate{undetected->value + miscorrected->value, undetected->exact && miscorrected->exact};
}

}  // namespace

std::string measure_text(const MeasureRun& run) {
  std::vector<Cells> misses = {
      {"code", "model", "trials", "undetected", "miss rate", "95% interval", "theory"}};
  std::vector<Cells> corrections = {
      {"code", "model", "corrected", "miscorrected", "its rate", "95% interval", "theory"}};
  uint64_t unchanged = 0;
  bool estimated = false;
  for (const Measurement& result : run.results) {
    const auto& [undetected, miscorrected] = result.theory;
    const Outcomes& outcomes = result.outcomes;
    misses.push_back(rate_row(result, outcomes.trials(),
                              outcomes.undetected + outcomes.miscorrected, wrong_delivery(result)));
    if (result.code.corrects()) {
      corrections.push_back(
          rate_row(result, outcomes.corrected, outcomes.miscorrected, miscorrected));
    }
    unchanged += outcomes.unchanged;
    estimated |= (undetected && !undetected->exact) || (miscorrected && !miscorrected->exact);
  }

  if (corrections.size() > 1) {
    misses[0][3] = "wrong data";
    misses[0][4] = "its rate";
  }
  std::string text = fmt::format("On {}, with seed {}{}:\n\n{}", printable(run.data), run.seed,
                                 run.interrupted ? ", until interrupted" : "", aligned(misses, 2));
  if (corrections.size() > 1) {
    text += "\nWrong data is an error that went undetected, or one that was miscorrected:\n\n" +
            aligned(corrections, 2);
  }
  text += layer_table(run.results);
  if (estimated) text += "\n~ marks an estimate: there are too many such errors to count.\n";
  if (unchanged != 0) {
    text += fmt::format("\nAttempts that changed nothing, and are not trials: {}\n",
                        grouped(unchanged));
  }
  return text;
}

std::string measure_json(const MeasureRun& run) {
  Cells objects;
  for (const Measurement& result : run.results) {
    std::string object = fmt::format(R"({{"code":{},"model":{})", json_string(result.code.name),
                                     json_string(result.model.name));
    for (const auto& [key, value] : figures(result)) {
      if (key.find("corrected") != std::string::npos && !result.code.corrects()) continue;
      object += fmt::format(R"(,"{}":{})", key, value.empty() ? "null" : value);
    }
    if (result.caught_by) {
      object += fmt::format(R"(,"caught_by":{{{}}})", join(layers(result, R"("{}":{})"), ","));
    }
    objects.push_back(object + "}");
  }
  return fmt::format("{{\"data\":{},\"seed\":{},\"interrupted\":{},\"results\":[{}]}}\n",
                     json_string(run.data), run.seed, run.interrupted, join(objects, ","));
}

std::string measure_csv(const MeasureRun& run) {
  std::string csv = "code,model,";
  for (const auto& [key, value] : figures({})) csv += key + ",";
  csv += "caught_by\n";
  for (const Measurement& result : run.results) {
    csv += csv_cell(result.code.name) + "," + csv_cell(result.model.name) + ",";
    for (const auto& [key, value] : figures(result)) csv += value + ",";
    csv += fmt::format("{}\n", join(layers(result, "{}={}"), " "));
  }
  return csv;
}

}  // namespace wiresum::report
