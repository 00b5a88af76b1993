#include <fmt/format.h>

#include <utility>

#include "report/finding_text.hpp"
#include "report/health_words.hpp"
#include "report/summary.hpp"
#include "report/summary_words.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

// How much of each list is shown, so that the report fits a screen. JSON has more.
constexpr size_t shown_patterns = 5;
constexpr size_t shown_senders = 3;
constexpr size_t shown_episodes = 3;
constexpr size_t shown_files = 5;

char timeline_mark(const FrameCount& count) noexcept {
  if (count.failed == 0) return count.frames == 0 ? '_' : '.';
  if (10 * count.failed >= 3 * count.frames) return '#';
  return 100 * count.failed >= count.frames ? '*' : ':';
}

class TextReport {
 public:
  TextReport(const Summary& summary, bool colour, size_t top)
      : summary_(summary), tally_(summary.tally), colour_(colour), top_(top) {}

  std::string render() {
    headline();
    for (const std::string& sentence : fcs_sentences(summary_)) paragraph(0, sentence);
    table();
    health();
    warnings();
    examples();
    patterns();
    senders();
    files();
    not_checked();
    return std::move(out_);
  }

 private:
  enum Style : int { bold = 1, faint = 2, red = 31, green = 32, yellow = 33 };

  std::string paint(Style style, const std::string& text) const {
    return colour_ ? fmt::format("\033[{}m{}\033[0m", static_cast<int>(style), text) : text;
  }

