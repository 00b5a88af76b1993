#include "report/repair_report.hpp"

#include <fmt/format.h>

#include "report/advice.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

struct Words {
  std::string_view key;
  std::string_view phrase;
};

constexpr auto mending_words = std::to_array<Words>({
    {"resealed", "bad, resealed over the bytes as they are"},
    {"filled_in", "offloaded, filled in"},
    {"bit_restored", "bad, the flipped bits restored"},
    {"updated", "right again over what was mended inside"},
    {"not_chosen", "not among those chosen"},
    {"malformed", "malformed, so there is no right value"},
    {"scattered", "spread over frames that could not all be changed"},
    {"adler32", "a right Adler-32, SCTP's first checksum"},
    {"doubtful", "bad, but these bytes may be data: --fcs present overwrites them"},
    {"reported", "marked as damaged, or missing: there is no field to mend"},
});
static_assert(mending_words.size() == mending_count);

struct Row {
  Check check;
  Words words;
  uint64_t count;
};

std::vector<Row> rows(const RepairTally& repairs, const Tally& input, bool left) {
  std::vector<Row> rows;
  for (const Check check : every<Check, check_count>()) {
    for (const Mending how : every<Mending, mending_count>()) {
      const uint64_t count = repairs.checks[check][how];
      if (count == 0 || (how >= Mending::not_chosen) != left) continue;
      rows.push_back({check, mending_words[static_cast<size_t>(how)], count});
    }
    if (const uint64_t count = input.statuses[check][Status::unverifiable]; left && count != 0) {
      rows.push_back({check, {"unverifiable", "unverifiable, since bytes are missing"}, count});
    }
  }
  return rows;
}

std::string text_section(std::string_view heading, const std::vector<Row>& rows) {
  std::string text = rows.empty() ? "" : fmt::format("\n{}\n", heading);
  for (const Row& row : rows) {
    text +=
        fmt::format("  {:<9} {:>9}  {}\n", name(row.check), grouped(row.count), row.words.phrase);
  }
  return text;
}

std::string json_section(const std::vector<Row>& rows) {
  std::string json;
  for (size_t i = 0; i < rows.size(); ++i) {
    const bool opens = i == 0 || rows[i - 1].check != rows[i].check;
    if (i != 0) json += opens ? "}," : ",";
    if (opens) json += fmt::format(R"("{}":{{)", name(rows[i].check));
    json += fmt::format(R"("{}":{})", rows[i].words.key, rows[i].count);
  }
  return rows.empty() ? "{}" : "{" + json + "}}";
}

}  // namespace

std::string repairs_to_text(const RepairTally& repairs, const Tally& input, bool dry_run) {
  std::string text =
      fmt::format("{} of {} {}\n", grouped(repairs.frames_changed), counted(input.frames, "frame"),
                  dry_run ? "would change (dry run: nothing was written)" : "changed");
  if (repairs.fcs_added != 0) {
    text += fmt::format("FCS added to {}, of which {} needed padding\n",
                        counted(repairs.fcs_added, "frame"), grouped(repairs.frames_padded));
  }
  if (repairs.fcs_stripped != 0) {
    text += fmt::format("FCS stripped from {}, on {} of which it was bad\n",
                        counted(repairs.fcs_stripped, "frame"), grouped(repairs.bad_fcs_stripped));
  }
  if (repairs.fcs_not_stripped != 0) {
    text += fmt::format("FCS left on {}: it lies before a trailer, or may be data\n",
                        counted(repairs.fcs_not_stripped, "frame"));
  }
  if (repairs.not_ethernet != 0) {
    text += fmt::format("FCS left alone on {} of a link type other than Ethernet\n",
                        counted(repairs.not_ethernet, "frame"));
  }
  for (const Warning warning : {Warning::unexplained_trailer, Warning::declared_fcs_missing}) {
    if (input.warnings[warning] == 0) continue;
    text += fmt::format("\nNo FCS mended or stripped on {} ({})\n{}",
                        counted(input.warnings[warning], "frame"), name(warning),
                        wrapped(advice(warning), 2));
  }
  return text + text_section("Changed", rows(repairs, input, false)) +
         text_section("Left as it was", rows(repairs, input, true));
}

std::string repairs_to_json(const RepairTally& repairs, const Tally& input, bool dry_run) {
  std::string warnings;
  for (const Warning warning : every<Warning, warning_count>()) {
    if (input.warnings[warning] == 0) continue;
    warnings += fmt::format(R"({}"{}":{})", warnings.empty() ? "" : ",", name(warning),
                            input.warnings[warning]);
  }
  return fmt::format(
      R"({{"frames":{},"changed_frames":{},"dry_run":{},"changed":{},"left":{},"failures_left":{},)"
      R"("fcs":{{"added":{},"padded":{},"stripped":{},"stripped_bad":{},"not_ethernet":{},)"
      R"("not_stripped":{}}},)"
      R"("warnings":{{{}}}}})"
      "\n",
      input.frames, repairs.frames_changed, dry_run, json_section(rows(repairs, input, false)),
      json_section(rows(repairs, input, true)), repairs.failures_left, repairs.fcs_added,
      repairs.frames_padded, repairs.fcs_stripped, repairs.bad_fcs_stripped, repairs.not_ethernet,
      repairs.fcs_not_stripped, warnings);
}

}  // namespace wiresum::report
