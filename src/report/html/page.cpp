#include "report/html/page.hpp"

#include <fmt/format.h>

#include "report/finding_text.hpp"
#include "report/health_words.hpp"
#include "report/html/charts.hpp"
#include "report/html/hex_dump.hpp"
#include "report/html/markup.hpp"
#include "report/summary_words.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

using html::element;
using TableRows = std::vector<std::vector<std::string>>;

std::string section(std::string_view heading, const std::string& body) {
  return body.empty() ? "" : element("h2", heading) + '\n' + body;
}

std::string paragraphs(const std::vector<std::string>& sentences, std::string_view style = "") {
  std::string out;
  for (const std::string& sentence : sentences)
    out += sentence.empty() ? "" : element("p", sentence, style) + '\n';
  return out;
}

std::string rest_note(size_t count, size_t shown) {
  return count <= shown
             ? ""
             : paragraphs(
                   {fmt::format("And {} more, with fewer failures.", grouped(count - shown))},
                   "note");
}

std::string header_part(const jobs::Summary& summary) {
  const std::string_view verdict = name(summary.conclusion());
  std::string out = fmt::format("<header class='{}'><h1>{}: {}</h1>\n", verdict,
                                element("span", verdict), html::escaped(title_of(summary)));
  out += paragraphs({totals_text(summary)}) + paragraphs(fcs_sentences(summary), "note");
  for (const auto& fault : first_few(summary.faults, 20))
    out += paragraphs({fault.message}, "note");
  return out + "</header>\n";
}

std::string health_part(const jobs::Summary& summary, const jobs::HealthFigures& figures) {
  std::string out = "<dl>\n";
  for (const auto& [label, text] : health_rows(summary, figures))
    out += element("dt", label) + element("dd", text) + '\n';
  return out + "</dl>\n" + paragraphs({error_pattern_text(summary, figures)});
}

std::string warnings_part(const jobs::Summary& summary) {
  const auto counts = jobs::warnings_of(summary);
  std::string out;
  for (const Warning warning : every<Warning, warning_count>()) {
    if (counts[warning] == 0) continue;
    out += element("h3", fmt::format("{}: {}", name(warning), counted(counts[warning], "frame"))) +
           paragraphs({warning_advice(summary, warning)});
  }
  return out;
}

std::string episodes_part(const SettledSeconds& seconds, size_t most) {
  if (seconds.episodes.empty()) return {};
  TableRows rows{{"episode (UTC)", "errored seconds", "failed frames"}};
  for (const Spell& episode : worst_episodes(seconds.episodes, most))
    rows.push_back({span_text(episode.first_failure_ns, episode.last_failure_ns),
                    grouped(episode.errored_seconds), grouped(episode.failed)});
  return html::table(rows, "lrr") +
         rest_note(seconds.episodes.size() + seconds.dropped_episodes, most);
}

std::string causes_part(const jobs::Summary& summary) {
  std::string out;
  for (const auto& [pattern, ground, frames] : summary.failures.blame().counts()) {
    out += element("h3", fmt::format("{}: {} (suspect: {})", pattern_text(pattern),
                                     counted(frames, "frame"), name(suspect_on(ground))));
    out += paragraphs({cause_advice(summary, pattern, ground)});
  }
  return out;
}

std::string senders_part(const jobs::Senders& senders, size_t most) {
  TableRows rows{{"address", "failed", "of", "share", "mostly"}};
  for (const jobs::SenderFigures& sender : first_few(senders.known, most)) {
    rows.push_back({to_text(sender.address), grouped(sender.failed), grouped(sender.frames),
                    fmt::format("{:.3g}%", 100 * sender.rate()),
                    pattern_text(sender.failures.front().pattern)});
  }
  const bool is_bound = senders.are_lower_bounds && !senders.known.empty();
  return (senders.known.empty() ? "" : html::table(rows, "lrrrl")) +
         rest_note(senders.known.size(), most) +
         paragraphs(
             {unconfirmed_sentence(senders), is_bound ? std::string(lower_bounds_sentence) : ""},
             "note");
}