  template <typename... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    out_ += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }

  void heading(const std::string& text) { line("\n{}", paint(bold, text)); }
  void paragraph(size_t indent, std::string_view text) { out_ += wrapped(text, indent); }
  // Lines after the first are indented further.
  void item(std::string_view text, size_t indent = 2) {
    out_ += continued(std::string(indent, ' '), text, indent + 2);
  }

  void headline() {
    const Conclusion conclusion = summary_.conclusion();
    const Style style = conclusion == Conclusion::passed
                            ? green
                            : (conclusion == Conclusion::failed ? red : yellow);
    const std::string verdict(name(conclusion));
    const std::string start = fmt::format("{}: {}:", verdict, title_of(summary_));
    const std::string totals = totals_text(summary_);
    const std::string text = start.size() + 1 + totals.size() <= columns
                                 ? start + ' ' + totals + '\n'
                                 : start + '\n' + wrapped(totals, 2);
    out_ += paint(style, verdict) + text.substr(verdict.size());
  }

  void table() {
    const std::vector<Check> checks = checks_made(tally_);
    if (checks.empty()) return;
    size_t label_width = 9;
    for (const Check check : checks) label_width = std::max(label_width, name(check).size());
    // Columns that would not fit go to a second table.
    std::vector<std::string> rows;
    size_t used = columns;
    for (const Status status : statuses_shown(tally_)) {
      size_t width = std::max<size_t>(name(status).size(), 5);
      for (const Check check : checks)
        width = std::max(width, grouped(tally_.statuses[check][status]).size());
      if (used + 2 + width > columns) {
        rows.push_back('\n' + paint(bold, fmt::format("{:<{}}", "check", label_width)));
        for (const Check check : checks)
          rows.push_back(fmt::format("{:<{}}", name(check), label_width));
        used = label_width;
      }
      used += 2 + width;
      auto row = rows.end() - std::ssize(checks) - 1;
      *row += paint(bold, fmt::format("  {:>{}}", name(status), width));
      for (const Check check : checks) {
        const uint64_t count = tally_.statuses[check][status];
        const std::string cell = fmt::format("  {:>{}}", grouped(count), width);
        *++row +=
            count == 0 ? paint(faint, cell) : (fails_the_run(status) ? paint(red, cell) : cell);
      }
    }
    for (const std::string& row : rows) line("{}", row);
  }

  void health() {
    if (tally_.frames == 0) return;
    constexpr size_t indent = 19;
    const auto row = [&](std::string_view label, std::string_view text) {
      out_ += continued(fmt::format("  {:<{}}", label, indent - 2), text, indent);
    };
    const jobs::HealthFigures figures = jobs::assess_health(summary_);
    heading("Health");
    for (const auto& [label, text] : health_rows(summary_, figures)) row(label, text);
    if (tally_.bad_frames == 0) return;
    const TimeColumns timeline = columns_of(summary_.health.timeline, columns - indent);
    if (timeline.columns.size() > 1) {
      std::string marks;
      std::ranges::transform(timeline.columns, std::back_inserter(marks), timeline_mark);
      row("timeline", marks);
      row("", fmt::format("{} each:{} . clean, : some, * 1%, # 30% failed",
                          duration_text(timeline.column_ns),
                          marks.find('_') == std::string::npos ? "" : " _ idle,"));
    }
    if (figures.seconds.seconds > 1) episodes(figures.seconds, row);
    paragraph(2, error_pattern_text(summary_, figures));
  }

  template <typename Row>
  void episodes(const SettledSeconds& seconds, const Row& row) {
    const std::vector<Spell> worst = worst_episodes(seconds.episodes, shown_episodes);
    const uint64_t count = seconds.episodes.size() + seconds.dropped_episodes;
    for (const Spell& episode : worst) {
      row(&episode == worst.data() ? counted(count, "episode") : "",
          fmt::format("{}, {} failed", span_text(episode.first_failure_ns, episode.last_failure_ns),
                      grouped(episode.failed)));
    }
    if (count > worst.size()) row("", fmt::format("and {} lesser", grouped(count - worst.size())));
  }

  void warnings() {
    const auto counts = jobs::warnings_of(summary_);
    if (counts == decltype(counts){}) return;
    heading("Warnings");
    for (const Warning warning : every<Warning, warning_count>()) {
      if (counts[warning] == 0) continue;
      line("  {}, {}", paint(yellow, std::string(name(warning))),
           counted(counts[warning], "frame"));
      paragraph(4, warning_advice(summary_, warning));
    }
  }

  void examples() {
    const auto& examples = summary_.failures.examples();
    if (examples.empty()) return;
    heading(examples.size() < tally_.bad_frames ? "First failures (--format jsonl lists them all)"
                                                : "Failures");
    for (const FailureLog::Example& example : examples) {
      std::string where = fmt::format("  frame {}", example.frame);
      if (summary_.sources.size() > 1) where += " of " + printable(example.source);
      for (const std::string& part :
           {example.time_ns == 0 ? "" : time_text(example.time_ns), to_text(example.endpoints)}) {
        if (part.empty()) continue;
        if (where.size() + 2 + part.size() > columns) line("{}", std::exchange(where, "  "));
        where += "  " + part;
      }
      out_ += where.size() <= columns ? where + '\n' : wrapped(where, 4);
      std::string what = describe(example.findings[0]);
      if (example.findings.size() == 2)
        what += fmt::format("; {} fails too", name(example.findings[1].check));
      if (example.findings.size() > 2)
        what += fmt::format("; {} more fail", example.findings.size() - 1);
      item(what, 4);
    }
  }

  void patterns() {
    const auto counts = summary_.failures.blame().counts();
    if (counts.empty()) return;
    heading("By cause");
    for (const auto& [pattern, ground, frames] : first_few(counts, shown_patterns)) {
      item(fmt::format("{}, {} (suspect: {})", pattern_text(pattern), counted(frames, "frame"),
                       name(suspect_on(ground))));
      paragraph(4, cause_advice(summary_, pattern, ground));
    }
    if (counts.size() > shown_patterns)
      line("  and {} more: see --format json", counts.size() - shown_patterns);
  }

  void senders() {
    const jobs::Senders senders = jobs::senders_of(summary_);
    if (senders.known.empty() && senders.unconfirmed.empty()) return;
    const size_t most = top_ != 0 ? top_ : shown_senders;
    heading(senders.known.size() > most ? fmt::format("By sender (the first {} of {}: see --top)",
                                                      most, grouped(senders.known.size()))
                                        : "By sender");
    for (const jobs::SenderFigures& sender : first_few(senders.known, most)) {
      const FailureLog::SenderCount& commonest = sender.failures.front();
      out_ += continued(
          fmt::format("  {:<17}  ", to_text(sender.address)),
          fmt::format("{}, {} {}", share_text(sender.failed, sender.frames),
                      commonest.frames == sender.failed ? "all" : grouped(commonest.frames),
                      pattern_text(commonest.pattern)),
          21);
    }
    paragraph(2, unconfirmed_sentence(senders));
    if (senders.are_lower_bounds) paragraph(2, lower_bounds_sentence);
  }

  void files() {
    const std::vector<Summary::File> failing = failing_files(summary_);
    if (summary_.files.size() < 2 || failing.empty()) return;
    const size_t most = top_ != 0 ? top_ : shown_files;
    heading(fmt::format("By file ({} of {} did not pass)", grouped(failing.size()),
                        grouped(summary_.files.size())));
    const auto shown = first_few(failing, most);
    const size_t failed_width = std::max<size_t>(6, grouped(shown[0].bad_frames).size());
    const size_t frames_width = std::max<size_t>(
        6, grouped(std::ranges::max(shown, {}, &Summary::File::frames).frames).size());
    line("  {:>{}}  {:>{}}  file", "failed", failed_width, "frames", frames_width);
    for (const auto& [source, frames, bad_frames, conclusion] : shown) {
      const std::string counts = fmt::format("  {:>{}}  {:>{}}  ", grouped(bad_frames),
                                             failed_width, grouped(frames), frames_width);
      const std::string file =
          source_text(source) + (bad_frames != 0 ? "" : fmt::format(" ({})", name(conclusion)));
      out_ += counts.size() + file.size() <= columns ? counts + file + '\n'
                                                     : counts + '\n' + wrapped(file, 4);
    }
    if (failing.size() > most) line("  and {} more: see --top", grouped(failing.size() - most));
  }

  void not_checked() {
    const std::vector<std::string> sentences = not_checked_sentences(summary_);
    if (!sentences.empty()) heading("Not checked");
    for (const std::string& sentence : sentences) item(sentence);
  }

  const Summary& summary_;
  const Tally& tally_;
  bool colour_;
  size_t top_;
  std::string out_;
};

}  // namespace

std::string to_text(const Summary& summary, bool colour, size_t top) {
  return TextReport(summary, colour, top).render();
}

}  // namespace wiresum::report