std::string files_part(const jobs::Summary& summary, size_t most) {
  if (summary.files.size() < 2) return {};
  const auto failing = failing_files(summary);
  TableRows rows{{"file", "verdict", "failed", "frames"}};
  for (const auto& [source, frames, bad_frames, conclusion] : first_few(failing, most))
    rows.push_back(
        {source_text(source), std::string(name(conclusion)), grouped(bad_frames), grouped(frames)});
  return paragraphs({fmt::format("{} of {} passed.", grouped(summary.files.size() - failing.size()),
                                 counted(summary.files.size(), "file"))}) +
         (failing.empty() ? "" : html::table(rows, "llrr")) + rest_note(failing.size(), most);
}

std::string examples_part(const jobs::Summary& summary) {
  std::string out;
  for (const jobs::FailureLog::Example& example : summary.failures.examples()) {
    out += element("h3", fmt::format("Frame {} of {}", example.frame, source_text(example.source)));
    std::string facts = example.time_ns == 0 ? "" : time_text(example.time_ns);
    for (const std::string& fact :
         {example.wire_size == 0 ? "" : counted(example.wire_size, "byte"),
          to_text(example.endpoints)})
      facts += (facts.empty() || fact.empty() ? "" : ", ") + fact;
    out += paragraphs({facts}, "note");
    for (const WalkFinding& finding : first_few(example.findings, 5))
      out += paragraphs({describe(finding)});
    out += html::hex_dump(example);
  }
  if (out.empty()) return {};
  return "<p class='note'><mark>Damaged bytes</mark> and <mark class='field'>check fields that are "
         "wrong</mark> are marked. Offsets are decimal.</p>\n" +
         out;
}

std::string checks_part(const Tally& tally) {
  const std::vector<Status> statuses = statuses_shown(tally);
  TableRows rows{{"check"}};
  for (const Status status : statuses) rows[0].emplace_back(name(status));
  for (const Check check : checks_made(tally)) {
    rows.push_back({std::string(name(check))});
    for (const Status status : statuses)
      rows.back().push_back(grouped(tally.statuses[check][status]));
  }
  return rows.size() == 1 ? "" : html::table(rows, 'l' + std::string(statuses.size(), 'r'));
}

}  // namespace

std::string to_html(const jobs::Summary& summary, size_t top) {
  const size_t most = top != 0 ? top : 10;
  const jobs::HealthFigures figures = jobs::assess_health(summary);
  const Health& health = summary.health;
  std::string out = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
)";
  out += element("title", fmt::format("{}: {}", name(summary.conclusion()), title_of(summary)));
  out += fmt::format("\n<style>{}</style></head><body>\n", html::style_sheet);
  out += header_part(summary);
  out += section("Health", health_part(summary, figures));
  out += section("Warnings", warnings_part(summary));
  out += section("Errors over time",
                 html::chart_over_time(health.timeline) + episodes_part(figures.seconds, most));
  out += section("Errors by frame size", html::chart_by_size(health.line));
  out += section("Errors by position in the frame", html::chart_by_position(health.line));
  out += section("Causes", causes_part(summary));
  out += section("Senders", senders_part(jobs::senders_of(summary), most));
  out += section("Files", files_part(summary, most));
  out += section("The first bad frames", examples_part(summary));
  out += section("Checks", checks_part(summary.tally));
  out += section("Not checked", paragraphs(not_checked_sentences(summary)));
  out += element("footer",
                 "Made by wiresum. The FCS (frame check sequence) is the CRC that ends each frame. "
                 "An errored second has a failed frame, and in a severely errored one 30% of the "
                 "frames failed (ITU-T G.826). Ten seconds without a failure end an episode.");
  return out + "\n</body></html>\n";
}

}  // namespace wiresum::report
